"""Counting records. Counting stops at a limit, past which Postgres's statistics give an estimate."""

import json
from collections.abc import Iterable
from dataclasses import dataclass

from catalog.models.derived import Heading
from catalog.models.search_terms import HeadingList

from .sql_queries import fetch_rows

_MAX_COUNTED = 20_000
# ORDER BY keeps each count on the primary key's index. Without it, Postgres may scan the table for a list.
_COUNTS_SQL = """
    SELECT (
        SELECT count(*)
        FROM (SELECT FROM catalog_heading WHERE filed = list ORDER BY key LIMIT %(limit)s) AS few
    ) FROM unnest(%(lists)s::text[]) AS list
"""


@dataclass(frozen=True, slots=True)
class RecordCount:
    """A number of records, exact or estimated."""

    count: int
    is_exact: bool = True

    @classmethod
    def total(cls, sizes: Iterable["RecordCount"]) -> "RecordCount":
        sizes = list(sizes)
        count = sum(each.count for each in sizes)
        return cls(count) if all(each.is_exact for each in sizes) else cls.about(count)

    @classmethod
    def about(cls, count: int) -> "RecordCount":
        """Return an estimate, rounded to two significant figures."""
        return cls(round(count, 2 - len(str(count))), is_exact=False)


def count_headings(lists: Iterable[HeadingList]) -> list[RecordCount]:
    """Return the number of headings in each of these lists."""
    names = [each.value for each in lists]
    counts = fetch_rows(_COUNTS_SQL, lists=names, limit=_MAX_COUNTED + 1)
    return [
        RecordCount(count) if count <= _MAX_COUNTED else RecordCount.about(max(count, _estimate(name)))
        for name, (count,) in zip(names, counts, strict=True)
    ]


def _estimate(filed: str) -> int:
    [plan] = json.loads(Heading.objects.filter(filed=filed).explain(format="json"))
    return int(plan["Plan"]["Plan Rows"])
