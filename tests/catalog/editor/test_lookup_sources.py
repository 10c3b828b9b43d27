import pytest
from django.urls import reverse

from catalog.editor.lookup_sources.search_status import SearchStatus
from catalog.lookups.client import OutsideError
from catalog.models import Record
from tests.catalog.editor.lookup_form import LookupForm
from tests.catalog.forms import dom
from tests.catalog.lookups.replay import Reply
from tests.catalog.lookups.replies import (
    GENRES,
    LC,
    NAMES,
    SUBJECTS,
    fast,
    getty,
    loc,
    loc_hit,
    marc_lines,
    wikidata,
)
from tests.catalog.records import ask, load, reloaded, title
from vocab.namespaces import BIB, DCTERMS, FOAF, OWL, RDFS

QUILL = loc_hit("names/n1", "Quill, Ada, 1901-1980", "1001 $aQuill, Ada,$d1901-1980")
RWO = "http://id.loc.gov/rwo/agents/n1"


@pytest.fixture
def form(signed_in, book, prompt):
    return LookupForm.editing(signed_in, book["instance"])


def suggestions(client, field, text):
    return client.get(reverse("editor:suggest"), {"field": field, "holder": "k1", "text": text})


def test_the_catalog_answers_first_without_calling_anything(signed_in, book, services):
    listed = dom(suggestions(signed_in, "Activity.agent", "thor"))
    assert "Thoreau, Henry David" in listed[0].text_content()
    assert listed.xpath("//*[@role='group']/@aria-label") == ["LC Names", "Wikidata", "FAST"]
    assert services.requests == []


@pytest.mark.parametrize("text", ["t", "?!", "https://example.org/thoreau"])
def test_what_is_no_search_goes_to_no_outside_source(signed_in, services, text):
    assert b"authority" not in suggestions(signed_in, "Activity.agent", text).content


def test_an_offline_installation_lists_no_outside_source(signed_in):
    assert b"authority" not in suggestions(signed_in, "Work.subject", "tides").content


def test_namesakes_are_told_apart_and_a_cancelled_heading_cannot_be_picked(form, prompt):
    pilot = loc_hit(
        "names/n2",
        "Quill, A.",
        "1001 $aQuill, A.",
        "Quill, Ada",
        birthdates=["1950-02-01"],
        occupations=["Pilots"],
    )
    prompt.on(NAMES, loc(loc_hit("names/n3", "", variant="Quill, Adah"), QUILL, pilot))
    offered = form.offered("Agent", "ada quill", "LC Names", nth=0)
    assert [(text, bool(option.get("hx-get"))) for text, option in offered.items()] == [
        ("Quill, Ada, 1901-1980 Person · n1", True),
        ("Quill, A. Person · 1950– · Pilots · Matched “\u2068Quill, Ada\u2069” · n2", True),
        ("Quill, Adah Cancelled heading", False),
    ]


def test_a_failed_source_says_so_and_an_empty_one_says_something_else(form, prompt):
    prompt.on(NAMES, Reply("<html>", 503), loc())
    assert [[*form.offered("Agent", "quill", "LC Names")] for _ in range(2)] == [
        ["LC Names answered with an error (503 Service Unavailable). Try again"],
        ["Nothing in LC Names matches."],
    ]


@pytest.mark.parametrize(
    ("waited", "error", "status", "again_in"),
    [
        (1, None, "Searching…", 250),
        (3, None, "FAST is slow to answer. You need not wait.", 250),
        (60, None, "FAST is busy with other searches.", 0),
        (0, OutsideError("Soon.", retry_after=2), "Soon.", 2050),
        (0, OutsideError("Later.", retry_after=600), "Later.", 0),
    ],
)
def test_a_search_says_how_it_is_going_and_when_to_ask_again(waited, error, status, again_in):
    search = SearchStatus("FAST", "", since=1000, error=error, now=1 + waited)
    assert (search.status, search.again_in) == (status, again_in)


def test_a_picked_name_becomes_an_agent_with_its_authority(form, prompt, signed_in):
    prompt.on(NAMES, loc(QUILL))
    form.look_up("Agent", "quill", "LC Names", nth=0)
    form.save()
    agent = Record.objects.get(label="Quill, Ada, 1901-1980").description.root
    assert (agent.iris(OWL.sameAs), FOAF.Person in agent.types) == ([RWO], True)
    [line] = marc_lines(signed_in, "100")
    assert line.startswith("100  1#$aQuill, Ada,$d1901-1980,")
    assert f"$0{LC}names/n1" in line


@pytest.mark.parametrize(
    "turtle",
    [
        ':quill a foaf:Person ; foaf:name "Quill" ; owl:sameAs <https://id.loc.gov/authorities/names/n1> .',
        f'<{RWO}> a foaf:Person ; foaf:name "Quill" .',
    ],
)
def test_a_picked_name_is_the_agent_that_has_its_iri_in_any_spelling(form, prompt, book, turtle):
    load(turtle)
    prompt.on(NAMES, loc(QUILL))
    assert "In this catalog" in next(iter(form.offered("Agent", "quill", "LC Names", nth=0)))
    form.look_up("Agent", "quill", "LC Names", nth=0)
    form.save()
    [activity] = reloaded(book["work"]).description.root.nodes(BIB.hasActivity)
    assert activity.iris(BIB.hasAgent) == [Record.objects.get(label__startswith="Quill").iri]


@pytest.mark.parametrize(
    ("field", "source", "path", "reply", "line"),
    [
        (
            "Subject",
            "LCSH",
            SUBJECTS,
            loc(loc_hit("subjects/sh1", "Tides", "150  $aTides")),
            f"650  #0$aTides.$0{LC}subjects/sh1",
        ),
        (
            "Subject",
            "LCSH",
            SUBJECTS,
            loc(loc_hit("subjects/sh2", "Maine--History--1775-1865", "151  $aMaine$xHistory$y1775-1865")),
            f"651  #0$aMaine$xHistory$y1775-1865.$0{LC}subjects/sh2",
        ),
        ("Subject", "LC Names", NAMES, loc(QUILL), f"600  10$aQuill, Ada,$d1901-1980.$0{LC}names/n1"),
        (
            "Subject",
            "LC Names",
            NAMES,
            loc(
                loc_hit("names/n4", "Quill, Ada. Tides", "1001 $aQuill, Ada.$tTides", rdftypes=["NameTitle"])
            ),
            f"600  10$aQuill, Ada.$tTides.$0{LC}names/n4",
        ),
        (
            "Subject",
            "FAST",
            "/fast",
            fast(7, "Maine--Portland", 151),
            "651  #7$aMaine$zPortland$2fast$0http://id.worldcat.org/fast/7",
        ),
        (
            "Subject",
            "Wikidata",
            "/wikidata",
            wikidata("Q7", "tide"),
            "650  #7$atide.$2wikidata$1http://www.wikidata.org/entity/Q7",
        ),
        (
            "Genre or form",
            "LCGFT",
            GENRES,
            loc(loc_hit("genreForms/gf1", "Maps", "155  $aMaps")),
            f"655  #7$aMaps.$2lcgft$0{LC}genreForms/gf1",
        ),
        (
            "Genre or form",
            "Getty AAT",
            "/getty",
            getty(3, "charts"),
            "655  #7$acharts.$2aat$0http://vocab.getty.edu/aat/3",
        ),
    ],
)
def test_a_picked_heading_comes_out_in_marc_with_its_source(
    form, prompt, signed_in, field, source, path, reply, line
):
    prompt.on(path, reply)
    form.press(f"Add {field.lower()}")
    form.look_up(field, "anything", source)
    form.save()
    assert marc_lines(signed_in, "6") == [line]


def test_a_picked_place_keeps_its_iri_label_and_source_in_bibframe(form, prompt, signed_in, book):
    prompt.on(NAMES, loc(QUILL, loc_hit("names/n2", "Portland (Me.)", "151  $aPortland (Me.)")))
    form.add_field("place or time", "Work")
    form.look_up("Place or time covered", "portland", "LC Names")
    form.save()
    assert prompt.requests[0].query["rdftype"] == "Geographic"
    assert ask(
        signed_in.get(f"{book['work'].get_absolute_url()}.ttl?model=bibframe").content,
        f"""?work bf:geographicCoverage <{LC}names/n2> .
        <{LC}names/n2> a bf:Place ; rdfs:label "Portland (Me.)" ; bf:source <{LC}names>""",
    )


def test_a_heading_that_another_record_has_is_offered_and_copied_whole(form, book):
    load(
        f""":other a bf:Work ; {title("Ponds of Maine")} ; dcterms:subject [ rdfs:label "Whales" ],
            [ rdfs:label "Pond ecology" ; bib:hasSource <{LC}subjects> ] ."""
    )
    form.press("Add subject")
    form.pick("Subject", "pond", "Pond ecology Used in this catalog · lcsh")
    form.save()
    [subject] = reloaded(book["work"]).description.root.nodes(DCTERMS.subject)
    assert (subject.text(RDFS.label), subject.iris(BIB.hasSource)) == ("Pond ecology", [f"{LC}subjects"])


@pytest.mark.parametrize("token", ["", "{", '{"iri": "javascript:1", "label": "x"}'])
def test_a_damaged_choice_is_refused(signed_in, token):
    asked = {"field": "Work.subject", "holder": "k1", "source": "lcsh", "token": token}
    assert signed_in.get(reverse("editor:pick"), asked).status_code == 400


def test_only_cataloguers_can_have_outside_sources_asked(client, reader, services):
    client.force_login(reader)
    asked = {"field": "Work.subject", "holder": "k1", "source": "lcsh", "text": "tides"}
    assert (client.get(reverse("lookups:search"), asked).status_code, services.requests) == (403, [])
