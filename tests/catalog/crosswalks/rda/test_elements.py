"""RDA's elements, checked against the Registry's files."""

import csv

import pyoxigraph as ox
import pytest

from catalog.crosswalks.rda.elements import Entity, ancestors, constrained, element, elements
from vocab.namespaces import RDAE, RDAM, RDAU, RDAW, expand


def test_an_element_is_known_by_any_spelling():
    known = element("https://www.rdaregistry.info/Elements/m/datatype/P30156")
    assert (known.label, known.entity) == ("Has title proper", Entity.MANIFESTATION)
    assert known.unconstrained == RDAU.P60515


def test_the_nearest_super_property_comes_first():
    assert ancestors(RDAM.P30203)[:2] == [RDAM.P30156, RDAM.P30134]


def test_an_unconstrained_element_means_another_for_each_entity():
    assert constrained(RDAU.P60515, Entity.MANIFESTATION) == RDAM.P30156
    assert constrained(RDAU.P60434, Entity.WORK) == RDAW.P10061
    assert constrained(RDAU.P60099, Entity.EXPRESSION) == RDAE.P20006
    assert constrained(RDAU.P60515, Entity.AGENT) is None


@pytest.mark.parametrize("entity", Entity)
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
    ours = (each for each in elements().values() if each.entity is entity)
    assert {
        each.iri: (each.label.lower(), each.domain, set(each.parents), each.deprecated) for each in ours
    } == published


def test_unconstrained_counterparts_are_the_registrys(reference_data):
    quads = ox.parse(path=reference_data / "vocabularies/rda/maps/mapRDA2Unc.ttl")
    published = {quad.subject.value: quad.object.value for quad in quads if element(quad.subject.value)}
    assert {each.iri: each.unconstrained for each in elements().values() if each.unconstrained} == published
