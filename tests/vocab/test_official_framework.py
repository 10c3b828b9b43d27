"""The RDA/ONIX attributes of the built-in categories, against the RDA Registry's files."""

import pytest

from vocab.categories import Aspect, carrier_types, content_types, media_types
from vocab.categories.framework import standard_values
from vocab.categories.standard import other_carrier
from vocab.namespaces import PREFIXES, RDF, RDFS, SKOS, Namespace

from .official_files import statements, table, terms_in

ATTRIBUTES = Aspect.CONTENT.attributes + Aspect.CARRIER.attributes
MAPS = [(content_types, "RDACO"), (carrier_types, "RDACT"), (media_types, "RDAMT")]
COLUMNS = {
    "ROF Character": "character",
    "ROF Sensory Mode": "sensory_mode",
    "ROF Image Dimensionality": "image_dimensionality",
    "ROF Image Movement": "image_movement",
    "ROF Form/Genre (RDA)": "form_or_genre",
    "ROF Storage Medium": "storage_medium",
    "ROF Housing Format": "housing",
    "ROF Intermediation Tool": "intermediation_tool",
}


@pytest.mark.parametrize(("categories", "name"), MAPS)
def test_attributes_agree_with_the_map_row_for_row(official, categories, name):
    mapped = {
        iri: {predicate: values for predicate, values in said.items() if predicate != RDF.type}
        for iri, said in statements(official / f"rda/maps/map{name}2ROF.ttl").items()
    }
    ours = {
        each.iri: {value.attribute.iri: {value.iri} for value in each.attributes} for each in categories()
    }
    assert ours == mapped


@pytest.mark.parametrize(("categories", "name"), MAPS)
def test_attributes_agree_in_words_with_the_alignment_row_for_row(official, categories, name):
    def in_words(value):
        return (f"{value.label} ({value.broader.label})" if value.broader else value.label).lower()

    aligned = {
        row["RDA Label"]: {attribute: row[column] for column, attribute in COLUMNS.items() if row.get(column)}
        for row in table(official / f"rda/maps/align{name}2ROF.csv")
    }
    if "microopaque" in aligned:
        # The Registry's two files disagree here, and the tables follow the map.
        assert aligned["microopaque"]["intermediation_tool"] == "microfilm reader (microform reader)"
        aligned["microopaque"]["intermediation_tool"] = "microopaque reader (microform reader)"
    ours = {
        each.label.lower(): {value.attribute.name: in_words(value) for value in each.attributes}
        for each in categories()
    }
    assert ours == aligned


@pytest.mark.parametrize(
    "attribute", [each for each in ATTRIBUTES if each.tables], ids=lambda each: each.name
)
def test_an_attribute_has_every_value_of_its_lists(official, attribute):
    listed = {
        iri: said[SKOS.prefLabel]
        for prefix in attribute.tables
        for iri, said in terms_in(
            official / f"rda/termlists/{prefix}.nt", Namespace(PREFIXES[prefix])
        ).items()
        if SKOS.prefLabel in said
    }
    assert {iri: {value.label.lower()} for iri, value in standard_values(attribute).items()} == listed


def test_refinements_agree_with_the_map_row_for_row(official):
    values = [value for each in ATTRIBUTES for value in standard_values(each).values()]
    assert {value.iri: {value.broader.iri} for value in values if value.broader} == {
        iri: said[SKOS.broader] for iri, said in statements(official / "rda/maps/mapRDARef2ROF.ttl").items()
    }


def test_each_attribute_is_the_registrys_element_of_that_name(official):
    elements = statements(official / "rda/elements/rof.nt")
    for attribute in ATTRIBUTES:
        (label,) = elements[attribute.iri][RDFS.label]
        assert label.removesuffix(" format") == f"has {attribute.label.lower()}"


def test_each_media_types_other_carrier_is_the_library_of_congresss(official):
    carriers = statements(official / "lc/carriers.nt")
    for media in media_types():
        other = other_carrier(*media.attributes)
        assert carriers[other.iri]["http://www.loc.gov/mads/rdf/v1#authoritativeLabel"] == {
            other.label.lower()
        }
        assert other.iri.endswith(f"/{other.code}")
