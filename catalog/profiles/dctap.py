"""Reading a profile from a DCTAP table."""

import csv
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from importlib.resources import files

from .cells import Cells, Fault, FaultyTableError, Row, RowReader, numbered
from .fields import Field, Profile, Shape
from .inference import completed
from .table_checks import flaws


@cache
def standard() -> Profile:
    """Return the built-in profile."""
    return read(table("standard.tsv"))


def table(name: str) -> Iterator[Cells]:
    """Return the rows of a TSV file in ``tables/``."""
    text = (files(__package__) / "tables" / name).read_text(encoding="utf-8")
    return csv.DictReader(text.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE, restval="")


def read(rows: Iterable[Cells]) -> Profile:
    """Parse a complete table, which fills in Pressmark's own columns and omits no shape."""
    errors: list[Fault] = []
    fields = [RowReader(row, errors).field() for row in numbered(rows)]
    if errors:
        raise FaultyTableError(errors)
    return _build_profile(fields)


def read_any(rows: list[Row], sources: Collection[str] | None = None) -> Profile:
    """Parse and check any DCTAP table. What it omits is inferred, or taken from the built-in profile.

    `sources` are the names that the lookup column may use.
    """
    errors: list[Fault] = []
    whole = completed(rows, list(table("standard.tsv")), errors)
    placed = [(row.place, RowReader(row, errors).field()) for row in whole]
    profile = _build_profile(field for _, field in placed)
    unparsed = {error.place for error in errors}
    errors += [error for error in flaws(placed, profile, sources) if error.place not in unparsed]
    if errors:
        order = {row.place: number for number, row in enumerate(rows)}
        raise FaultyTableError(sorted(errors, key=lambda error: order.get(error.place, len(order))))
    return profile


def _build_profile(fields: Iterable[Field]) -> Profile:
    by_shape = defaultdict(list)
    for field in fields:
        by_shape[field.shape_of].append(field)
    return Profile({shape_id: Shape(shape_id, tuple(each)) for shape_id, each in by_shape.items()})
