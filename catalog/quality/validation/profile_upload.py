"""Parsing and validation of a library's profile tables, using this site's prefixes and lookup sources."""

from collections.abc import Iterable

from catalog.editor.lookup_sources import SOURCES
from catalog.models.profiles import ProfileUse
from catalog.profiles import bibframe_requirements, dctap, dctap_files
from catalog.profiles.cells import Cells, DctapRow, InvalidTableError, TableError, number_rows
from vocab.models import CachedVocabulary
from vocab.namespaces import LOCAL, LOCAL_PREFIX

FIRST_ROW = 2
"""Rows are numbered as in a spreadsheet, below its header."""


def parse_upload(
    files: Iterable[tuple[str, bytes]], use: ProfileUse | None
) -> tuple[list[Cells], ProfileUse]:
    """Parse and validate uploaded tables, and return their rows and their use.

    With no `use`, a table that has target classes and no widgets is taken to validate BIBFRAME.
    """
    faults: list[TableError] = []
    rows = dctap_files.read_rows(files, _prefixes(), faults)
    if use is None:
        is_targeted = any(row["target"] for row in rows) and not any(row["widget"] for row in rows)
        use = ProfileUse.BIBFRAME if is_targeted else ProfileUse.FORM
    try:
        _validate(rows, use)
    except InvalidTableError as error:
        faults += error.faults
    if faults:
        raise InvalidTableError(faults)
    return [row.cells for row in rows], use


def clean_table(table: list[Cells], use: ProfileUse) -> list[Cells]:
    """Expand the prefixes of an edited table and validate it, and return its rows."""
    prefixes = _prefixes()
    rows = [dctap_files.expand_prefixes(row, prefixes) for row in number_rows(table)]
    _validate(rows, use)
    return [row.cells for row in rows]


def get_built_in_table() -> list[Cells]:
    return list(dctap.read_built_in_table("standard.tsv"))


def _validate(rows: list[DctapRow], use: ProfileUse) -> None:
    if use is ProfileUse.FORM:
        dctap.parse_profile(rows, list(SOURCES))
    else:
        bibframe_requirements.parse_requirements(rows)


def _prefixes() -> dict[str, str]:
    return dict(CachedVocabulary.objects.values_list("prefix", "namespace")) | {LOCAL_PREFIX: str(LOCAL)}
