"""Reading a library's own mapping sheets, in the University of Washington's layout."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from catalog.description.files.archives import is_hidden
from catalog.description.files.decoder import UnreadableError
from catalog.description.files.spreadsheets import Worksheet, read_worksheets
from catalog.description.iris import is_iri
from vocab import rda_prefixes
from vocab.namespaces import expand

from .elements import RdaEntity, find_element
from .mapping import MappingProblem, MappingRow, RdaMapping

SUFFIXES = frozenset({".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods"})

_ELEMENT_HEADING = re.compile(r"(rda|property|element|rdaproperty|rdaelement)?(iri|uri)")
_RULE_HEADING = re.compile(r"(mapping)?kiegel(syntax|mapping|rule)?")
_NO_HEADER = "it has no header row with “RDA IRI” and “Kiegel syntax”"
_OFFICE_LOCK = "~$"


@dataclass(frozen=True, slots=True)
class _Columns:
    """The indexes of the element and rule columns."""

    element: int
    rule: int


def read_sheets(files: Iterable[tuple[str, bytes]]) -> RdaMapping:
    """Build a mapping from pairs of file name and content.

    An unreadable file is listed in the mapping's `faults`. Raises `UnreadableError` if no file has a rule.
    """
    rows: list[MappingRow] = []
    faults: list[MappingProblem] = []
    for name, data in files:
        try:
            if not (found := read_worksheets(name, data, _find_columns)):
                raise UnreadableError(_NO_HEADER if data.strip() else "it is empty")
        except UnreadableError as error:
            faults.append(MappingProblem(MappingRow("", "", name), str(error)))
            continue
        for sheet in found:
            written = list(_read_rows(sheet))
            entity = _infer_entity(sheet.name, written)
            for row in written:
                if is_iri(row.element) and "/" in row.element:
                    rows.append(replace(row, entity=entity))
                else:
                    cause = f"“{row.element}” is not an IRI" if row.element else "the row has no IRI"
                    faults.append(MappingProblem(row, cause))
    if not rows:
        causes = [f"{fault.row.source}: {fault.cause}" for fault in faults]
        raise UnreadableError("; ".join(causes[:5]) or "the sheets hold no rules")
    return RdaMapping.of(rows, faults)


def load_sheet_files(path: Path) -> list[tuple[str, bytes]]:
    """Return the name and content of one file, or of each spreadsheet in a folder."""
    try:
        if not path.is_dir():
            return [(path.name, path.read_bytes())]
        names = sorted(each.relative_to(path) for each in path.rglob("*") if each.is_file())
        found = [(str(name), (path / name).read_bytes()) for name in names if _is_sheet(name)]
    except OSError as error:
        raise UnreadableError(f"it cannot be read ({error.strerror})") from None
    if not found:
        raise UnreadableError("the folder holds no CSV or xlsx files")
    return found


def _is_sheet(name: PurePath) -> bool:
    return name.suffix.lower() in SUFFIXES and not is_hidden(name) and not name.name.startswith(_OFFICE_LOCK)


def _find_columns(cells: list[str]) -> _Columns | None:
    """Return the columns that these cells name, or None if they are not a header row."""
    headings = [re.sub(r"[\W_]", "", cell.casefold()) for cell in cells]
    found = [
        next((number for number, heading in enumerate(headings) if pattern.fullmatch(heading)), -1)
        for pattern in (_ELEMENT_HEADING, _RULE_HEADING)
    ]
    return None if -1 in found else _Columns(*found)


def _read_rows(sheet: Worksheet) -> Iterator[MappingRow]:
    """Yield the rows that have a rule. A header may recur, where sheets were pasted together."""
    columns = None
    for number, cells in enumerate(sheet.rows, start=1):
        if header := _find_columns(cells):
            columns = header
        elif columns and (text := _cell(cells, columns.rule)).strip():
            name = _cell(cells, columns.element).strip().removeprefix("<").removesuffix(">")
            yield MappingRow(rda_prefixes.expand(name) or expand(name), text, sheet.name, number)


def _cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def _infer_entity(name: str, rows: list[MappingRow]) -> RdaEntity | None:
    """Return the entity of a sheet's elements or, if all are local, the last that its name mentions."""
    entities = Counter(known.entity for row in rows if (known := find_element(row.element)) and known.entity)
    if entities:
        entity, count = entities.most_common(1)[0]
        return entity if count >= 0.9 * entities.total() else None
    named = re.findall(rf"(?<![a-z])({'|'.join(RdaEntity)})s?(?![a-z])", name.casefold())
    return RdaEntity(named[-1]) if named else None
