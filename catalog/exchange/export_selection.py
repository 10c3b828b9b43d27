"""What goes along with the records that somebody picks for export."""

from typing import Any

from django.db.models import QuerySet

from catalog.description import Kind
from catalog.description.kinds import UPWARD_LINKS
from catalog.models import Link, Record, RecordQuerySet

Ids = QuerySet[Any, Any]


def with_relatives(picked: RecordQuerySet) -> RecordQuerySet:
    """With the records above and below them, and the Agents that any of those name."""
    ids = picked.order_by().values("pk")
    family = ids.union(_below(ids), _below(_below(ids)), _above(ids), _above(_above(ids)))
    agents = Link.objects.filter(source__in=family, target__kind=Kind.AGENT).values("target")
    return Record.objects.live().filter(pk__in=family.union(agents))


def _upward_links() -> QuerySet[Link]:
    return Link.objects.filter(direct=True, predicate__in=list(UPWARD_LINKS.values()))


def _below(ids: Ids) -> Ids:
    return _upward_links().filter(target__in=ids).values("source")


def _above(ids: Ids) -> Ids:
    return _upward_links().filter(source__in=ids).values("target")
