"""RDA's elements, checked against the Registry's files."""

import csv

import pyoxigraph as ox
import pytest

from catalog.crosswalks.rda.elements import (
    RdaEntity,
    find_constrained,
    find_element,
    find_super_properties,
    load_elements,
)
from vocab.namespaces import RDAE, RDAM, RDAU, RDAW, expand


def test_an_element_is_known_by_any_spelling():
    known = find_element("https://www.rdaregistry.info/Elements/m/datatype/P30156")
    assert (known.label, known.entity) == ("Has title proper", RdaEntity.MANIFESTATION)
    assert known.unconstrained == RDAU.P60515


def test_the_nearest_super_property_comes_first():
    assert find_super_properties(RDAM.P30203)[:2] == [RDAM.P30156, RDAM.P30134]


def test_an_unconstrained_element_means_another_for_each_entity():
    assert find_constrained(RDAU.P60515, RdaEntity.MANIFESTATION) == RDAM.P30156
    assert find_constrained(RDAU.P60434, RdaEntity.WORK) == RDAW.P10061
    assert find_constrained(RDAU.P60099, RdaEntity.EXPRESSION) == RDAE.P20006
    assert find_constrained(RDAU.P60515, RdaEntity.AGENT) is None


@pytest.mark.parametrize("entity", RdaEntity)
def test_the_elements_of_each_entity_are_the_registrys(reference_data, entity):
    with (reference_data / f"vocabularies/rda/elements/rda{entity[0]}.csv").open(
        encoding="utf-8-sig"
    ) as file:
        published = {
            expand(row["*uri"]): (
                " ".join(row["*label_en"].replace("(Deprecated)", "").lower().split()),
                expand(row["domain"]),
                {
                    expand(cell)
                    for name, cell in row.items()
                    if name.startswith("sub") and cell[:4] not in "rdax"
                },
                row["*status"] == "Deprecated",
            )
            for row in csv.DictReader(file)
        }
    ours = (each for each in load_elements().values() if each.entity is entity)
    assert {
        each.iri: (each.label.lower(), each.domain, set(each.parents), each.deprecated) for each in ours
    } == published


def test_unconstrained_counterparts_are_the_registrys(reference_data):
    quads = ox.parse(path=reference_data / "vocabularies/rda/maps/mapRDA2Unc.ttl")
    published = {quad.subject.value: quad.object.value for quad in quads if find_element(quad.subject.value)}
    assert {
        each.iri: each.unconstrained for each in load_elements().values() if each.unconstrained
    } == published
