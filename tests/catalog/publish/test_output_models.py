"""One record, served, compared, previewed and exported in either model."""

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from rdflib.compare import isomorphic

from catalog import store
from catalog.description import Literal, Node, describe
from catalog.description.rdf.syntaxes import SYNTAXES, TURTLE
from catalog.exchange.exporter import stream_records
from catalog.models import Record
from catalog.publish.output_models import BIBFRAME, MODELS, UnknownOutputError
from config import environment
from tests.catalog.forms import Form, dom
from tests.catalog.records import ask, graph, load, title
from vocab.namespaces import BF, BIB, OWL, RDF

AUTHORITY = "http://id.loc.gov/rwo/agents/n79021164"
CONTRIBUTION = """?it bf:contribution [ bf:role relators:aut ;
    bf:agent [ a bf:Person ; rdfs:label "Thoreau, Henry David" ] ]"""


@pytest.fixture
def authorised(book, cataloguer):
    """The book, with an authority IRI and an identifier for its author."""
    agent = book["thoreau"]
    description = agent.fresh_description()
    description.root.add(OWL.sameAs, Node(AUTHORITY))
    description.root.add(BF.identifiedBy, describe(BF.Local).add(RDF.value, Literal("A-1")))
    store.save([store.Change(agent.id, agent.type, description, agent.revision)], by=cataloguer)
    return book


def turtle(client, record, query="?model=bibframe"):
    return client.get(f"{record.get_absolute_url()}.ttl{query}").content


def shown_source(element):
    return "\n".join(line.text_content() for line in element.xpath(".//div[@class='source']/div"))


def test_a_work_as_bibframe_describes_its_agents_inline(client, book):
    served = turtle(client, book["work"])
    assert ask(served, CONTRIBUTION)
    assert ask(served, '?it bf:title/bf:mainTitle "Walden"@en ; bf:hasInstance/rdfs:label "Walden"@en')
    assert not ask(served, "?it bib:hasActivity ?any")


def test_an_agent_with_an_authority_iri_goes_out_under_it(client, authorised):
    served = turtle(client, authorised["work"])
    assert ask(served, f'?it bf:agent <{AUTHORITY}> . <{AUTHORITY}> rdfs:label "Thoreau, Henry David"')
    assert b"/agents/" + authorised["thoreau"].id.encode() not in served


def test_an_agents_own_url_still_describes_its_own_iri(client, authorised, settings):
    agent = authorised["thoreau"]
    assert ask(
        turtle(client, agent), f"<{settings.BASE_URL}{agent.iri}> a bf:Person ; owl:sameAs <{AUTHORITY}>"
    )


def test_a_content_type_takes_in_what_the_instance_says(client, team):
    records = load(
        f""":work a bf:Work, bf:Text ; {title("Walden")} .
        :instance a bf:Instance, bib:Volume ; bf:instanceOf :work ;
            bf:notation [ a bf:TactileNotation ] .""",
        team,
    )
    served = turtle(client, records["work"])
    assert ask(served, "?it bf:content <http://id.loc.gov/vocabulary/contentTypes/tct>")
    assert not ask(served, "?it bf:content <http://id.loc.gov/vocabulary/contentTypes/txt>")
    assert not ask(served, "?instance a bf:Instance")


@pytest.mark.parametrize("name", ["work", "instance", "item", "thoreau"])
def test_every_syntax_and_the_page_carry_the_same_bibframe(client, book, name):
    url = book[name].get_absolute_url()
    first, *others = (graph(client.get(f"{url}.{each}?model=bibframe").content, each) for each in SYNTAXES)
    others.append(graph(dom(client.get(f"{url}?model=bibframe")).findtext(".//script"), "jsonld"))
    assert all(isomorphic(first, other) for other in others)


@pytest.mark.parametrize(
    ("query", "accepted", "profile"),
    [
        ("", "", BIB),
        ("", f"<{BF}>", BF),
        ("", "https://id.loc.gov/ontologies/bibframe", BF),
        ("", f"<{BIB}>;q=0.4, <urn:other>, <{BF}>;q=0.5", BF),
        ("", f"<{BF}>;q=0, <http://bibliotek-o.org/1.1/ontology/>", BIB),
        ("?model=bibliotek-o", f"<{BF}>", BIB),
        ("?model=BIBFRAME", "", BF),
    ],
)
def test_the_query_or_else_accept_profile_chooses_the_model(client, book, query, accepted, profile):
    headers = {"Accept": "text/turtle", "Accept-Profile": accepted}
    response = client.get(book["work"].get_absolute_url() + query, headers=headers)
    assert response["Content-Profile"] == f"<{profile}>"
    assert ask(response.content, CONTRIBUTION) is (profile is BF)
    assert "Accept-Profile" in response["Vary"]
    assert f'<{profile}>; rel="profile"' in response["Link"]
    assert (
        f'.nt?model=bibframe>; rel="alternate"; type="application/n-triples"; profile="{BF}"'
        in response["Link"]
    )


def test_an_unknown_model_is_told_what_there_is(client, book):
    url = book["work"].get_absolute_url()
    by_name, by_profile = (
        client.get(f"{url}?model=mods"),
        client.get(url, headers={"Accept-Profile": "<urn:x>"}),
    )
    assert (by_name.status_code, by_profile.status_code) == (400, 406)
    assert by_name.text == "There is no model “mods”. Ask for one of: bibliotek-o, bibframe.\n"
    assert f"<{BF}>" in by_profile.text


def test_a_site_can_answer_in_bibframe_by_default(client, book, settings):
    settings.DEFAULT_MODEL = "bibframe"
    assert ask(turtle(client, book["work"], ""), CONTRIBUTION)
    assert ask(turtle(client, book["work"], "?model=bibliotek-o"), "?it bib:hasActivity ?any")
    page = dom(client.get(book["work"].get_absolute_url()))
    assert "bf:contribution" in page.findtext(".//script")
    assert page.xpath("//ul[@aria-label='As bibliotek-o']//a/@href")[0].endswith(".ttl?model=bibliotek-o")


def test_a_misspelt_default_model_is_refused(monkeypatch):
    monkeypatch.setenv("PRESSMARK_DEFAULT_MODEL", "bf2")
    with pytest.raises(ImproperlyConfigured, match="must be bibliotek-o or bibframe, not 'bf2'"):
        environment.get_choice("PRESSMARK_DEFAULT_MODEL", "bibliotek-o", "bibframe")


def test_the_compare_page_sets_each_pattern_beside_its_counterpart(client, book):
    [link] = dom(client.get(book["work"].get_absolute_url())).xpath("//a[.='Compare the models']/@href")
    page = dom(client.get(link))
    ours, theirs = map(shown_source, page.xpath("//section[@id='activities']//div[@class='sides']/div"))
    assert "bib:AuthorActivity" in ours
    assert "bf:role relators:aut" in theirs
    assert "Two years by a pond" not in ours + theirs
    assert page.text_content().count("Two years by a pond") == 2


def test_the_preview_shows_unsaved_work_as_bibframe(signed_in, book):
    form = Form.editing(signed_in, book["work"])
    form.showing("Two years by a pond.")[0].text = '\nA "quoted" \\ pond.\nAgain.'
    source = shown_source(dom(form.post(reverse("editor:preview"), tab="bibframe")))
    assert ask(source, CONTRIBUTION)
    assert ask(
        source,
        r'?it bf:summary/rdfs:label "A \"quoted\" \\ pond.\nAgain."@en ; bf:hasInstance/bf:carrier ?any',
    )


def test_an_export_as_bibframe_describes_each_thing_once(authorised, capfd):
    call_command("export", "--model", "bibframe")
    exported = capfd.readouterr().out
    assert ask(exported, f'{CONTRIBUTION} . <{AUTHORITY}> bf:identifiedBy/rdf:value "A-1"')
    assert ask(
        exported, "?work bf:hasInstance [ bf:carrier ?any ; bf:instanceOf ?work ; bf:hasItem [ a bf:Item ] ]"
    )
    assert [exported.count(text) for text in ("A-1", "0-306-40615-2", "Two years by a pond")] == [1, 1, 1]


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_more_records_in_a_batch_take_no_more_queries(book, model):
    def queries(records):
        with CaptureQueriesContext(connection) as made:
            list(stream_records(records, model, model.format()))
        return len(made)

    few = queries(Record.objects.filter(kind="instance"))
    assert queries(Record.objects.all()) <= few


def test_a_selection_holds_only_its_records(book):
    exported = b"".join(stream_records(Record.objects.filter(kind="work"), BIBFRAME, TURTLE))
    assert ask(exported, CONTRIBUTION)
    assert not ask(exported, "?any a bf:Instance")


def test_a_format_that_the_model_lacks_is_refused():
    with pytest.raises(UnknownOutputError, match="BIBFRAME has no format “mrc”"):
        BIBFRAME.format("mrc")
