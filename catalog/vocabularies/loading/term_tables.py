"""Tables of terms: the RDA Registry's CSV, or any with a column of IRIs and one of labels."""

import csv
import io
import re
from dataclasses import dataclass
from itertools import islice

from catalog.description.files.decoder import UnreadableError
from vocab import rda_prefixes
from vocab.loading.properties import REGISTRY
from vocab.loading.statements import Statements
from vocab.namespaces import OWL, RDF, RDFS, SKOS, expand

_DELIMITERS = ",;\t|"
_LINES_ABOVE_HEADER = 20
_LONGEST_HEADING = 100
# As in `*label_en` and `description[0]_zh-Hans-CN`.
_HEADING = re.compile(r"\*?\s*(?P<name>.*?)(\[\d+\])?(_(?P<language>[a-z]{2}(?:[-_][a-z0-9]+)*))?", re.DOTALL)
_IRI = "uri"
_TEXTS = {
    "label": RDFS.label,
    "preferredlabel": SKOS.prefLabel,
    "preflabel": SKOS.prefLabel,
    "description": SKOS.definition,
    "definition": SKOS.definition,
    "code": SKOS.notation,
    "notation": SKOS.notation,
    "status": REGISTRY.status,
}
_LINKS = {
    "subclassof": RDFS.subClassOf,
    "subpropertyof": RDFS.subPropertyOf,
    "broader": SKOS.broader,
    "domain": RDFS.domain,
    "range": RDFS.range,
    "inverseof": OWL.inverseOf,
    "sameas": OWL.sameAs,
}
_TYPES = {
    "class": OWL.Class,
    "subclass": OWL.Class,
    "property": RDF.Property,
    "subproperty": RDF.Property,
    "concept": SKOS.Concept,
    "": SKOS.Concept,
}
_WHOLE_IRI = re.compile(r"[a-z][a-z0-9+.-]*://\S+|(urn|info|tag|ark):\S+", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Column:
    name: str
    language: str


@dataclass(frozen=True, slots=True)
class Header:
    line: int
    delimiter: str
    columns: tuple[Column, ...]


def find_header(text: str) -> Header | None:
    """The row that names the columns, if the text is a table of terms."""
    for number, line in enumerate(islice(_lines(text[:100_000]), _LINES_ABOVE_HEADER), start=1):
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            columns = tuple(map(_column, cells))
            names = {column.name for column in columns}
            if _IRI in names and {RDFS.label, SKOS.prefLabel} & set(map(_TEXTS.get, names)):
                return Header(number, delimiter, columns)
    return None


def read(text: str, header: Header) -> Statements:
    statements = Statements(prefixes=dict(rda_prefixes.PREFIXES))
    lines = islice(_lines(text), header.line, None)
    rows = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    line = header.line + 1
    try:
        for row in rows:
            if any(cell.strip() for cell in row) and tuple(map(_column, row)) != header.columns:
                _read_row(row, header, statements)
            line = header.line + rows.line_num + 1
    except csv.Error as error:
        raise UnreadableError(f"line {line}: the row’s quotation marks do not pair up ({error})") from None
    except UnreadableError as error:
        raise UnreadableError(f"line {line}: {error}") from None
    return statements


def _lines(text: str) -> io.StringIO:
    return io.StringIO(text, newline=None)


def _column(heading: str) -> Column:
    match = _HEADING.fullmatch(heading.strip()[:_LONGEST_HEADING].lower())
    assert match, "every part of the pattern is optional"
    name = re.sub(r"[\W_]", "", match["name"])
    return Column(_IRI if name == "iri" else name, (match["language"] or "").replace("_", "-"))


def _read_row(row: list[str], header: Header, statements: Statements) -> None:
    if any(cell.strip() for cell in row[len(header.columns) :]):
        raise UnreadableError(f"the row has {len(row)} cells, and the header has {len(header.columns)}")
    cells = [
        (column, cell.strip()) for column, cell in zip(header.columns, row, strict=False) if cell.strip()
    ]
    named = {column.name: cell for column, cell in cells}
    if _IRI not in named:
        raise UnreadableError("the row has no IRI")
    iri = _expanded(named[_IRI])
    if (sort := named.get("type", "").lower()) not in _TYPES:
        raise UnreadableError(f"the type “{named['type']}” is not class, property or concept")
    statements.link(iri, RDF.type, _TYPES[sort])
    for column, cell in cells:
        if column.name in _TEXTS:
            statements.say(iri, _TEXTS[column.name], cell, column.language)
        elif column.name in _LINKS:
            statements.link(iri, _LINKS[column.name], _expanded(cell))


def _expanded(name: str) -> str:
    iri = rda_prefixes.expand(name) or expand(name)
    if not _WHOLE_IRI.fullmatch(iri):
        raise UnreadableError(f"“{name}” is not an IRI, nor a name with a known prefix; write the IRI whole")
    return iri
