"""Reading and writing DCTAP tables as TSV, CSV or xlsx files."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping

from catalog.description.files.decoder import UnreadableError
from catalog.description.files.spreadsheets import Worksheet, read_worksheets
from catalog.description.text import clean_text
from vocab.namespaces import DCTERMS, PREFIXES, SCHEMA, compact

from .cells import COLUMNS, NUMBER, Cells, DctapRow, InvalidTableError, TableError, fold_keyword, parse_iri

MEDIA_TYPES = {
    "tsv": "text/tab-separated-values; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
MAX_ROWS = 3000

_HEADINGS = {fold_keyword(column): column for column in COLUMNS} | {"targetclass": "target"}
_IRI_COLUMNS = ("target", "propertyID", "valueDataType", "valueConstraint", "default", "match")
_CUSTOMARY_PREFIXES = {"dct": str(DCTERMS), "sdo": str(SCHEMA)}
_PREFIXED = re.compile(r"(?<![^\s,;|=])([\w.-]*):(?!//)")
# A spreadsheet would run these as formulas, so text files have an apostrophe before them.
_FORMULA = re.compile(rf"'*(?!{NUMBER}$)[=+@-]")


def read_rows(
    files: Iterable[tuple[str, bytes]], prefixes: Mapping[str, str], faults: list[TableError]
) -> list[DctapRow]:
    """Return the rows of all these files, any of which may be a table of prefixes.

    Errors in rows are added to `faults`. An unreadable file raises `InvalidTableError`.
    """
    found: list[Worksheet] = []
    unreadable = []
    for name, data in files:
        try:
            sheets = read_worksheets(name, data, lambda cells: _is_header(cells) or _is_prefix_header(cells))
        except UnreadableError as error:
            unreadable.append(TableError(name, str(error)))
            continue
        found += sheets
        if not sheets:
            unreadable.append(
                TableError(name, "no row names the columns; a DCTAP table has one called propertyID")
            )
    if unreadable:
        raise InvalidTableError(unreadable)
    tables = [grid for grid in found if any(map(_is_header, grid.rows))]
    declared = dict(pair for grid in found if grid not in tables for pair in _read_prefixes(grid))
    rows = [row for grid in tables for row in _read_rows(grid, faults, is_alone=len(tables) == 1)]
    if not 0 < len(rows) <= MAX_ROWS:
        raise InvalidTableError(
            [TableError("", f"A profile has from 1 to {MAX_ROWS:,} rows, and this has {len(rows):,}")]
        )
    return [expand_prefixes(row, {**prefixes, **declared}) for row in rows]


def expand_prefixes(row: DctapRow, prefixes: Mapping[str, str]) -> DctapRow:
    """Expand all prefixes but the built-in ones, so that the row does not depend on a table of prefixes."""
    known = {**_CUSTOMARY_PREFIXES, **prefixes}

    def namespace(found: re.Match[str]) -> str:
        base = known.get(found[1])
        return base if base and base != PREFIXES.get(found[1]) else found[0]

    is_text = (
        fold_keyword(row["valueConstraintType"]) == "pattern"
        or fold_keyword(row["valueNodeType"]) == "literal"
    )
    columns = (each for each in _IRI_COLUMNS if row[each] and not (is_text and each == "valueConstraint"))
    row = row.with_cells({column: _PREFIXED.sub(namespace, row[column]) for column in columns})
    return row.with_cells({"propertyID": compact(iri)}) if (iri := parse_iri(row["propertyID"])) else row


def serialise_table(table: list[Cells], suffix: str) -> bytes:
    """Serialise a table as TSV, CSV or xlsx, according to the suffix."""
    used = dict.fromkeys(column for cells in table for column, cell in cells.items() if cell)
    columns = [*COLUMNS, *(column for column in used if column not in COLUMNS)]
    lines = [columns, *([cells.get(column, "") for column in columns] for cells in table)]
    if suffix == "xlsx":
        return _write_workbook(lines)
    text = io.StringIO()
    guarded = ([f"'{cell}" if _FORMULA.match(cell) else cell for cell in line] for line in lines)
    csv.writer(text, delimiter="\t" if suffix == "tsv" else ",").writerows(guarded)
    # Without the byte-order mark, Excel reads a CSV file in the system's code page.
    return text.getvalue().encode("utf-8" if suffix == "tsv" else "utf-8-sig")


def _write_workbook(lines: list[list[str]]) -> bytes:
    from openpyxl import Workbook  # noqa: PLC0415 - slow to load, and most commands write no workbook

    book, file = Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Profile", "A2"
    for line in lines:
        sheet.append(line)
    for column in sheet.columns:
        for cell in column:
            cell.data_type, cell.number_format = "s", "@"
    book.save(file)
    return file.getvalue()


def _is_header(cells: list[str]) -> bool:
    return "propertyid" in map(fold_keyword, cells)


def _is_prefix_header(cells: list[str]) -> bool:
    return {"prefix", "namespace"} <= set(map(fold_keyword, cells))


def _read_prefixes(grid: Worksheet) -> Iterator[tuple[str, str]]:
    header = [fold_keyword(cell) for cell in next(filter(_is_prefix_header, grid.rows))]
    for line in grid.rows:
        cells = dict(zip(header, map(_clean_cell, line), strict=False))
        if namespace := parse_iri(cells.get("namespace", "")):
            yield cells.get("prefix", "").removesuffix(":"), namespace


def _read_rows(grid: Worksheet, faults: list[TableError], *, is_alone: bool) -> Iterator[DctapRow]:
    header: list[str] = []
    shape = {"shapeID": "default"}
    for number, line in enumerate(grid.rows, start=1):
        place = f"Row {number}" if is_alone else f"{grid.name}, row {number}"
        tidy = list(map(_clean_cell, line))
        if _is_header(tidy):
            header = [_HEADINGS.get(fold_keyword(cell), cell) for cell in tidy]
            twice = (column for column in COLUMNS if header.count(column) > 1)
            faults += [TableError(place, f"two columns are called {column}") for column in twice]
        elif header and any(tidy) and not (tidy[0].startswith("# ") and not any(tidy[1:])):
            if any(tidy[len(header) :]):
                faults.append(
                    TableError(place, f"it has {len(tidy)} cells, and the header has {len(header)}")
                )
            cells = {column: cell for column, cell in zip(header, tidy, strict=False) if column and cell}
            if cells.get("shapeID", shape["shapeID"]) != shape["shapeID"]:
                shape = {}
            shape |= {column: cells[column] for column in ("shapeID", "target") if column in cells}
            yield DctapRow(place, shape | cells)


def _clean_cell(cell: str) -> str:
    """Clean and strip a cell, and remove the apostrophe that guards a formula."""
    text = clean_text(cell).strip()
    return text.removeprefix("'") if _FORMULA.match(text) else text
