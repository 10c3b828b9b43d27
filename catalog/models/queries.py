"""Selectors that fetch records by id or by link. Each takes one query, or none if it is given no ids."""

from collections.abc import Collection, Container
from dataclasses import dataclass

import msgspec
from django.db import connection
from django.db.models import TextField
from django.db.models.functions import Cast

from accounts.models import Team
from catalog.description.document import RawDocument, build_excerpt
from catalog.description.kinds import UPWARD_LINKS

from .derived import Link
from .record import Record

_STUB_FIELDS = ("id", "kind", "label", "label_language", "deleted")

# For a record with thousands of links to it, Postgres would answer a plain join by scanning every record.
# LIMIT stops it from flattening the LATERAL subquery into such a join, so each source is fetched by key.
_MENTIONS_SQL = f"""
    SELECT link.predicate, link.target_id, source.{", source.".join(_STUB_FIELDS)}
    FROM catalog_link AS link,
        LATERAL (SELECT * FROM catalog_record WHERE id = link.source_id LIMIT 1) AS source
    WHERE link.target_id = ANY(%s) AND link.direct
    ORDER BY source.created, link.id"""

_CHILDREN_SQL = """ARRAY(
    SELECT source_id FROM catalog_link WHERE target_id = ANY(ids) AND predicate = ANY(%(upward)s) AND direct
)::text[]"""
# Each level is an array, so that the next is a lookup in the link index and never a join that scans the
# table. OFFSET 0 stops Postgres from inlining a level, and so running it again wherever the next names it.
DEPENDENTS_SQL = f"""(
    SELECT linking || ids || {_CHILDREN_SQL} FROM (
        SELECT linking, {_CHILDREN_SQL} AS ids FROM (
            SELECT linking, linking || %(edited)s::text[] AS ids FROM (
                SELECT ARRAY(SELECT source_id FROM catalog_link WHERE target_id = ANY(%(renamed)s))::text[]
                OFFSET 0
            ) AS first (linking) OFFSET 0
        ) AS second OFFSET 0
    ) AS third)"""
"""An SQL expression for the array of ids that `get_dependent_ids` returns. The store's locks embed it."""


@dataclass(frozen=True, slots=True)
class Mention:
    """A direct link to a record, with the record that it comes from."""

    source: Record
    """A stub, as from `get_record_stubs`."""
    predicate: str
    target_id: str


def find_record(kind: str, record_id: str) -> Record | None:
    """Return the record or tombstone of this kind and id, with its team loaded."""
    return Record.objects.select_related("team").filter(pk=record_id, kind=kind).first()


def get_records(ids: Collection[str]) -> list[Record]:
    """Return the records and tombstones with these ids, oldest first."""
    return list(Record.objects.filter(pk__in=ids)) if ids else []


def get_live_records(ids: Collection[str]) -> list[Record]:
    """Return the live records with these ids, oldest first."""
    return list(Record.objects.live().filter(pk__in=ids)) if ids else []


def get_abridged_records(ids: Collection[str], predicates: Container[str]) -> list[Record]:
    """Return live records, oldest first, with documents cut down to these properties. Never save them."""
    # Fetched as text, so that only the wanted parts of a long document are decoded.
    undecoded = Record.objects.live().defer("document").annotate(json=Cast("document", TextField()))
    records = list(undecoded.filter(pk__in=ids))
    for record in records:
        text = vars(record).pop("json")
        record.document = build_excerpt(msgspec.json.decode(text, type=RawDocument), predicates)
    return records


def get_record_stubs(ids: Collection[str]) -> list[Record]:
    """Return records and tombstones with only the fields that are needed to name them and link to them."""
    return list(Record.objects.filter(pk__in=ids).only(*_STUB_FIELDS).order_by()) if ids else []


def get_mentions(ids: Collection[str]) -> list[Mention]:
    """Return the direct links to these records, those from the oldest records first."""
    if not ids:
        return []
    with connection.cursor() as cursor:
        cursor.execute(_MENTIONS_SQL, [list(ids)])
        return [
            Mention(Record.from_db(connection.alias, _STUB_FIELDS, source), predicate, target_id)
            for predicate, target_id, *source in cursor.fetchall()
        ]


def get_linking_ids(record_id: str) -> list[str]:
    """Return the ids of the live records that link to this one from any part: Works first, then by label."""
    linking = Record.objects.linking_to([record_id]).order_by("-kind", "label", "pk")
    return list(linking.values_list("pk", flat=True))


def get_child_ids(parent_id: str) -> set[str]:
    """Return the ids of a Work's Instances, or of an Instance's Items."""
    return set(Link.objects.to_parents([parent_id]).values_list("source", flat=True))


def get_dependent_ids(renamed: list[str], edited: list[str]) -> set[str]:
    """Return the ids of the records whose search entries draw on these.

    They are the records that link to the `renamed`, and all that are below those or below the `edited`.
    """
    if not (renamed or edited):
        return set()
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {DEPENDENTS_SQL}", build_dependents_params(renamed, edited))
        [ids] = cursor.fetchone()
    return set(ids)


def build_dependents_params(renamed: list[str], edited: list[str]) -> dict[str, list[str]]:
    """Return the query parameters for `DEPENDENTS_SQL`."""
    return {"renamed": renamed, "edited": edited, "upward": list(UPWARD_LINKS.values())}


def get_team_names(ids: Collection[int]) -> dict[int, str]:
    """Return the names of these teams, by id."""
    return dict(Team.objects.filter(pk__in=ids).values_list("pk", "name")) if ids else {}
