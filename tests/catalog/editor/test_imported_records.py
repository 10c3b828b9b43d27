"""What other libraries' records bring: links that are described, codes, and detail for machines."""

import pytest

from catalog import store
from catalog.description import Literal
from tests.catalog.forms import Form, dom, fill, row_of
from tests.catalog.records import load, reloaded
from vocab.namespaces import BFLC, BIB, DCTERMS, MADS, RDF, RDFS

MAINE = "http://id.loc.gov/authorities/subjects/sh1"
DENSE = f"""
:work a bf:Work ; bib:hasPreferredTitle [ a bf:Title ; rdf:value "Walden" ] ;
    bflc:aap "Thoreau. Walden" ; bflc:aap-normalized "thoreauwalden" ;
    dcterms:isPartOf <http://id.loc.gov/resources/works> ;
    dcterms:subject <{MAINE}>,
        [ rdfs:label "Solitude" ; madsrdf:authoritativeLabel "Solitude" ;
          bflc:marcKey "650 0$aSolitude" ;
          bib:hasSource <http://id.loc.gov/vocabulary/subjectSchemes/fast> ] ;
    bib:covers <{MAINE}> ;
    bflc:governmentPubType [ a bflc:GovernmentPubType ; rdfs:label ""@en ] ;
    bf:duration "PT1H49M"^^xsd:duration ;
    bib:isTargetOf [ a <http://id.loc.gov/vocabulary/mnotetype/issuing> ; oa:motivatedBy oa:describing ;
        oa:hasBody [ a oa:TextualBody ; rdf:value "Issued by a society." ] ] ;
    bf:musicMedium [ a bf:MusicMedium ; bf:code "flute" ] ;
    bib:hasActivity [ a bib:AuthorActivity ; bib:hasAgent :thoreau ] .
<{MAINE}> rdfs:label "Maine" ; bflc:marcKey "151  $aMaine" .
:thoreau a foaf:Person ; foaf:name "Thoreau, Henry David" .
"""


@pytest.fixture
def work(team, cataloguer):
    work = load(DENSE, team)["work"]
    description = work.fresh_description()
    agent_in(description).add(BFLC.marcKey, Literal("1001 $aThoreau")).add(RDFS.label, Literal("ソロー"))
    store.save([store.Change(work.id, work.type, description, work.revision)], by=cataloguer)
    return reloaded(work)


def agent_in(description):
    return description.root.nodes(BIB.hasActivity)[0].nodes(BIB.hasAgent)[0]


def is_folded(element):
    return bool(element.xpath("ancestor::details"))


def test_text_for_people_is_in_view_and_detail_for_machines_is_behind_more(signed_in, work):
    form = Form.editing(signed_in, work)
    for text in ("Walden", "Solitude", "Maine", "flute", "Thoreau, Henry David"):
        assert not is_folded(form.showing(text)[0]), text
    for text in ("thoreauwalden", "650 0$aSolitude", "151  $aMaine", "1001 $aThoreau", "ソロー"):
        assert is_folded(form.showing(text)[0]), text
    form.save()
    assert reloaded(work).revision == work.revision


def test_what_is_said_of_a_picked_agent_can_be_edited_without_changing_the_agent(signed_in, work):
    form = Form.editing(signed_in, work)
    assert form.boxes("Agent")[0].get("role") == "combobox"
    fill(form.showing("1001 $aThoreau")[0], "1001 $aThoreau, H. D.")
    form.save()
    link = agent_in(reloaded(work).description)
    assert (link.id, link.text(BFLC.marcKey)) == (agent_in(work.description).id, "1001 $aThoreau, H. D.")


def test_what_was_said_of_an_agent_goes_when_another_is_picked(signed_in, work, team):
    emerson = load(':emerson a foaf:Person ; foaf:name "Emerson, Ralph Waldo" .', team)["emerson"]
    form = Form.editing(signed_in, work)
    form.pick("Agent", "Emerson", "Emerson, Ralph Waldo")
    form.save()
    link = agent_in(reloaded(work).description)
    assert (link.id, link.statements) == (emerson.iri, {})


def test_typing_over_a_described_link_leaves_its_description_with_its_other_mention(signed_in, work):
    form = Form.editing(signed_in, work)
    first = form.showing("Maine")[0]
    assert row_of(first).xpath(".//details")
    fill(first, "Ponds")
    form.save()
    root = reloaded(work).description.root
    assert sorted(each.text(RDFS.label) for each in root.nodes(DCTERMS.subject)) == ["Ponds", "Solitude"]
    assert root.nodes(BIB.covers)[0].text(BFLC.marcKey) == "151  $aMaine"


def test_the_page_names_things_and_keeps_codes_out_of_the_way(client, work):
    [body] = dom(client.get(work.get_absolute_url())).find_class("record-body")
    [folded] = body.xpath(".//details[not(@open)]")
    assert "Thoreau. Walden" in folded.text_content()
    folded.drop_tree()
    text = body.text_content()
    assert [
        each
        for each in ("Maine", "Solitude", "fast", "flute", "Thoreau, Henry", "Issuing body", "1 h 49 min")
        if each not in text
    ] == []
    assert [each for each in ("http", "Government", "$a", "thoreauwalden", "ソロー") if each in text] == []


def test_a_heading_that_came_twice_is_corrected_once(signed_in, work):
    form = Form.editing(signed_in, work)
    label, twin = form.showing("Solitude")
    assert is_folded(twin)
    fill(label, "Quiet")
    form.save()
    headings = [
        each.text(MADS.authoritativeLabel) for each in reloaded(work).description.root.nodes(DCTERMS.subject)
    ]
    assert sorted(headings) == ["", "Quiet"]


def test_a_blank_marc_code_survives_an_edit(signed_in, work):
    form = Form.editing(signed_in, work)
    fill(form.showing("Solitude")[0], "Quiet")
    form.save()
    [code] = reloaded(work).description.root.nodes(BFLC.governmentPubType)
    assert code.literals(RDFS.label) == [Literal("", "en")]


def test_a_title_in_two_scripts_keeps_a_whole_for_each(signed_in, team):
    work = load(
        """:work a bf:Work ; bib:hasPreferredTitle [ a bf:Title ; rdf:value "Sefer /", "ספר"@he ;
            dcterms:hasPart [ a bib:MainTitleElement ; rdf:value "Sefer /" ; vivo:rank 1 ],
                [ a bib:MainTitleElement ; rdf:value "ספר"@he ; vivo:rank 2 ] ] .""",
        team,
    )["work"]
    page = dom(signed_in.get(work.get_absolute_url()))
    assert (page.find(".//h1").text_content(), page.find_class("script")[0].text_content()) == (
        "Sefer",
        "ספר",
    )
    form = Form.editing(signed_in, work)
    fill(form.showing("Sefer /")[0], "Sefer ha-yashar")
    form.save()
    [title] = reloaded(work).description.root.nodes(BIB.hasPreferredTitle)
    assert title.literals(RDF.value) == [Literal("Sefer ha-yashar"), Literal("ספר", "he")]


def test_a_preferred_title_that_is_not_listed_first_saves_unchanged(signed_in, team):
    work = load(
        """:work a bf:Work ; bf:title [ rdf:value "Life in the woods" ], _:walden ;
            bib:hasPreferredTitle _:walden .
        _:walden rdf:value "Walden" .""",
        team,
    )["work"]
    Form.editing(signed_in, work).save()
    assert reloaded(work).revision == 1


def test_an_agent_from_a_heading_shows_no_raw_iri(client, team):
    agent = load(
        """:quill a foaf:Person, madsrdf:PersonalName ; foaf:name "Quill, Ada" ;
            owl:sameAs <http://id.worldcat.org/fast/1> ;
            madsrdf:isIdentifiedByAuthority <http://id.loc.gov/authorities/names/n1> .""",
        team,
    )["quill"]
    [details] = dom(client.get("/search?q=quill")).find_class("card-details")
    assert details.text_content() == "Person"
    names = [
        each.text_content() for each in dom(client.get(agent.get_absolute_url())).find_class("fact-name")
    ]
    assert names == ["Quill, Ada", "Person", "FAST 1", "LC name authority n1", "Personal heading"]
