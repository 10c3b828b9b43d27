"""Reading a profile from a DCTAP table."""

import csv
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from importlib.resources import files

from .cells import Cells, DctapRow, InvalidTableError, RowParser, TableError, number_rows
from .fields import Field, Profile, Shape
from .inference import complete_rows
from .table_checks import find_table_errors


@cache
def standard_profile() -> Profile:
    """Return the built-in profile."""
    return parse_complete_profile(read_built_in_table("standard.tsv"))


def read_built_in_table(name: str) -> Iterator[Cells]:
    """Return the rows of a TSV file in ``tables/``."""
    text = (files(__package__) / "tables" / name).read_text(encoding="utf-8")
    return csv.DictReader(text.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE, restval="")


def parse_complete_profile(rows: Iterable[Cells]) -> Profile:
    """Parse a complete table, which fills in Pressmark's own columns and omits no shape."""
    errors: list[TableError] = []
    fields = [RowParser(row, errors).field() for row in number_rows(rows)]
    if errors:
        raise InvalidTableError(errors)
    return _build_profile(fields)


def parse_profile(rows: list[DctapRow], sources: Collection[str] | None = None) -> Profile:
    """Parse and check any DCTAP table. What it omits is inferred, or taken from the built-in profile.

    `sources` are the names that the lookup column may use.
    """
    errors: list[TableError] = []
    whole = complete_rows(rows, list(read_built_in_table("standard.tsv")), errors)
    placed = [(row.place, RowParser(row, errors).field()) for row in whole]
    profile = _build_profile(field for _, field in placed)
    unparsed = {error.place for error in errors}
    errors += [error for error in find_table_errors(placed, profile, sources) if error.place not in unparsed]
    if errors:
        order = {row.place: number for number, row in enumerate(rows)}
        raise InvalidTableError(sorted(errors, key=lambda error: order.get(error.place, len(order))))
    return profile


def _build_profile(fields: Iterable[Field]) -> Profile:
    by_shape = defaultdict(list)
    for field in fields:
        by_shape[field.shape_of].append(field)
    return Profile({shape_id: Shape(shape_id, tuple(each)) for shape_id, each in by_shape.items()})
