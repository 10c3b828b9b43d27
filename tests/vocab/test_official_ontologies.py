"""The tables, held against the ontologies as published."""

import re
from difflib import SequenceMatcher

import pytest

from tests.vocab.official_files import statements, table, terms_in
from vocab.namespaces import (
    BF,
    BFLC,
    BIB,
    DCTERMS,
    OA,
    OWL,
    PREFIXES,
    PROV,
    RDAU,
    RDF,
    RDFS,
    SKOS,
    Namespace,
    expand,
)
from vocab.terms import Kind

STATUS = "http://bibframe.org/model-abstract/status"

WHOLE = {
    "bibliotek-o/bibliotek-o.owl": BIB,
    "bibframe/bibframe-2.6.0.rdf": BF,
    "bibframe/bflc.rdf": BFLC,
    "web-annotation/oa.ttl": OA,
}
EXCERPTS = {
    "bibliotek-o/reused/cidoc_crm_v6.2.1-draft-b-2015October.rdfs.rdf": "cidoc-crm",
    "bibliotek-o/reused/dcelements.2012-06-04.ttl": "dc",
    "bibliotek-o/reused/dcterms.2012-06-14.rdf": "dcterms",
    "bibliotek-o/reused/foaf-0.1.rdf": "foaf",
    "bibliotek-o/reused/lingvoj_ontology_v2.33.ttl": "lingvo",
    "bibliotek-o/reused/prov-o.2013-04-30.owl": "prov",
    "bibliotek-o/reused/schema.rdf": "schema",
    "bibliotek-o/reused/skos.2004-02.rdf": "skos",
    "bibliotek-o/reused/vivo-core-public-1.5.owl": "vivo",
}
NAMESPACES = WHOLE | {name: Namespace(PREFIXES[prefix]) for name, prefix in EXCERPTS.items()}

# Values for an HTTP header, which no record uses.
LEFT_OUT = {OA.PreferContainedDescriptions, OA.PreferContainedIRIs}
# BFLC writes two prefixed names as if they were relative IRIs.
MISSPELT = {BFLC["bf:AdminMetadata"]: {BF.AdminMetadata}, BFLC["pmo:DeclaredMedium"]: set()}
# DCMI says in prose, and not in RDF, that these are each other's inverse.
ADDED_INVERSES = {DCTERMS.hasPart: {DCTERMS.isPartOf}, DCTERMS.isPartOf: {DCTERMS.hasPart}}


def published(official, name):
    return {
        iri: said for iri, said in terms_in(official / name, NAMESPACES[name]).items() if iri not in LEFT_OUT
    }


def respelt(iris):
    return {spelling for iri in iris for spelling in MISSPELT.get(iri, {iri})}


def kind_of(types):
    if types & {OWL.Class, RDFS.Class}:
        return Kind.CLASS
    return Kind.PROPERTY if any(iri.endswith("Property") for iri in types) else Kind.INDIVIDUAL


def words(text):
    return re.findall(r"\w+", text.lower())


@pytest.mark.parametrize("name", WHOLE)
def test_a_table_has_the_published_terms_and_coins_none(vocabulary, official, name):
    assert {term.iri for term in vocabulary.in_namespace(WHOLE[name])} == set(published(official, name))


def test_no_term_of_bibframe_2_0_is_missing(vocabulary, official):
    assert [
        iri for iri in terms_in(official / "bibframe/bibframe-2.0.1.rdf", BF) if iri not in vocabulary
    ] == []


@pytest.mark.parametrize("name", NAMESPACES)
def test_terms_have_their_published_place_and_standing(vocabulary, official, name):
    terms = published(official, name)
    assert terms
    for iri, said in terms.items():
        term, types = vocabulary.get(iri), said[RDF.type]
        parents = said[RDFS.subClassOf] | said[RDFS.subPropertyOf] | said[SKOS.broader]
        inverses = {iri} if OWL.SymmetricProperty in types else said[OWL.inverseOf]
        assert term.kind == kind_of(types), iri
        assert set(term.parents) == parents - {RDFS.Resource}, iri
        assert set(term.types) == (
            types - {OWL.NamedIndividual} if term.kind == Kind.INDIVIDUAL else set()
        ), iri
        assert set(term.domains) == respelt(said[RDFS.domain]), iri
        assert set(term.ranges) == respelt(said[RDFS.range]), iri
        assert {term.inverse} - {None} == ADDED_INVERSES.get(iri, inverses), iri
        assert term.deprecated == ("true" in said[OWL.deprecated] or "bibframe deprecated" in said[STATUS]), (
            iri
        )
        if types & {OWL.DatatypeProperty, OWL.ObjectProperty, OWL.SymmetricProperty}:
            assert term.takes_text == (OWL.DatatypeProperty in types), iri


def test_rda_properties_have_their_published_place_and_standing(vocabulary, official):
    rows = table(official / "rda/elements/rdau.csv")
    assert {term.iri: (term.parents, term.deprecated) for term in vocabulary.in_namespace(RDAU)} == {
        expand(row["*uri"]): (
            tuple(map(expand, row["subPropertyOf[0]"].split())),
            row["*status"] != "Published",
        )
        for row in rows
    }


def test_rda_inverses_are_as_published_unless_the_registry_contradicts_itself(vocabulary, official):
    claimed = {
        expand(row["*uri"]): expand(row["inverseOf"]) for row in table(official / "rda/elements/rdau.csv")
    }
    # The Registry makes many "has" properties their own inverse while the matching "is ... of" names them.
    named_by = {inverse: iri for iri, inverse in claimed.items() if inverse != iri}
    expected = {
        iri: named_by.get(iri, iri) if inverse == iri else inverse or None for iri, inverse in claimed.items()
    }
    expected |= {
        RDAU.P60449: RDAU.P60673,  # has director; published as "has director of photography"
        RDAU.P60857: RDAU.P60858,  # has assistant; published with two digits swapped
        RDAU.P60858: RDAU.P60857,  # is assistant to; likewise
        RDAU.P60587: None,  # has encoded bitrate; caught up in that swap
    }
    assert {iri: vocabulary.inverse(iri) for iri in claimed} == expected


def test_no_gloss_copies_a_published_definition(vocabulary, official):
    paths = [official / name for name in (*NAMESPACES, "bibframe/bibframe-2.0.1.rdf")]
    paths += (official / "rda/termlists").glob("RDA*Type.nt")
    pairs = [
        (iri, words(vocabulary.get(iri).gloss), words(definition))
        for path in paths
        for iri, said in statements(path).items()
        if iri in vocabulary
        for definition in said[SKOS.definition] | said[RDFS.comment] | said[PROV.definition]
    ]
    assert len(pairs) > 1000

    def too_close(gloss, definition):
        matcher = SequenceMatcher(a=gloss, b=definition)
        return matcher.ratio() > 0.5 or matcher.find_longest_match().size > 4

    assert [iri for iri, gloss, definition in pairs if too_close(gloss, definition)] == []
