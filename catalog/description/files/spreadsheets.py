"""Reading the cells of CSV files and xlsx workbooks, with limits on their size."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from .archives import COMPRESSION_METHODS, is_zip
from .decoder import (
    DecompressionBombError,
    TooLargeError,
    UnreadableError,
    decode_or_detect,
    decompress,
    max_expanded_size,
)

MAX_SPREADSHEET_BYTES = 32 * 1024 * 1024
MAX_CELLS = 2_000_000
"""An empty row counts as one, and some programs write all of a sheet's million."""

_DELIMITERS = ",;\t|"
_MAX_COLUMNS = 200
# Excel writes a carriage return within a cell like this.
_ESCAPED_RETURN = re.compile(r"_x000D_\n?|\r\n?")
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True, slots=True)
class Worksheet:
    """The rows of one sheet or CSV file, with a name to use in messages."""

    name: str
    rows: list[list[str]]


@dataclass(slots=True)
class _SizeBudget:
    """The cells and characters that may still be read.

    File size does not bound them: a workbook stores a repeated text once, and omits empty rows.
    """

    cells: int
    characters: int

    def consume(self, rows: Iterable[list[str]]) -> Iterator[list[str]]:
        """Yield the rows, counting each against the budget."""
        for row in rows:
            self.cells -= len(row) or 1
            self.characters -= sum(map(len, row))
            if self.cells < 0:
                raise UnreadableError(f"it has more than {MAX_CELLS:,} cells and empty rows")
            if self.characters < 0:
                raise TooLargeError(MAX_SPREADSHEET_BYTES)
            yield row


def read_worksheets(name: str, data: bytes, is_header: Callable[[list[str]], object]) -> list[Worksheet]:
    """Return the sheets that have a header row. A text file's delimiter is the first that yields one."""
    if data.startswith(_XLS_SIGNATURE):
        raise UnreadableError("it is an .xls workbook, or has a password; save it as .xlsx or CSV")
    if is_zip(data):
        return [grid for grid in _read_workbook(name, data) if any(map(is_header, grid.rows))]
    text, _ = decode_or_detect(decompress(data, MAX_SPREADSHEET_BYTES))
    for delimiter in _DELIMITERS:
        lines = io.StringIO(text[:20_000], newline=None)
        if any(map(is_header, csv.reader(lines, delimiter=delimiter, skipinitialspace=True))):
            return [
                Worksheet(
                    name,
                    list(
                        _SizeBudget(MAX_CELLS, MAX_SPREADSHEET_BYTES).consume(_read_csv_rows(text, delimiter))
                    ),
                )
            ]
    return []


def _read_csv_rows(text: str, delimiter: str) -> Iterator[list[str]]:
    # Spaces after a closing quotation mark are harmless, and the strict reader would stop at them.
    padded = re.compile(rf'(?<!")((?:"")*") +(?={re.escape(delimiter)}"|$)', re.MULTILINE)
    lines = io.StringIO(padded.sub(r"\1", io.StringIO(text, newline=None).read()))
    rows, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True), 1
    try:
        for row in rows:
            yield row
            line = rows.line_num + 1
    except csv.Error as error:
        raise UnreadableError(f"line {line}: the row’s quotation marks do not pair up ({error})") from None


def _read_workbook(name: str, data: bytes) -> list[Worksheet]:
    from openpyxl import load_workbook  # noqa: PLC0415 - slow to load, and most commands read no workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
        is_plain = all(entry.compress_type in COMPRESSION_METHODS for entry in entries)
        if not (is_plain and any(entry.filename == "[Content_Types].xml" for entry in entries)):
            raise UnreadableError("it is not an .xlsx workbook; unpack it, or save it as .xlsx or CSV")
        if (size := sum(entry.file_size for entry in entries)) > max_expanded_size(len(data)):
            raise DecompressionBombError
        if size > MAX_SPREADSHEET_BYTES:
            raise TooLargeError(MAX_SPREADSHEET_BYTES)
        with warnings.catch_warnings(action="ignore"):
            found, budget = [], _SizeBudget(MAX_CELLS, MAX_SPREADSHEET_BYTES)
            for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                # Some programs declare a size that leaves rows out.
                sheet.reset_dimensions()
                rows = sheet.iter_rows(max_col=_MAX_COLUMNS, values_only=True)
                lines = [
                    [_ESCAPED_RETURN.sub("\n", cell) for cell in row]
                    for row in budget.consume(map(_row_as_text, rows))
                ]
                found.append(Worksheet(f"{name}, sheet “{sheet.title}”", lines))
            return found
    except UnreadableError:
        raise
    except Exception as error:  # noqa: BLE001 - openpyxl lets through whatever its ZIP and XML readers raise
        raise UnreadableError(f"it is a damaged workbook, or not a workbook ({error})") from None


def _row_as_text(row: Sequence[object]) -> list[str]:
    if row.count(None) == len(row):
        return []
    cells = ["" if cell is None else str(cell) for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells
