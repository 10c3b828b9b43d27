"""The records that somebody has worked on lately."""

from django.db.models import Subquery

from accounts.models import User
from catalog.models import Record, Revision

_CHANGESETS = 40
# An import's changeset can hold hundreds.
_REVISIONS = 200


def recent_records(user: User, most: int) -> list[Record]:
    """Latest first. Records that they only imported are left out."""
    changesets = user.changesets.order_by("-pk").values("pk")[:_CHANGESETS]
    revisions = Revision.objects.filter(
        changeset__in=Subquery(changesets), edited=True, record__deleted=False
    )
    latest = revisions.order_by("-changeset", "pk").values_list("record", flat=True)[:_REVISIONS]
    record_ids = [*dict.fromkeys(latest)][:most]
    records = Record.objects.in_bulk(record_ids)
    return [records[each] for each in record_ids]
