"""Reading the search index. However many records match, each statement stops at a fixed number of rows.

They are in SQL because they rest on recursive, lateral and materialised subqueries, which the ORM lacks.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.db import connection

from catalog.models.search_terms import KEY_END, Filed

from .query import NAMES, Query

_AFTER_ALL = "\U0010ffff"
_AFTER_KEY_END = chr(ord(KEY_END) + 1)
# The planner sees neither the words nor the limit. If it did, it would read the whole table in the hope of
# meeting common words early, which fails badly for words that are common but seldom together.
_MATCHES = (
    "WITH matches AS MATERIALIZED (SELECT {} FROM catalog_searchentry"
    " WHERE vector @@ (SELECT %(query)s::tsquery))"
)
# The index lists every match before it gives the first. If the table's first pages are dense with matches,
# reading on a little way is quicker, and gives the same rows. If that falls short, the index is asked.
_EARLY_OR_INDEXED = """, early AS MATERIALIZED (
        SELECT {} FROM (SELECT * FROM catalog_searchentry WHERE ctid < '(1500,0)' OFFSET 0) AS first_pages
        WHERE vector @@ %(query)s::tsquery AND (
            SELECT avg((vector @@ %(query)s::tsquery)::int) FROM catalog_searchentry WHERE ctid < '(12,0)'
        ) > %(most)s / 5000.0 + 0.05
        LIMIT %(most)s
    )
    SELECT * FROM early WHERE (SELECT count(*) FROM early) = %(most)s
    UNION ALL SELECT * FROM matches WHERE (SELECT count(*) FROM early) < %(most)s
"""
BY_NAME = 2
# The last argument weighs a word against the record's length, or the longest would always win.
_SCORE = (
    f"{BY_NAME} * (vector @@ %(names)s::tsquery)::int + (vector @@ %(in_order)s::tsquery)::int"
    " + ts_rank(vector, %(any_word)s::tsquery, 1)"
)


class Match(NamedTuple):
    record_id: str
    top_id: str
    facets: str
    score: float


class Span(NamedTuple):
    """A stretch of one list of headings, and the score that being in it earns."""

    filed: str
    first: str
    beyond: str
    score: float = 0

    @classmethod
    def as_written(cls, filed: Filed, key: str, score: float) -> "Span":
        return cls(filed.value, key, f"{key} ", score)

    @classmethod
    def alike(cls, filed: Filed, form: str, score: float = 0) -> "Span":
        return cls(filed.value, form + KEY_END, form + _AFTER_KEY_END, score)

    @classmethod
    def longer(cls, filed: Filed, form: str, score: float) -> "Span":
        """Those that go on with more words."""
        return cls(filed.value, f"{form} ", f"{form}!", score)


class Filing(NamedTuple):
    filed: str
    record_id: str
    text: str


def matches(tsquery: str, ranked_by: Query, most: int) -> list[Match]:
    """The first that the index gives, which are not the best. With no query, any entries."""
    score, values = _scoring(ranked_by)
    columns = f"record_id, top_id, facets, {score}"
    # Ids are random, so the first by id are a fair sample, and the same one each time.
    sample = f"SELECT {columns} FROM catalog_searchentry ORDER BY record_id"
    found = _MATCHES.format(columns) + _EARLY_OR_INDEXED.format(columns) if tsquery else sample
    return list(map(Match._make, rows(f"{found} LIMIT %(most)s", query=tsquery, most=most, **values)))


def sifted(tsquery: str, sieve: str, terms: str, *, among: int, most: int) -> list[Match]:
    """Of the first few matches, those that also match the sieve and use these terms, best first."""
    passes = "vector @@ %(sieve)s::tsquery AND terms @> %(terms)s::bigint[]"
    columns = f"record_id, top_id, {passes} AS passes, ts_rank(vector, %(sieve)s::tsquery) AS score"
    statement = (
        f"{_MATCHES.format(columns)} SELECT record_id, top_id, '', score"
        " FROM (TABLE matches LIMIT %(among)s) AS few"
        " WHERE passes ORDER BY score DESC, record_id LIMIT %(most)s"
    )
    found = rows(statement, query=tsquery, sieve=sieve, terms=terms, among=among, most=most)
    return list(map(Match._make, found))


def _scoring(query: Query) -> tuple[str, dict[str, str]]:
    if not query.clauses:
        return "0", {}
    return _SCORE, {"names": query.tsquery(NAMES), "in_order": query.in_order(), "any_word": query.any_word()}


def headed(spans: Sequence[Span], tsquery: str, most: int) -> list[Match]:
    """The records with the first few headings of each span, if they match. Shorter headings score more."""
    statement = f"""
        SELECT record_id, top_id, facets, score + 1::float / (1 + length(key))
        FROM unnest(%(filed)s::text[], %(first)s::text[], %(beyond)s::text[], %(score)s::float[])
            AS span (list, first, beyond, score),
        LATERAL (
            SELECT record_id AS id, key FROM catalog_heading
            WHERE filed = list AND key >= first AND key < beyond ORDER BY key, record_id LIMIT %(most)s
        ) AS heading,
        LATERAL (SELECT * FROM catalog_searchentry WHERE record_id = id OFFSET 0) AS entry
        {"WHERE vector @@ %(query)s::tsquery" if tsquery else ""}
    """
    if not spans:
        return []
    filed, first, beyond, scores = map(list, zip(*spans, strict=True))
    found = rows(statement, filed=filed, first=first, beyond=beyond, score=scores, query=tsquery, most=most)
    return list(map(Match._make, found))


def starting_with(lists: Iterable[Filed], form: str, most: int, *, distinct: bool = False) -> list[Filing]:
    """The first few headings of each list that begin so, in filing order.

    To be `distinct`, each is sought afresh, which leaps over all the records that share the last.
    """
    next_one = """LATERAL (
        SELECT key, record_id, text FROM catalog_heading
        WHERE filed = list AND key {} AND key < %(beyond)s ORDER BY key, record_id LIMIT {}
    ) AS heading"""
    statement = f"""
        WITH RECURSIVE found AS (
            SELECT list, heading.*, 1 AS place
            FROM unnest(%(lists)s::text[]) AS list,
                {next_one.format(">= %(form)s", 1 if distinct else "%(most)s")}
            UNION ALL
            SELECT list, heading.*, place + 1 FROM found, {next_one.format("> found.key", 1)}
            WHERE %(distinct)s AND place < %(most)s
        )
        SELECT list, record_id, text FROM found ORDER BY key, list, record_id
    """
    names = [each.value for each in lists]
    found = rows(statement, lists=names, form=form, beyond=form + _AFTER_ALL, most=most, distinct=distinct)
    return list(map(Filing._make, found))


def in_filing_order(lists: Iterable[Filed], start: int, stop: int) -> list[str]:
    statement = """
        SELECT record_id FROM unnest(%(lists)s::text[]) AS list, LATERAL (
            SELECT key, record_id FROM catalog_heading
            WHERE filed = list ORDER BY key, record_id LIMIT %(stop)s
        ) AS heading ORDER BY key, record_id LIMIT %(stop)s - %(start)s OFFSET %(start)s
    """
    return [each for (each,) in rows(statement, lists=[each.value for each in lists], start=start, stop=stop)]


def rows(statement: str, **values: object) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(statement, values)  # type: ignore[arg-type]  # psycopg takes lists too.
        return list(cursor.fetchall())
