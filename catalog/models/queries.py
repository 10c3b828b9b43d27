"""The few queries that every reading or saving of a record makes, as SQL.

The ORM takes five times as long to build one of these as Postgres takes to answer it.
They avoid plain joins and ``IN``, for which Postgres takes longer to plan and may read a whole table.
"""

from collections.abc import Collection, Container, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
from django.db import connection

from accounts.models import Team
from catalog.description.document import Undecoded, excerpt
from catalog.description.kinds import UPWARD_LINKS

from .record import Record

_WHOLE = [field.attname for field in Record._meta.concrete_fields]
_HEADING = [name for name in _WHOLE if name in {"id", "kind", "label", "label_language", "deleted"}]
_WHOLE_COLUMNS, _HEADING_COLUMNS = (", ".join(f"r.{name}" for name in each) for each in (_WHOLE, _HEADING))

_WITH_TEAM = f"""
    SELECT (SELECT name FROM accounts_team WHERE id = r.team_id), {_WHOLE_COLUMNS} FROM catalog_record r
    WHERE r.id = %s AND r.kind = %s"""
_ANY = f"SELECT {_WHOLE_COLUMNS} FROM catalog_record r WHERE r.id = ANY(%s) ORDER BY r.created, r.id"
_LIVE = f"""
    SELECT {_WHOLE_COLUMNS} FROM catalog_record r
    WHERE r.id = ANY(%s) AND NOT r.deleted ORDER BY r.created, r.id"""
_BELOW = f"""
    SELECT {_WHOLE_COLUMNS} FROM catalog_record r
    WHERE NOT r.deleted AND r.id = ANY(ARRAY(
        SELECT source_id FROM catalog_link WHERE target_id = ANY(%s) AND predicate = ANY(%s) AND direct))
    ORDER BY r.created, r.id"""
_HEADINGS = f"SELECT {_HEADING_COLUMNS} FROM catalog_record r WHERE r.id = ANY(%s)"
_MENTIONS = f"""
    SELECT l.predicate, l.target_id, {_HEADING_COLUMNS}
    FROM catalog_link l, LATERAL (SELECT * FROM catalog_record WHERE id = l.source_id LIMIT 1) r
    WHERE l.target_id = ANY(%s) AND l.direct ORDER BY r.created, l.id"""
_LINKING_TO = """
    SELECT id FROM catalog_record
    WHERE NOT deleted AND id = ANY(ARRAY(SELECT source_id FROM catalog_link WHERE target_id = %s))
    ORDER BY kind DESC, label, id"""
_IDS_BELOW = "SELECT source_id FROM catalog_link WHERE target_id = %s AND predicate = ANY(%s) AND direct"
_BELOW_ANY = """ARRAY(
    SELECT source_id FROM catalog_link WHERE target_id = ANY(ids) AND predicate = ANY(%(upward)s) AND direct
)::text[]"""
# An array of ids. OFFSET keeps Postgres from working out a level afresh wherever the next one names it.
DEPENDENTS = f"""(
    SELECT linking || ids || {_BELOW_ANY} FROM (
        SELECT linking, {_BELOW_ANY} AS ids FROM (
            SELECT linking, linking || %(reworded)s::text[] AS ids FROM (
                SELECT ARRAY(SELECT source_id FROM catalog_link WHERE target_id = ANY(%(renamed)s))::text[]
                OFFSET 0
            ) AS first (linking) OFFSET 0
        ) AS second OFFSET 0
    ) AS third)"""
_TEAM_NAMES = "SELECT id, name FROM accounts_team WHERE id = ANY(%s)"


@dataclass(frozen=True, slots=True)
class Mention:
    """What one record says directly of another."""

    source: Record
    """Only its heading is loaded."""
    predicate: str
    target_id: str


def find(kind: str, record_id: str) -> Record | None:
    """A record or its tombstone, with its team's name."""
    for team_name, *values in _rows(_WITH_TEAM, [record_id, str(kind)]):
        record = _whole(values)
        record.team = Team.from_db(connection.alias, ["id", "name"], [record.team_id, team_name])
        return record
    return None


def whole(ids: Collection[str]) -> list[Record]:
    """Records and tombstones, oldest first."""
    return [_whole(row) for row in _rows_for(ids, _ANY)]


def live(ids: Collection[str]) -> list[Record]:
    """Oldest first."""
    return [_whole(row) for row in _rows_for(ids, _LIVE)]


def abridged(ids: Collection[str], predicates: Container[str]) -> list[Record]:
    """Live records, to be listed and never saved: each document is cut down to these statements."""
    records = [Record.from_db(connection.alias, _WHOLE, row) for row in _rows_for(ids, _LIVE)]
    for record in records:
        record.document = excerpt(msgspec.json.decode(record.document, type=Undecoded), predicates)
    return records


def below(parent_ids: Collection[str]) -> list[Record]:
    """The Instances of these Works and the Items of these Instances, oldest first."""
    return [_whole(row) for row in _rows_for(parent_ids, _BELOW, list(UPWARD_LINKS.values()))]


def headings(ids: Collection[str]) -> list[Record]:
    """Records and tombstones, with only enough loaded to name them and link to them."""
    return [_heading(row) for row in _rows_for(ids, _HEADINGS)]


def mentions_of(ids: Collection[str]) -> list[Mention]:
    """Those of the oldest records first."""
    rows = _rows_for(ids, _MENTIONS)
    return [Mention(_heading(source), predicate, target_id) for predicate, target_id, *source in rows]


def ids_linking_to(record_id: str) -> list[str]:
    """From any of their parts. Works come first, and each kind is in the order of its labels."""
    return [source_id for [source_id] in _rows(_LINKING_TO, [record_id])]


def ids_below(parent_id: str) -> set[str]:
    """Of a Work's Instances, or an Instance's Items."""
    return {source_id for [source_id] in _rows(_IDS_BELOW, [parent_id, list(UPWARD_LINKS.values())])}


def ids_of_dependents(renamed: list[str], reworded: list[str]) -> set[str]:
    """Of the records that link to the `renamed`, and of all that are below those or the `reworded`."""
    if not (renamed or reworded):
        return set()
    [[ids]] = _rows(f"SELECT {DEPENDENTS}", dependents_of(renamed, reworded))
    return set(ids)


def dependents_of(renamed: list[str], reworded: list[str]) -> dict[str, list[str]]:
    """The parameters of `DEPENDENTS`."""
    return {"renamed": renamed, "reworded": reworded, "upward": list(UPWARD_LINKS.values())}


def team_names(ids: Collection[int]) -> dict[int, str]:
    return dict(_rows_for(ids, _TEAM_NAMES))


def _rows_for(ids: Collection[object], sql: str, *others: Any) -> list[Any]:
    return _rows(sql, [list(ids), *others]) if ids else []


def _rows(sql: str, parameters: list[Any] | dict[str, Any]) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return list(cursor.fetchall())


def _whole(values: Sequence[Any]) -> Record:
    record = Record.from_db(connection.alias, _WHOLE, values)
    record.document = msgspec.json.decode(record.document)
    return record


def _heading(values: Sequence[Any]) -> Record:
    return Record.from_db(connection.alias, _HEADING, values)
