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
    return read(table("standard.tsv"))


def table(name: str) -> Iterator[Cells]:
    text = (files(__package__) / "tables" / name).read_text(encoding="utf-8")
    return csv.DictReader(text.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE, restval="")


def read(rows: Iterable[Cells]) -> Profile:
    """A table that fills in Pressmark's own columns, and leaves out no shape."""
    faults: list[Fault] = []
    fields = [RowReader(row, faults).field() for row in numbered(rows)]
    if faults:
        raise FaultyTableError(faults)
    return _profile(fields)


def read_any(rows: list[Row], sources: Collection[str] | None = None) -> Profile:
    """Any DCTAP table. What it leaves unsaid is worked out, or taken from the built-in profile.

    `sources` are the names that the lookup column may use.
    """
    faults: list[Fault] = []
    whole = completed(rows, list(table("standard.tsv")), faults)
    placed = [(row.place, RowReader(row, faults).field()) for row in whole]
    profile = _profile(field for _, field in placed)
    misread = {fault.place for fault in faults}
    faults += [fault for fault in flaws(placed, profile, sources) if fault.place not in misread]
    if faults:
        order = {row.place: number for number, row in enumerate(rows)}
        raise FaultyTableError(sorted(faults, key=lambda fault: order.get(fault.place, len(order))))
    return profile


def _profile(fields: Iterable[Field]) -> Profile:
    by_shape = defaultdict(list)
    for field in fields:
        by_shape[field.shape_of].append(field)
    return Profile({shape_id: Shape(shape_id, tuple(each)) for shape_id, each in by_shape.items()})
