"""RDA's elements, with the entity, super-properties and unconstrained counterpart of each."""

from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from vocab.builtin import BuiltinRow, read_rows
from vocab.iri_variants import canonical


class RdaEntity(StrEnum):
    """The kind of RDA entity that an element describes."""

    WORK = "work"
    EXPRESSION = "expression"
    MANIFESTATION = "manifestation"
    ITEM = "item"
    AGENT = "agent"


_TABLES = {
    "rdaw": RdaEntity.WORK,
    "rdae": RdaEntity.EXPRESSION,
    "rdam": RdaEntity.MANIFESTATION,
    "rdai": RdaEntity.ITEM,
    "rdaa": RdaEntity.AGENT,
    "rdau": None,
}


@dataclass(frozen=True, slots=True)
class Element:
    """An RDA property, as the RDA Registry defines it."""

    iri: str
    label: str
    entity: RdaEntity | None
    """None for an unconstrained element."""
    domain: str
    """The RDA class, which for an agent may be Person, Family or Corporate body."""
    parents: tuple[str, ...]
    unconstrained: str | None
    deprecated: bool


def find_element(iri: str) -> Element | None:
    """Return the element with this IRI, in any of its variants."""
    return load_elements().get(canonical(iri))


@cache
def load_elements() -> dict[str, Element]:
    """Return all the built-in elements, by IRI."""
    found = (_build_element(row, entity) for table, entity in _TABLES.items() for row in read_rows(table))
    return {each.iri: each for each in found}


def find_super_properties(iri: str) -> list[str]:
    """Return the IRIs of an element's super-properties, nearest first."""
    line = [canonical(iri)]
    for each in line:
        if known := load_elements().get(each):
            line.extend([parent for parent in known.parents if parent not in line])
    return line[1:]


def find_counterparts(unconstrained: str) -> list[Element]:
    """Return the elements that an unconstrained one stands for: current first, then broadest first."""
    return list(_index_counterparts().get(canonical(unconstrained), ()))


def find_constrained(unconstrained: str, entity: RdaEntity) -> str | None:
    """Return the IRI of the element that an unconstrained one means for this entity."""
    return next((each.iri for each in find_counterparts(unconstrained) if each.entity is entity), None)


@cache
def _index_counterparts() -> dict[str, list[Element]]:
    found = defaultdict(list)
    for each in sorted(
        load_elements().values(), key=lambda each: (each.deprecated, len(find_super_properties(each.iri)))
    ):
        if each.unconstrained:
            found[each.unconstrained].append(each)
    return dict(found)


def _build_element(row: BuiltinRow, entity: RdaEntity | None) -> Element:
    return Element(
        iri=row.iri("term"),
        label=row.text("label"),
        entity=entity,
        domain=row.iri("domains"),
        parents=row.iris("parents"),
        unconstrained=row.iri("unconstrained") or None,
        deprecated=row.flag("deprecated"),
    )
