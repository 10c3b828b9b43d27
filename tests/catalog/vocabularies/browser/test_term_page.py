import pytest
from django.conf import settings

from catalog.description.rdf.syntaxes import N_TRIPLES, SYNTAXES
from catalog.vocabularies.browser.equivalents import find_equivalents
from catalog.vocabularies.browser.hierarchy_diagram import build_diagram
from catalog.vocabularies.browser.term_rdf import describe_term
from catalog.vocabularies.categories import storage
from tests.catalog.records import ask, canonical_triples, load, title
from vocab.builtin import builtin
from vocab.categories import category_named_by
from vocab.categories.builders import build_narrower_category
from vocab.categories.framework import TOOL
from vocab.namespaces import BF, BIB, RDA_CARRIERS, RELATORS
from vocab.terms import Kind, Term

from .conftest import MO, facts, text


def records_on(page):
    return sorted(map(text, page.xpath("//section[@aria-labelledby='records']//*[@class='card-name']")))


@pytest.mark.parametrize(
    ("path", "heading", "said"),
    [
        ("bib/AudioDisc", "RDA carrier type", "Audio disc rdact:1004"),
        ("bib/AudioDisc", "Code", "sd in MARC 338 $b"),
        ("bib/AudioDisc", "RDA media type", "Audio rdamt:1001 · follows from the carrier, code s"),
        ("bib/AudioDisc", "Intermediation tool", "Audio player"),
        ("rdact/1004", "Intermediation tool", "Audio player"),
        ("rdact/1004", "bibliotek-o", "Audio disc bib:AudioDisc"),
        ("bib/AuthorActivity", "MARC relator", "Author relators:aut"),
        ("relators/aut", "bibliotek-o", "Author bib:AuthorActivity"),
        ("rdau/P60576", "BIBFRAME", "Continuation of bf:continues"),
        ("bf/continues", "bibliotek-o, from RDA", "Is continuation of rdau:P60576"),
        ("rdau/P60576", "Inverse", "Is continued by"),
    ],
)
def test_a_page_gives_equivalents_both_ways_and_attributes(read, path, heading, said):
    assert facts(read(f"/vocab/{path}"))[heading] == [said]


def test_a_loaded_class_has_its_definition_nearest_term_and_inherited_properties(read, music):
    page = read("/vocab/mo/CD")
    assert facts(page)["Definition"] == ["Read by a <laser>."]
    assert facts(page)["RDA carrier type"] == ["Audio disc rdact:1004 · the nearest, code sd"]
    assert "Disque compact" in text(page)
    properties = page.xpath("//details[starts-with(summary, 'As a kind of Instance')]//a/@href")
    assert {"/vocab/bf/editionStatement", "/vocab/bib/hasActivity"} <= set(properties)
    assert "/vocab/bf/itemOf" not in properties


def test_a_deprecated_term_says_so_in_its_page_and_its_rdf(client, read, music):
    assert "Deprecated." in text(read("/vocab/mo/Egg"))
    assert "Deprecated." not in text(read("/vocab/mo/Hen"))
    assert ask(client.get("/vocab/mo/Egg.ttl").content, f"<{MO.Egg}> owl:deprecated true")


def test_the_picture_puts_every_ancestor_above_and_children_below():
    picture = build_diagram(builtin().get(BIB.ComputerDisc), builtin())
    y = {box.entry.term.iri: box.y for box in picture.boxes}
    assert (
        y[BF.Instance] < y[BIB.Disc] == y[BF.Electronic] < y[BIB.ComputerDisc] < y[BIB.ComputerDiscCartridge]
    )
    assert (len(picture.lines), picture.left_out) == (5, 0)


def test_records_are_listed_under_broader_classes_and_rda_terms(read, music, team):
    load(
        f"""
        :map a bf:Work, bf:Cartography, bf:StillImage ; {title("Map")} ;
            bib:hasActivity [ a bib:CartographerActivity ; bib:hasAgent <http://example.org/someone> ] .
        :photo a bf:Work, bf:StillImage ; {title("Photo")} .
        :printed a bf:Work, bf:Text ; {title("Printed")} .
        :raised a bf:Work, bf:Text ; {title("Raised")} .
        :braille a bf:Instance ; bf:instanceOf :raised ; bf:notation [ a bib:Braille ] .
        :cd a bf:Instance, <{MO.CD}> ; {title("Songs")} .
        """,
        team,
    )
    expected = {
        "mo/CD": ["Songs"],
        "bib/Disc": ["Songs"],
        "rdact/1004": ["Songs"],
        "rdamt/1001": ["Songs"],
        "bf/StillImage": ["Map", "Photo"],
        "rdaco/1002": ["Map"],
        "rdaco/1018": ["Raised"],
        "relators/ctg": ["Map"],
        "bib/VideoDisc": [],
    }
    assert {path: records_on(read(f"/vocab/{path}")) for path in expected} == expected


def test_every_syntax_has_the_same_graph_by_suffix_or_accept(client, music):
    turtle = client.get("/vocab/mo/CD.ttl").content
    assert ask(
        turtle,
        f"""<{MO.CD}> a owl:Class ; rdfs:subClassOf bib:AudioDisc ; rdfs:label "CD", "Disque compact"@fr ;
            skos:definition "Read by a <laser>." ; owl:equivalentClass <http://example.org/other/CD>""",
    )
    for suffix, syntax in SYNTAXES.items():
        response = client.get("/vocab/mo/CD", headers={"Accept": syntax.media_type})
        assert response.content == client.get(f"/vocab/mo/CD.{suffix}").content
        assert canonical_triples(response.content, suffix) == canonical_triples(turtle, "ttl")


def test_every_built_in_term_can_be_written_as_rdf():
    written = b"".join(N_TRIPLES.stream(describe_term(term, builtin()) for term in builtin()))
    assert len({line.split()[0] for line in written.splitlines()}) == len(builtin())


def test_a_local_category_dereferences_with_absolute_iris(client, read, db):
    def coin(vocabulary):
        disc = category_named_by(vocabulary, RDA_CARRIERS["1004"])
        return build_narrower_category(vocabulary, disc, "MiniDisc", {TOOL: "MiniDisc player"})

    path = storage.add(coin).iri
    said = facts(read(path))
    assert said["Intermediation tool"] == ["Audio player › MiniDisc player"]
    assert said["RDA carrier type"] == ["Audio disc rdact:1004 · the nearest, code sd"]
    assert ask(
        client.get(f"{path}.ttl").content,
        f"""<{settings.BASE_URL}/vocab/local/MiniDisc> rdfs:subClassOf bib:AudioDisc ; <{TOOL.iri}> ?tool
            FILTER(STRSTARTS(STR(?tool), "{settings.BASE_URL}/vocab/local/"))""",
    )


def test_a_name_may_hold_any_character(client, read, music):
    path = client.get("/vocab/term", {"iri": MO["formats/é#1.ttl"]}).url
    assert text(read(path).find(".//h1")).startswith("Oddly named")
    assert ask(client.get(f"{path}.ttl").content, '?term rdfs:label "Oddly named"')


@pytest.mark.parametrize(
    "path", ["bib/Flipchart", "bib/Flipchart.ttl", "nope/Work", "nope/", "a%00/", "bf/%00"]
)
def test_an_unknown_term_is_not_found(client, db, path):
    assert client.get(f"/vocab/{path}").status_code == 404


def test_a_records_page_links_to_its_terms(read, book):
    links = read(book["instance"].get_absolute_url()).xpath("//dl//a/@href")
    assert {"/vocab/rdact/1049", "/vocab/rdamt/1007", "/vocab/bf/Print"} <= set(links)


def test_a_relator_without_a_code_is_not_every_activity_without_one():
    assert find_equivalents(Term(RELATORS["new"], Kind.INDIVIDUAL, "Newcomer"), builtin()) == []
