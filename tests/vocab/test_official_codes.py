"""The codes and categories, held against the lists as published."""

import re
from xml.etree import ElementTree

import pytest

from tests.vocab.official_files import statements, terms_in
from vocab.categories import carrier_types, content_types, media_types
from vocab.namespaces import (
    BIB,
    COUNTRIES,
    LANGUAGES,
    MADS,
    RDA_CARRIERS,
    RDA_CONTENT,
    RDA_MEDIA,
    RELATORS,
    SKOS,
    Namespace,
)

STATUS = "http://metadataregistry.org/uri/profile/regap/status"
PUBLISHED = "http://metadataregistry.org/uri/RegStatus/1001"

# bibliotek-o gives these the code of a neighbouring role, mostly the one before in the alphabet.
CORRECTED_RELATORS = {
    BIB.AnalystActivity: "anl",
    BIB.AppelleeActivity: "ape",
    BIB.DonorActivity: "dnr",
    BIB.ForgerActivity: "frg",
    BIB.HonoreeActivity: "hnr",
    BIB.ProgrammerActivity: "prg",
    BIB.TranscriberActivity: "trc",
    BIB.WoodEngraverActivity: "wde",
}


def lc_labels(official, name, namespace):
    terms = terms_in(official / f"lc/{name}.nt", namespace)
    return {iri.rpartition("/")[2]: min(said[MADS.authoritativeLabel]).lower() for iri, said in terms.items()}


def current_labels(vocabulary, namespace):
    return {
        term.code: term.label.lower() for term in vocabulary.in_namespace(namespace) if not term.deprecated
    }


@pytest.mark.parametrize(("name", "namespace"), [("languages", LANGUAGES), ("relators", RELATORS)])
def test_current_codes_are_the_library_of_congresss(vocabulary, official, name, namespace):
    assert current_labels(vocabulary, namespace) == lc_labels(official, name, namespace)


def test_countries_are_current_or_obsolete_as_published(vocabulary, official):
    root = ElementTree.parse(official / "lc/countries.xml")
    current = {
        country.findtext("{*}code"): " ".join(country.findtext("{*}name").lower().split())
        for country in root.iterfind(".//{*}country")
    }
    obsolete = {code.text for code in root.iterfind(".//{*}code[@status='obsolete']")} - set(current)
    assert current_labels(vocabulary, COUNTRIES) == current
    assert {term.code for term in vocabulary.in_namespace(COUNTRIES) if term.deprecated} == obsolete


def test_an_activity_has_the_relator_code_that_bibliotek_o_gives_it(vocabulary, official):
    ontology = statements(official / "bibliotek-o/bibliotek-o.owl")
    for activity in vocabulary.descendants(BIB.Activity):
        given = sorted(re.findall(r"/relators/(\w+)", " ".join(ontology[activity.iri][SKOS.scopeNote])))
        assert activity.code == CORRECTED_RELATORS.get(activity.iri, given[0] if given else ""), activity.iri


def test_an_activitys_relator_code_names_the_same_role(vocabulary, official):
    relators = lc_labels(official, "relators", RELATORS)
    named = {term.label: relators[term.code] for term in vocabulary.descendants(BIB.Activity) if term.code}
    assert {label: role for label, role in named.items() if label.lower() != role} == {
        "Offer": "bookseller",
        "Production": "production personnel",
    }


@pytest.mark.parametrize(
    ("name", "namespace"),
    [("RDAContentType", RDA_CONTENT), ("RDACarrierType", RDA_CARRIERS), ("RDAMediaType", RDA_MEDIA)],
)
def test_the_category_tables_hold_rdas_current_terms(vocabulary, official, name, namespace):
    terms = terms_in(official / f"rda/termlists/{name}.nt", namespace)
    assert {term.iri: {term.label.lower()} for term in vocabulary.in_namespace(namespace)} == {
        iri: said[SKOS.prefLabel] for iri, said in terms.items() if PUBLISHED in said[STATUS]
    }


@pytest.mark.parametrize(
    ("categories", "name", "newer_than_the_map"),
    [
        (content_types, "ContentType", {}),
        (carrier_types, "Carrier", {"1070": "sb", "1071": "sw"}),
        (media_types, "MediaType", {}),
    ],
)
def test_categories_have_the_marc_codes_that_rda_maps_them_to(official, categories, name, newer_than_the_map):
    # By number, because the map of media types misspells its namespace.
    mapped = {
        iri.rpartition("/")[2]: min(said[SKOS.closeMatch]).rpartition("/")[2]
        for iri, said in statements(official / f"rda/maps/mapRDA2M21{name}.ttl").items()
    }
    assert {each.iri.rpartition("/")[2]: each.code for each in categories()} == mapped | newer_than_the_map


def test_a_carriers_code_names_the_same_carrier_at_the_library_of_congress(official):
    names = lc_labels(official, "carriers", Namespace("http://id.loc.gov/vocabulary/carriers/"))

    def letters(label):
        return re.sub(r"\W", "", label.lower())

    assert [each.label for each in carrier_types() if letters(each.label) != letters(names[each.code])] == []


def test_a_carrier_needs_the_tool_that_its_media_type_names(official):
    tool = "http://rdaregistry.info/Elements/rof/P10005"
    carriers = statements(official / "rda/maps/mapRDACT2ROF.ttl")
    media = statements(official / "rda/maps/mapRDAMT2ROF.ttl")
    refinements = statements(official / "rda/maps/mapRDARef2ROF.ttl")
    for carrier in carrier_types():
        (needed,) = carriers[carrier.iri][tool]
        general = refinements[needed][SKOS.broader] if needed in refinements else {needed}
        assert general == media[carrier.media.iri][tool], carrier.label
