"""Checking BIBFRAME against DCTAP tables of requirements, such as the BIBFRAME Interoperability Group's."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache

from django.utils.text import capfirst

from catalog.description import Kind, Literal, Node, walk
from catalog.description.kinds import find_kind
from vocab.builtin import builtin
from vocab.terms import Vocabulary

from . import value_rules
from .cells import DctapRow, InvalidTableError, RowParser, TableError, number_rows, split_cell
from .dctap import read_built_in_table
from .fields import Field, NodeType, Widget

INTEROPERABILITY_TABLES = {"monographs": "Monographs", "serials": "Serials"}


@dataclass(frozen=True, slots=True)
class Requirement:
    """One row of a table. It applies to a class, or to the values of the properties that name its shape."""

    target: str
    field: Field
    reached_by: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class UnmetRequirement:
    """A requirement that a node fails to meet."""

    holder: Node
    predicate: str
    is_warning: bool
    rule: str
    message: str = field(compare=False)


@cache
def built_in_requirements(name: str) -> tuple[Requirement, ...]:
    """Return the requirements in one of the Interoperability Group's sets of tables."""
    rows = (row for row in read_built_in_table("interoperability.tsv") if name in row["tables"].split())
    return parse_requirements(number_rows(rows))


def parse_requirements(rows: list[DctapRow]) -> tuple[Requirement, ...]:
    """Parse DCTAP rows as requirements, or raise `InvalidTableError`."""
    errors: list[TableError] = []
    found: list[Requirement] = []
    leading_to = defaultdict(set)
    for row in rows:
        leading_to[row["valueShape"]].add(
            _correct_case(RowParser(row, []).iri("propertyID", row["propertyID"]))
        )
    for row in rows:
        if not (row["propertyID"] or row["propertyLabel"] or row["mandatory"]):
            continue
        required = _parse_field(row, errors)
        reader = RowParser(row, errors)
        if targets := [reader.iri("target", each) for each in split_cell(row["target"])]:
            found += [Requirement(target, required) for target in targets]
        elif row["shapeID"] in leading_to:
            found.append(Requirement("", required, frozenset(leading_to[row["shapeID"]])))
        else:
            reader.add_error(
                "it applies to nothing; give it a target class, or name its shape in a valueShape"
            )
    if errors:
        raise InvalidTableError(errors)
    return tuple(found)


def record_classes(requirements: Iterable[Requirement], vocabulary: Vocabulary) -> list[str]:
    """Return the classes of Work, Instance and Item that the requirements cover."""
    targets = dict.fromkeys(each.target for each in requirements)
    return [each for each in targets if find_kind(vocabulary, each) not in {None, Kind.AGENT}]


def find_unmet_requirements(
    root: Node, requirements: tuple[Requirement, ...], vocabulary: Vocabulary
) -> list[UnmetRequirement]:
    """Check a BIBFRAME record and its parts. A Work or Instance that it only mentions is not checked."""
    of_records = record_classes(requirements, vocabulary)

    def is_a(node: Node, classes: Iterable[str]) -> bool:
        return any(vocabulary.is_a(own, each) for each in classes for own in node.types)

    nodes = list(walk(root, stop=lambda node: Kind.of(node, vocabulary) in {Kind.WORK, Kind.INSTANCE}))
    found: list[UnmetRequirement] = []
    for requirement in requirements:
        if requirement.target:
            among = [root] if requirement.target in of_records else nodes
            holders = [node for node in among if is_a(node, [requirement.target])]
        else:
            linked = (each for node in nodes for link in requirement.reached_by for each in node.nodes(link))
            holders = [node for node in linked if node.statements]
        required = requirement.field
        for holder in holders:
            found += (
                UnmetRequirement(holder, required.predicate, required.is_warning, *each)
                for each in _check_field(holder, required)
            )
    return list(dict.fromkeys(found))


def _check_field(holder: Node, required: Field) -> Iterator[tuple[str, str]]:
    """Yield the rule and message for each way in which a node fails a field."""
    given = holder.values(required.predicate)
    if required.mandatory and not given:
        yield "missing", f"“{required.label}” is missing."
    if not required.repeatable and len(given) > 1:
        yield "repeated", f"“{required.label}” is given {len(given)} times, and only one is allowed."
    for value in given:
        for error in value_rules.find_value_errors(holder, required, value):
            yield f"value {value.text if isinstance(value, Literal) else value.id}", error


def _parse_field(row: DctapRow, errors: list[TableError]) -> Field:
    reader = RowParser(row, errors)
    predicate = _correct_case(reader.iri("propertyID", row["propertyID"]))
    if not predicate:
        reader.add_error("propertyID is empty")
    cells = {
        "propertyID": predicate,
        "propertyLabel": row["propertyLabel"] or capfirst(builtin().label(predicate)),
        "widget": Widget.LOOKUP if reader.takes() is NodeType.THINGS else Widget.TEXT,
    }
    return RowParser(row.with_cells(cells, is_plain=True), errors).field()


def _correct_case(iri: str) -> str:
    """Correct a property's capitals, which published tables sometimes get wrong, so that it can match."""
    return iri if iri in builtin() else _by_lower_case().get(iri.lower(), iri)


@cache
def _by_lower_case() -> dict[str, str]:
    return {term.iri.lower(): term.iri for term in builtin() if term.kind == "property"}
