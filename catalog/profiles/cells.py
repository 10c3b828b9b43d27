"""A DCTAP table's rows, and what their cells say."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import reduce
from operator import or_
from typing import TypeVar

from vocab.namespaces import RDF, RDFS, expand

from .fields import LISTS, TEXT_BOXES, Constraint, Display, Field, Statement, Takes, Widget

T = TypeVar("T")
Cells = dict[str, str]

COLUMNS = (
    *(
        "shapeID",
        "shapeLabel",
        "target",
        "propertyID",
        "propertyLabel",
        "mandatory",
        "repeatable",
        "severity",
    ),
    *("valueNodeType", "valueDataType", "valueConstraint", "valueConstraintType", "valueShape", "note"),
    *("field", "section", "widget", "lookup", "default", "match", "display", "marc"),
)
NUMBER = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"

_TRUTHS = dict.fromkeys(("true", "yes", "y", "t", "1", "x"), True) | dict.fromkeys(
    ("false", "no", "n", "f", "0"), False
)
_IS_WARNING = {"violation": False, "error": False, "warning": True, "info": True}
_NODE_TYPES = dict.fromkeys(("iri", "uri", "bnode", "blanknode", "nonliteral"), Takes.THINGS) | {
    "literal": Takes.TEXT
}
_CONSTRAINTS = {each.value: each for each in Constraint if each}
_COUNTS = frozenset({Constraint.MIN_LENGTH, Constraint.MAX_LENGTH})
_BOUNDS = frozenset({Constraint.MIN_INCLUSIVE, Constraint.MAX_INCLUSIVE})
_CHECKED = (
    _COUNTS
    | _BOUNDS
    | {Constraint.PICKLIST, Constraint.IRI_STEM, Constraint.PATTERN, Constraint.LANGUAGE_TAG}
)
_NAMING_SOMETHING = _CHECKED | {Constraint.SUBCLASS_OF, Constraint.INDIVIDUAL_OF}
_OPEN_SOURCES = frozenset({"iri", "text"})
_IRI = re.compile(
    r"(?:[a-z][a-z0-9+.-]*://|(?:urn|info|tag|ark):|/vocab/local/)[^\s<>\"{}|\\^`]*", re.IGNORECASE
)


@dataclass(frozen=True, slots=True)
class Row:
    place: str
    """Its number, and its file where there are several."""
    cells: Cells
    is_plain: bool = False
    """Whether it was written without Pressmark’s form in mind, and so means all that it says."""

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def with_cells(self, cells: Cells, *, is_plain: bool = False) -> "Row":
        return Row(self.place, self.cells | cells, self.is_plain or is_plain)


@dataclass(frozen=True, slots=True)
class Fault:
    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}." if self.place else f"{self.cause}."


class FaultyTableError(ValueError):
    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(dict.fromkeys(faults))
        super().__init__("\n".join(map(str, self.faults)))


def numbered(table: Iterable[Cells]) -> list[Row]:
    """As a spreadsheet would number them, below the header."""
    return [Row(f"Row {number}", cells) for number, cells in enumerate(table, start=2)]


def words(cell: str) -> list[str]:
    # An IRI may hold a comma, so one that comes before a colon divides only where a name begins.
    head, colon, tail = cell.rpartition(":")
    spaced = head + colon + tail.replace(",", " ")
    return [word for word in re.split(r"[|;\s]|,(?=[\s<]|\w+:)", spaced) if word]


def iri_of(name: str) -> str:
    """Empty unless it is an IRI, or a name with a built-in prefix."""
    iri = expand(name.removeprefix("<").removesuffix(">"))
    return iri if _IRI.fullmatch(iri) else ""


def statements(cell: str) -> tuple[Statement, ...]:
    """``rdf:type=bf:Isbn`` is a statement of a part; ``bf:Text`` alone is a value."""
    pairs = (token.rpartition("=") for token in cell.split())
    return tuple((expand(predicate), expand(iri)) for predicate, _, iri in pairs)


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", text).casefold()


class RowReader:
    """Reads on past a faulty cell, so that all of a row's faults can be named at once."""

    def __init__(self, row: Row, faults: list[Fault]) -> None:
        self._row, self._faults = row, faults

    def fault(self, cause: str) -> None:
        self._faults.append(Fault(self._row.place, cause))

    def truth(self, column: str, *, default: bool) -> bool:
        cell = self._row[column]
        if cell and cell.casefold() not in _TRUTHS:
            self.fault(f"{column} is “{cell}”; write true or false")
        return _TRUTHS.get(cell.casefold(), default)

    def is_warning(self) -> bool:
        cell = self._row["severity"].removeprefix("sh:")
        return bool(cell) and self._one_of("severity", cell, _IS_WARNING, False)

    def takes(self) -> Takes:
        found = set()
        for word in words(re.sub(r"(?i)\bor\b|/", " ", self._row["valueNodeType"])):
            # Published tables have slips such as “lteral”, which can mean only one thing.
            meant = get_close_matches(word.casefold(), _NODE_TYPES, n=1, cutoff=0.85)
            found.add(self._one_of("valueNodeType", meant[0] if meant else word, _NODE_TYPES, Takes.ANYTHING))
        return found.pop() if len(found) == 1 else Takes.ANYTHING

    def iri(self, column: str, name: str) -> str:
        if name and not iri_of(name):
            self.fault(
                f"“{name}” in {column} is not an IRI, nor a name with a known prefix; "
                "write the IRI whole, or upload a table of prefixes with this one"
            )
        return iri_of(name) or name

    def field(self) -> Field:
        """The row must by now have a widget and a name."""
        row = self._row
        widget = self._one_of("widget", row["widget"], {each.value: each for each in Widget}, Widget.TEXT)
        flags = {name.lower(): flag for name, flag in Display.__members__.items() if flag}
        constraint = self.constraint()
        is_strict = row.is_plain or bool(row["severity"])
        sources = tuple(words(row["lookup"]))
        datatype = self.iri("valueDataType", row["valueDataType"])
        takes_language = datatype in {RDF.langString, RDFS.Literal} or constraint is Constraint.LANGUAGE_TAG
        return Field(
            id=f"{row['shapeID']}.{row['field']}",
            predicate=self.iri("propertyID", row["propertyID"]),
            label=row["propertyLabel"],
            widget=widget,
            help=row["note"],
            section=row["section"],
            mandatory=self.truth("mandatory", default=False),
            repeatable=self.truth("repeatable", default=True),
            datatype="" if takes_language else datatype,
            constraint=constraint,
            constraint_iris=self.named_by(constraint, is_text=widget in TEXT_BOXES),
            shape_id=row["valueShape"],
            sources=sources,
            default=self._statements("default"),
            match=self._statements("match"),
            display=reduce(
                or_,
                (self._one_of("display", word, flags, Display.ON_DEMAND) for word in words(row["display"])),
                Display.ON_DEMAND,
            ),
            marc_tags=tuple(words(row["marc"])),
            takes=self.takes(),
            is_strict=is_strict,
            binds=constraint in _CHECKED and (is_strict or _OPEN_SOURCES.isdisjoint(sources)),
            is_warning=self.is_warning(),
        )

    def constraint(self) -> Constraint:
        """In DCTAP, a value with no type of constraint is the only value allowed."""
        if cell := self._row["valueConstraintType"]:
            return self._one_of("valueConstraintType", cell, _CONSTRAINTS, Constraint.NONE)
        return Constraint.PICKLIST if self._row["valueConstraint"] else Constraint.NONE

    def named_by(self, constraint: Constraint, *, is_text: bool) -> tuple[str, ...]:
        cell = self._row["valueConstraint"]
        if not cell:
            if constraint in _NAMING_SOMETHING:
                self.fault(f"{constraint} needs a valueConstraint")
            return ()
        if constraint is Constraint.PATTERN:
            return (self._expression(cell),)
        if constraint is Constraint.PICKLIST and is_text:
            return tuple(_texts(cell)) if self._row["valueConstraintType"] else (cell,)
        if constraint in LISTS:
            return tuple(self.iri("valueConstraint", word) for word in words(cell))
        if constraint is Constraint.LANGUAGE_TAG:
            return tuple(word.removeprefix("@").lower() for word in words(cell))
        if constraint in _COUNTS and not re.fullmatch(r"[0-9]{1,9}", cell):
            self.fault(f"{constraint} needs a whole number, not “{cell}”")
        if constraint in _BOUNDS and not re.fullmatch(NUMBER, cell):
            self.fault(f"{constraint} needs a number such as 1450 or 0.5, not “{cell}”")
        return (cell,)

    def _expression(self, cell: str) -> str:
        expression = cell[1:-1] if re.fullmatch(r"/.+/", cell) else cell
        try:
            re.compile(expression)
        except (re.error, OverflowError, RecursionError) as error:
            self.fault(f"the pattern is not a regular expression ({error})")
        return expression

    def _statements(self, column: str) -> tuple[Statement, ...]:
        return tuple(
            (self.iri(column, each), self.iri(column, iri)) for each, iri in statements(self._row[column])
        )

    def _one_of(self, column: str, word: str, known: Mapping[str, T], otherwise: T) -> T:
        for name, meaning in known.items():
            if squeezed(name) == squeezed(word):
                return meaning
        self.fault(f"{column} is “{word}”; write one of {', '.join(known)}")
        return otherwise


def _texts(cell: str) -> list[str]:
    """DCTAP leaves the separator open, so the most deliberate one that is there is taken."""
    separator = next((each for each in "\n|;," if each in cell), None)
    return [text.strip() for text in cell.split(separator) if text.strip()]
