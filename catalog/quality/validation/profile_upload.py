"""Parsing and validation of a library's profile tables, using this site's prefixes and lookup sources."""

from collections.abc import Iterable

from catalog.editor.lookup_sources import SOURCES
from catalog.models.profiles import Use
from catalog.profiles import bibframe_requirements, dctap, dctap_files
from catalog.profiles.cells import Cells, Fault, FaultyTableError, Row, numbered
from vocab.models import CachedVocabulary
from vocab.namespaces import LOCAL, LOCAL_PREFIX

FIRST_ROW = 2
"""Rows are numbered as in a spreadsheet, below its header."""


def uploaded(files: Iterable[tuple[str, bytes]], use: Use | None) -> tuple[list[Cells], Use]:
    """Parse and validate uploaded tables, and return their rows and their use.

    With no `use`, a table that has target classes and no widgets is taken to validate BIBFRAME.
    """
    faults: list[Fault] = []
    rows = dctap_files.read(files, _prefixes(), faults)
    if use is None:
        is_targeted = any(row["target"] for row in rows) and not any(row["widget"] for row in rows)
        use = Use.BIBFRAME if is_targeted else Use.FORM
    try:
        _validate(rows, use)
    except FaultyTableError as error:
        faults += error.faults
    if faults:
        raise FaultyTableError(faults)
    return [row.cells for row in rows], use


def edited(table: list[Cells], use: Use) -> list[Cells]:
    """Expand the prefixes of an edited table and validate it, and return its rows."""
    prefixes = _prefixes()
    rows = [dctap_files.written_out(row, prefixes) for row in numbered(table)]
    _validate(rows, use)
    return [row.cells for row in rows]


def built_in() -> list[Cells]:
    return list(dctap.table("standard.tsv"))


def _validate(rows: list[Row], use: Use) -> None:
    if use is Use.FORM:
        dctap.read_any(rows, list(SOURCES))
    else:
        bibframe_requirements.read(rows)


def _prefixes() -> dict[str, str]:
    return dict(CachedVocabulary.objects.values_list("prefix", "namespace")) | {LOCAL_PREFIX: str(LOCAL)}
