"""What “Add field” and the carrier box find."""

from urllib.parse import urlencode

import lxml.html
import pytest

from vocab.namespaces import BIB


@pytest.fixture
def form(client, cataloguer):
    client.force_login(cataloguer)
    return lxml.html.fromstring(client.get("/new/rare").text)


@pytest.fixture
def find(client, form):
    def find(kind, text):
        [url] = form.xpath(f"//section[@aria-label='{kind}']//input[@data-search]/@hx-get")
        asked = {"record": form.xpath("//input[@name='record']/@value"), "text": text}
        answer = client.get(f"{url}&{urlencode(asked, doseq=True)}")
        return lxml.html.fragments_fromstring(answer.text)

    return find


@pytest.mark.parametrize(
    ("kind", "text", "first"),
    [
        ("Instance", "020", "ISBN 020"),
        ("Work", "isbn", "ISBN in the Instance"),
        ("Instance", "UPC", "UPC Identifier"),
        ("Work", "narrator", "Narrator Contributor"),
        ("Item", "former owner", "Owner, donor or binder"),
        ("Work", "599", "Other MARC fields in the Instance"),
        ("Item", "pressmark", "Shelf mark"),
        ("Work", "zzz", "No field matches"),
    ],
)
def test_the_likeliest_field_comes_first(find, kind, text, first):
    assert " ".join(find(kind, text)[0].text_content().split()).startswith(first)


def test_a_role_adds_an_activity_that_has_it(client, form, find):
    option = find("Work", "narrator")[0]
    assert form.get_element_by_id(option.get("hx-target")[1:]).get("id").endswith("-activity-values")
    added = lxml.html.fromstring(client.get(option.get("hx-get")).text)
    assert added.xpath("//@data-iri") == [BIB.NarratorActivity]


def test_a_field_with_a_role_of_its_own_is_offered_once(find):
    assert [each.text.strip() for each in find("Work", "translator")] == ["Translator"]


@pytest.mark.parametrize(
    ("typed", "term"), [("DVD", "Videodisc"), ("vhs", "Videocassette"), ("LP", "Audio disc")]
)
def test_a_carrier_is_found_by_its_everyday_name(client, form, typed, term):
    assert (
        term
        in client.get("/editor/suggest", {"field": "Instance.carrier", "holder": "k1", "text": typed}).text
    )


def test_a_blank_form_says_at_once_what_its_defaults_spell(form):
    assert form.xpath("//p[@class='derived']/text()") == [
        "RDA content type: Text",
        "RDA carrier type: Volume · Media type: Unmediated",
    ]
