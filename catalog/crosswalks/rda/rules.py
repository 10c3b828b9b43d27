"""The syntax tree of a mapping rule: the statements that one value of an RDA element becomes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum

from catalog.description import Literal


class ValueSlot(Enum):
    """The place where the element's value goes, and whether that must be a literal or an IRI."""

    TEXT = "literal"
    IRI = "IRI"


@dataclass(slots=True)
class Resource:
    """A blank node of a class, or a constant IRI."""

    rdf_class: str = ""
    iri: str = ""
    statements: list[RuleStatement] = field(default_factory=list)

    def walk(self) -> Iterator[RuleStatement]:
        """Yield its statements and those of its parts, in the order written."""
        for statement in self.statements:
            yield statement
            if isinstance(statement.value, Resource):
                yield from statement.value.walk()

    @property
    def slots(self) -> set[ValueSlot]:
        return {each.value for each in self.walk() if isinstance(each.value, ValueSlot)}

    @property
    def has_constants(self) -> bool:
        values = (each.value for each in self.walk())
        return any(isinstance(each, Literal) or (isinstance(each, Resource) and each.iri) for each in values)


@dataclass(frozen=True, slots=True)
class RuleStatement:
    """A predicate and its object in a rule: a slot, a constant or a nested resource."""

    predicate: str
    value: ValueSlot | Literal | Resource


@dataclass(frozen=True, slots=True)
class MappingRule:
    """A parsed rule: its source text and its alternatives."""

    text: str
    alternatives: tuple[Resource, ...]
    """Each stands for the entity. There are none if the rule is “not mapped”."""
    terms: tuple[tuple[str, int], ...] = ()
    """The classes and properties that it names, each with its offset in the text."""

    @property
    def is_mapped(self) -> bool:
        return bool(self.alternatives)
