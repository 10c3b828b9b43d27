"""Reading tables of terms: the RDA Registry's CSV, or any with a column of IRIs and one of labels."""

import csv
import io
import re
from dataclasses import dataclass
from itertools import islice

from rdflib import Graph

from catalog.description.files.decoder import UnreadableError
from vocab import rda_prefixes
from vocab.loading.properties import REGISTRY
from vocab.namespaces import OWL, RDF, RDFS, SKOS, expand

from .graph_builder import GraphBuilder

_DELIMITERS = ",;\t|"
_MAX_HEADER_LINE = 20
_MAX_HEADING_LENGTH = 100
# As in `*label_en` and `description[0]_zh-Hans-CN`.
_HEADING = re.compile(r"\*?\s*(?P<name>.*?)(\[\d+\])?(_(?P<language>[a-z]{2}(?:[-_][a-z0-9]+)*))?", re.DOTALL)
_IRI_COLUMN = "uri"
_TEXT_COLUMNS = {
    "label": RDFS.label,
    "preferredlabel": SKOS.prefLabel,
    "preflabel": SKOS.prefLabel,
    "description": SKOS.definition,
    "definition": SKOS.definition,
    "code": SKOS.notation,
    "notation": SKOS.notation,
    "status": REGISTRY.status,
}
_LINK_COLUMNS = {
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
class TermColumn:
    name: str
    language: str


@dataclass(frozen=True, slots=True)
class TermTableHeader:
    line: int
    delimiter: str
    columns: tuple[TermColumn, ...]


def find_header(text: str) -> TermTableHeader | None:
    """Return the row that names the columns, or None if the text is not a table of terms."""
    for number, line in enumerate(islice(_lines(text[:100_000]), _MAX_HEADER_LINE), start=1):
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            columns = tuple(map(_parse_heading, cells))
            names = {column.name for column in columns}
            if _IRI_COLUMN in names and {RDFS.label, SKOS.prefLabel} & set(map(_TEXT_COLUMNS.get, names)):
                return TermTableHeader(number, delimiter, columns)
    return None


def read_table(text: str, header: TermTableHeader) -> Graph:
    """Return the statements that the rows below the header make."""
    builder = GraphBuilder()
    builder.add_prefixes(rda_prefixes.PREFIXES)
    lines = islice(_lines(text), header.line, None)
    rows = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    line = header.line + 1
    try:
        for row in rows:
            if any(cell.strip() for cell in row) and tuple(map(_parse_heading, row)) != header.columns:
                _read_row(row, header, builder)
            line = header.line + rows.line_num + 1
    except csv.Error as error:
        raise UnreadableError(f"line {line}: the row’s quotation marks do not pair up ({error})") from None
    except UnreadableError as error:
        raise UnreadableError(f"line {line}: {error}") from None
    return builder.graph


def _lines(text: str) -> io.StringIO:
    return io.StringIO(text, newline=None)


def _parse_heading(heading: str) -> TermColumn:
    match = _HEADING.fullmatch(heading.strip()[:_MAX_HEADING_LENGTH].lower())
    assert match, "every part of the pattern is optional"
    name = re.sub(r"[\W_]", "", match["name"])
    return TermColumn(_IRI_COLUMN if name == "iri" else name, (match["language"] or "").replace("_", "-"))


def _read_row(row: list[str], header: TermTableHeader, builder: GraphBuilder) -> None:
    if any(cell.strip() for cell in row[len(header.columns) :]):
        raise UnreadableError(f"the row has {len(row)} cells, and the header has {len(header.columns)}")
    cells = [
        (column, cell.strip()) for column, cell in zip(header.columns, row, strict=False) if cell.strip()
    ]
    named = {column.name: cell for column, cell in cells}
    if _IRI_COLUMN not in named:
        raise UnreadableError("the row has no IRI")
    iri = _expand_iri(named[_IRI_COLUMN])
    if (type_name := named.get("type", "").lower()) not in _TYPES:
        raise UnreadableError(f"the type “{named['type']}” is not class, property or concept")
    builder.add_link(iri, RDF.type, _TYPES[type_name])
    for column, cell in cells:
        if column.name in _TEXT_COLUMNS:
            builder.add_text(iri, _TEXT_COLUMNS[column.name], cell, column.language)
        elif column.name in _LINK_COLUMNS:
            builder.add_link(iri, _LINK_COLUMNS[column.name], _expand_iri(cell))


def _expand_iri(name: str) -> str:
    iri = rda_prefixes.expand(name) or expand(name)
    if not _WHOLE_IRI.fullmatch(iri):
        raise UnreadableError(f"“{name}” is not an IRI, nor a name with a known prefix; write the IRI whole")
    return iri
