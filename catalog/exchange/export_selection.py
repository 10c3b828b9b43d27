"""Expansion of the records selected for export to their related records."""

from typing import Any

from django.db.models import QuerySet

from catalog.description import Kind
from catalog.description.kinds import UPWARD_LINKS
from catalog.models import Link, Record, RecordQuerySet

Ids = QuerySet[Any, Any]


def with_related_records(picked: RecordQuerySet) -> RecordQuerySet:
    """Return the records with their ancestors and descendants, and the Agents that any of those link to."""
    ids = picked.order_by().values("pk")
    family = ids.union(
        _child_ids(ids), _child_ids(_child_ids(ids)), _parent_ids(ids), _parent_ids(_parent_ids(ids))
    )
    agents = Link.objects.filter(source__in=family, target__kind=Kind.AGENT).values("target")
    return Record.objects.live().filter(pk__in=family.union(agents))


def _upward_links() -> QuerySet[Link]:
    return Link.objects.filter(direct=True, predicate__in=list(UPWARD_LINKS.values()))


def _child_ids(ids: Ids) -> Ids:
    return _upward_links().filter(target__in=ids).values("source")


def _parent_ids(ids: Ids) -> Ids:
    return _upward_links().filter(source__in=ids).values("target")
