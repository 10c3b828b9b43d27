"""Queries on the search index. However many records match, each stops at a fixed number of rows.

They are in SQL because they rest on recursive, lateral and materialised subqueries, which the ORM lacks.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.db import connection

from catalog.models.search_terms import KEY_END, HeadingList

from .query_parser import NAME_FIELDS, ParsedQuery

_AFTER_ALL = "\U0010ffff"
_AFTER_KEY_END = chr(ord(KEY_END) + 1)
# The subquery hides the words from the planner, and MATERIALIZED hides the caller's LIMIT. If it saw them, it
# would scan the table in the hope of meeting common words early, and read all of it for words that are common
# but seldom together. Postgres still computes only as many rows of the CTE as the caller reads.
_MATCHES_SQL = (
    "WITH matches AS MATERIALIZED (SELECT {} FROM catalog_searchentry"
    " WHERE vector @@ (SELECT %(query)s::tsquery))"
)
# A GIN index collects every match before it returns the first, which is slow for a very common word. So if
# matches are dense in the table's first 12 pages, this scans at most its first 1,500, which gives the same
# rows sooner, and uses the index only if that finds too few. A range of ctid is a range of pages.
# OFFSET 0 keeps the text condition out of that scan, or Postgres could choose the GIN index for it after all.
# MATERIALIZED runs the scan once for its three uses.
_EARLY_OR_INDEXED_SQL = """, early AS MATERIALIZED (
        SELECT {} FROM (SELECT * FROM catalog_searchentry WHERE ctid < '(1500,0)' OFFSET 0) AS first_pages
        WHERE vector @@ %(query)s::tsquery AND (
            SELECT avg((vector @@ %(query)s::tsquery)::int) FROM catalog_searchentry WHERE ctid < '(12,0)'
        ) > %(limit)s / 5000.0 + 0.05
        LIMIT %(limit)s
    )
    SELECT * FROM early WHERE (SELECT count(*) FROM early) = %(limit)s
    UNION ALL SELECT * FROM matches WHERE (SELECT count(*) FROM early) < %(limit)s
"""
NAME_MATCH_SCORE = 2
# The last argument weighs a word against the record's length, or the longest would always win.
_SCORE_SQL = (
    f"{NAME_MATCH_SCORE} * (vector @@ %(names)s::tsquery)::int + (vector @@ %(in_order)s::tsquery)::int"
    " + ts_rank(vector, %(any_word)s::tsquery, 1)"
)


class IndexMatch(NamedTuple):
    """A matching search entry, with its score."""

    record_id: str
    top_id: str
    facets: str
    score: float


class HeadingRange(NamedTuple):
    """A range of keys in one list of headings, and the score that a heading in it earns."""

    filed: str
    first: str
    beyond: str
    score: float = 0

    @classmethod
    def as_written(cls, filed: HeadingList, key: str, score: float) -> "HeadingRange":
        """Return the range of the headings with exactly this text."""
        return cls(filed.value, key, f"{key} ", score)

    @classmethod
    def alike(cls, filed: HeadingList, form: str, score: float = 0) -> "HeadingRange":
        """Return the range of the headings with this filing form, whatever their case and punctuation."""
        return cls(filed.value, form + KEY_END, form + _AFTER_KEY_END, score)

    @classmethod
    def longer(cls, filed: HeadingList, form: str, score: float) -> "HeadingRange":
        """Return the range of the headings that begin with this filing form and have more words."""
        return cls(filed.value, f"{form} ", f"{form}!", score)


class HeadingRow(NamedTuple):
    """A heading, with its list and its record."""

    filed: str
    record_id: str
    text: str


def find_matches(tsquery: str, ranked_by: ParsedQuery, limit: int) -> list[IndexMatch]:
    """Return the first matching entries, scored but not the best. With no query, return any entries."""
    score, values = _scoring(ranked_by)
    columns = f"record_id, top_id, facets, {score}"
    # Ids are random, so the first by id are a fair sample, and the same one each time.
    sample = f"SELECT {columns} FROM catalog_searchentry ORDER BY record_id"
    found = _MATCHES_SQL.format(columns) + _EARLY_OR_INDEXED_SQL.format(columns) if tsquery else sample
    return list(
        map(IndexMatch._make, fetch_rows(f"{found} LIMIT %(limit)s", query=tsquery, limit=limit, **values))
    )


def find_refined_matches(
    tsquery: str, refinement: str, terms: str, *, among: int, limit: int
) -> list[IndexMatch]:
    """Of the first `among` matches, return those that match `refinement` and use `terms`, best first."""
    passes = "vector @@ %(refinement)s::tsquery AND terms @> %(terms)s::bigint[]"
    columns = f"record_id, top_id, {passes} AS passes, ts_rank(vector, %(refinement)s::tsquery) AS score"
    statement = (
        f"{_MATCHES_SQL.format(columns)} SELECT record_id, top_id, '', score"
        " FROM (TABLE matches LIMIT %(among)s) AS few"
        " WHERE passes ORDER BY score DESC, record_id LIMIT %(limit)s"
    )
    found = fetch_rows(statement, query=tsquery, refinement=refinement, terms=terms, among=among, limit=limit)
    return list(map(IndexMatch._make, found))


def _scoring(query: ParsedQuery) -> tuple[str, dict[str, str]]:
    if not query.clauses:
        return "0", {}
    return _SCORE_SQL, {
        "names": query.tsquery(NAME_FIELDS),
        "in_order": query.in_order(),
        "any_word": query.any_word(),
    }


def find_matches_by_heading(spans: Sequence[HeadingRange], tsquery: str, limit: int) -> list[IndexMatch]:
    """Return the matching entries of the first few headings in each range. Shorter headings score more."""
    # OFFSET 0 makes each entry a lookup by key. As a join, it could start from every match in the GIN index.
    statement = f"""
        SELECT record_id, top_id, facets, score + 1::float / (1 + length(key))
        FROM unnest(%(filed)s::text[], %(first)s::text[], %(beyond)s::text[], %(score)s::float[])
            AS span (list, first, beyond, score),
        LATERAL (
            SELECT record_id AS id, key FROM catalog_heading
            WHERE filed = list AND key >= first AND key < beyond ORDER BY key, record_id LIMIT %(limit)s
        ) AS heading,
        LATERAL (SELECT * FROM catalog_searchentry WHERE record_id = id OFFSET 0) AS entry
        {"WHERE vector @@ %(query)s::tsquery" if tsquery else ""}
    """
    if not spans:
        return []
    filed, first, beyond, scores = map(list, zip(*spans, strict=True))
    found = fetch_rows(
        statement, filed=filed, first=first, beyond=beyond, score=scores, query=tsquery, limit=limit
    )
    return list(map(IndexMatch._make, found))


def find_headings_by_prefix(
    lists: Iterable[HeadingList], form: str, limit: int, *, distinct: bool = False
) -> list[HeadingRow]:
    """Return the first few headings of each list that begin with this filing form, in filing order.

    With `distinct`, each is a new index lookup, which skips all the records that share the previous one.
    """
    # LATERAL gives each list its own LIMIT, so that each is a short range scan of the primary key.
    next_one = """LATERAL (
        SELECT key, record_id, text FROM catalog_heading
        WHERE filed = list AND key {} AND key < %(beyond)s ORDER BY key, record_id LIMIT {}
    ) AS heading"""
    statement = f"""
        WITH RECURSIVE found AS (
            SELECT list, heading.*, 1 AS place
            FROM unnest(%(lists)s::text[]) AS list,
                {next_one.format(">= %(form)s", 1 if distinct else "%(limit)s")}
            UNION ALL
            SELECT list, heading.*, place + 1 FROM found, {next_one.format("> found.key", 1)}
            WHERE %(distinct)s AND place < %(limit)s
        )
        SELECT list, record_id, text FROM found ORDER BY key, list, record_id
    """
    names = [each.value for each in lists]
    found = fetch_rows(
        statement, lists=names, form=form, beyond=form + _AFTER_ALL, limit=limit, distinct=distinct
    )
    return list(map(HeadingRow._make, found))


def get_ids_in_filing_order(lists: Iterable[HeadingList], start: int, stop: int) -> list[str]:
    """Return a slice of the record ids in these lists, merged in filing order."""
    # Each list is cut short in index order first. With ``filed = ANY(...)``, Postgres would sort them whole.
    statement = """
        SELECT record_id FROM unnest(%(lists)s::text[]) AS list, LATERAL (
            SELECT key, record_id FROM catalog_heading
            WHERE filed = list ORDER BY key, record_id LIMIT %(stop)s
        ) AS heading ORDER BY key, record_id LIMIT %(stop)s - %(start)s OFFSET %(start)s
    """
    return [
        each
        for (each,) in fetch_rows(statement, lists=[each.value for each in lists], start=start, stop=stop)
    ]


def fetch_rows(statement: str, **values: object) -> list[tuple[Any, ...]]:
    """Run a statement with named parameters, and return all its rows."""
    with connection.cursor() as cursor:
        cursor.execute(statement, values)  # type: ignore[arg-type]  # psycopg takes lists too.
        return list(cursor.fetchall())
