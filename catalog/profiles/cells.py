"""The rows of a DCTAP table, and parsing their cells into fields."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import reduce
from operator import or_
from typing import TypeVar

from vocab.namespaces import RDF, RDFS, expand

from .fields import LIST_CONSTRAINTS, TEXT_BOXES, Constraint, Display, Field, NodeType, Statement, Widget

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

_BOOLEANS = dict.fromkeys(("true", "yes", "y", "t", "1", "x"), True) | dict.fromkeys(
    ("false", "no", "n", "f", "0"), False
)
_IS_WARNING = {"violation": False, "error": False, "warning": True, "info": True}
_NODE_TYPES = dict.fromkeys(("iri", "uri", "bnode", "blanknode", "nonliteral"), NodeType.THINGS) | {
    "literal": NodeType.TEXT
}
_CONSTRAINTS = {each.value: each for each in Constraint if each}
_LENGTH_CONSTRAINTS = frozenset({Constraint.MIN_LENGTH, Constraint.MAX_LENGTH})
_RANGE_CONSTRAINTS = frozenset({Constraint.MIN_INCLUSIVE, Constraint.MAX_INCLUSIVE})
_VALIDATED_CONSTRAINTS = (
    _LENGTH_CONSTRAINTS
    | _RANGE_CONSTRAINTS
    | {Constraint.PICKLIST, Constraint.IRI_STEM, Constraint.PATTERN, Constraint.LANGUAGE_TAG}
)
_CONSTRAINTS_WITH_VALUE = _VALIDATED_CONSTRAINTS | {Constraint.SUBCLASS_OF, Constraint.INDIVIDUAL_OF}
_FREE_ENTRY_SOURCES = frozenset({"iri", "text"})
_IRI = re.compile(
    r"(?:[a-z][a-z0-9+.-]*://|(?:urn|info|tag|ark):|/vocab/local/)[^\s<>\"{}|\\^`]*", re.IGNORECASE
)


@dataclass(frozen=True, slots=True)
class DctapRow:
    """One row of a DCTAP table: its cells by column, and its location for error messages."""

    place: str
    """Its number, and its file where there are several."""
    cells: Cells
    is_plain: bool = False
    """Whether it is plain DCTAP, not written for Pressmark’s form, so that all its rules are enforced."""

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def with_cells(self, cells: Cells, *, is_plain: bool = False) -> "DctapRow":
        return DctapRow(self.place, self.cells | cells, self.is_plain or is_plain)


@dataclass(frozen=True, slots=True)
class TableError:
    """An error in a table, and its location."""

    place: str
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}." if self.place else f"{self.cause}."


class InvalidTableError(ValueError):
    """A table cannot be used. `faults` has every error that was found."""

    def __init__(self, faults: Iterable[TableError]) -> None:
        self.faults = list(dict.fromkeys(faults))
        super().__init__("\n".join(map(str, self.faults)))


def number_rows(table: Iterable[Cells]) -> list[DctapRow]:
    """Return the rows, numbered as a spreadsheet would number them below the header."""
    return [DctapRow(f"Row {number}", cells) for number, cells in enumerate(table, start=2)]


def split_cell(cell: str) -> list[str]:
    """Split a cell at spaces, bars, semicolons and commas."""
    # An IRI may contain a comma, so one before the last colon separates only where a name begins.
    head, colon, tail = cell.rpartition(":")
    spaced = head + colon + tail.replace(",", " ")
    return [word for word in re.split(r"[|;\s]|,(?=[\s<]|\w+:)", spaced) if word]


def parse_iri(name: str) -> str:
    """Return the IRI for a whole IRI or a name with a built-in prefix, or else an empty string."""
    iri = expand(name.removeprefix("<").removesuffix(">"))
    return iri if _IRI.fullmatch(iri) else ""


def parse_statements(cell: str) -> tuple[Statement, ...]:
    """Parse a cell of statements about a part, as ``rdf:type=bf:Isbn``, or of values, as ``bf:Text``."""
    pairs = (token.rpartition("=") for token in cell.split())
    return tuple((expand(predicate), expand(iri)) for predicate, _, iri in pairs)


def fold_keyword(text: str) -> str:
    """Return only the letters and digits, case-folded, so that headings and keywords match loosely."""
    return re.sub(r"[\W_]", "", text).casefold()


class RowParser:
    """A parser of one row's cells. It collects errors in `faults`, so that all can be reported at once."""

    def __init__(self, row: DctapRow, faults: list[TableError]) -> None:
        self._row, self._errors = row, faults

    def add_error(self, cause: str) -> None:
        self._errors.append(TableError(self._row.place, cause))

    def truth(self, column: str, *, default: bool) -> bool:
        """Parse a boolean cell."""
        cell = self._row[column]
        if cell and cell.casefold() not in _BOOLEANS:
            self.add_error(f"{column} is “{cell}”; write true or false")
        return _BOOLEANS.get(cell.casefold(), default)

    def is_warning(self) -> bool:
        cell = self._row["severity"].removeprefix("sh:")
        return bool(cell) and self._parse_choice("severity", cell, _IS_WARNING, False)

    def takes(self) -> NodeType:
        """Parse the valueNodeType cell."""
        found = set()
        for word in split_cell(re.sub(r"(?i)\bor\b|/", " ", self._row["valueNodeType"])):
            # Published tables have typos such as “lteral”, which can mean only one thing.
            meant = get_close_matches(word.casefold(), _NODE_TYPES, n=1, cutoff=0.85)
            found.add(
                self._parse_choice(
                    "valueNodeType", meant[0] if meant else word, _NODE_TYPES, NodeType.ANYTHING
                )
            )
        return found.pop() if len(found) == 1 else NodeType.ANYTHING

    def iri(self, column: str, name: str) -> str:
        """Expand a name from a column into an IRI, adding an error if it is not one."""
        if name and not parse_iri(name):
            self.add_error(
                f"“{name}” in {column} is not an IRI, nor a name with a known prefix; "
                "write the IRI whole, or upload a table of prefixes with this one"
            )
        return parse_iri(name) or name

    def field(self) -> Field:
        """Parse the row as a field. It must already have a widget and a name."""
        row = self._row
        widget = self._parse_choice(
            "widget", row["widget"], {each.value: each for each in Widget}, Widget.TEXT
        )
        flags = {name.lower(): flag for name, flag in Display.__members__.items() if flag}
        constraint = self.constraint()
        is_strict = row.is_plain or bool(row["severity"])
        sources = tuple(split_cell(row["lookup"]))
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
            constraint_iris=self.constraint_values(constraint, is_text=widget in TEXT_BOXES),
            shape_id=row["valueShape"],
            sources=sources,
            default=self._parse_statements("default"),
            match=self._parse_statements("match"),
            display=reduce(
                or_,
                (
                    self._parse_choice("display", word, flags, Display.ON_DEMAND)
                    for word in split_cell(row["display"])
                ),
                Display.ON_DEMAND,
            ),
            marc_tags=tuple(split_cell(row["marc"])),
            takes=self.takes(),
            is_strict=is_strict,
            binds=constraint in _VALIDATED_CONSTRAINTS
            and (is_strict or _FREE_ENTRY_SOURCES.isdisjoint(sources)),
            is_warning=self.is_warning(),
        )

    def constraint(self) -> Constraint:
        """Parse the type of constraint. In DCTAP, a value with no type is the only value allowed."""
        if cell := self._row["valueConstraintType"]:
            return self._parse_choice("valueConstraintType", cell, _CONSTRAINTS, Constraint.NONE)
        return Constraint.PICKLIST if self._row["valueConstraint"] else Constraint.NONE

    def constraint_values(self, constraint: Constraint, *, is_text: bool) -> tuple[str, ...]:
        """Parse the valueConstraint cell: terms, texts, language tags, a number or a pattern."""
        cell = self._row["valueConstraint"]
        if not cell:
            if constraint in _CONSTRAINTS_WITH_VALUE:
                self.add_error(f"{constraint} needs a valueConstraint")
            return ()
        if constraint is Constraint.PATTERN:
            return (self._parse_pattern(cell),)
        if constraint is Constraint.PICKLIST and is_text:
            return tuple(_split_texts(cell)) if self._row["valueConstraintType"] else (cell,)
        if constraint in LIST_CONSTRAINTS:
            return tuple(self.iri("valueConstraint", word) for word in split_cell(cell))
        if constraint is Constraint.LANGUAGE_TAG:
            return tuple(word.removeprefix("@").lower() for word in split_cell(cell))
        if constraint in _LENGTH_CONSTRAINTS and not re.fullmatch(r"[0-9]{1,9}", cell):
            self.add_error(f"{constraint} needs a whole number, not “{cell}”")
        if constraint in _RANGE_CONSTRAINTS and not re.fullmatch(NUMBER, cell):
            self.add_error(f"{constraint} needs a number such as 1450 or 0.5, not “{cell}”")
        return (cell,)

    def _parse_pattern(self, cell: str) -> str:
        expression = cell[1:-1] if re.fullmatch(r"/.+/", cell) else cell
        try:
            re.compile(expression)
        except (re.error, OverflowError, RecursionError) as error:
            self.add_error(f"the pattern is not a regular expression ({error})")
        return expression

    def _parse_statements(self, column: str) -> tuple[Statement, ...]:
        return tuple(
            (self.iri(column, each), self.iri(column, iri))
            for each, iri in parse_statements(self._row[column])
        )

    def _parse_choice(self, column: str, word: str, known: Mapping[str, T], otherwise: T) -> T:
        for name, meaning in known.items():
            if fold_keyword(name) == fold_keyword(word):
                return meaning
        self.add_error(f"{column} is “{word}”; write one of {', '.join(known)}")
        return otherwise


def _split_texts(cell: str) -> list[str]:
    """Split a list of texts. DCTAP leaves the separator open, so the least ambiguous one present is used."""
    separator = next((each for each in "\n|;," if each in cell), None)
    return [text.strip() for text in cell.split(separator) if text.strip()]
