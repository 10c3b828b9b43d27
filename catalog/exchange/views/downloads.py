"""Responses that the browser saves as files."""

import csv
import io
from collections.abc import Iterable
from itertools import chain

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

_FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r")


def attachment_headers(name: str) -> dict[str, str | None]:
    return {"Content-Disposition": content_disposition_header(as_attachment=True, filename=name)}


def csv_response(rows: Iterable[list[str]], name: str) -> StreamingHttpResponse:
    """Stream rows as a CSV download with this file name."""
    # Without the byte-order mark, Excel would not take it for UTF-8.
    lines = chain(["\ufeff"], map(_format_row, rows))
    return StreamingHttpResponse(
        lines, content_type="text/csv; charset=utf-8", headers=attachment_headers(name)
    )


def _format_row(cells: list[str]) -> str:
    """Format one CSV line. A cell such as “=SUM(…)” is marked as text, so that no spreadsheet runs it."""
    line = io.StringIO()
    csv.writer(line).writerow(f"'{cell}" if cell.startswith(_FORMULA_MARKS) else cell for cell in cells)
    return line.getvalue()
