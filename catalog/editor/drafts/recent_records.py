"""The records that a user has edited lately."""

from django.db.models import Subquery

from accounts.models import User
from catalog.models import Record, Revision

_MAX_CHANGESETS = 40
# An import's changeset can hold hundreds.
_MAX_REVISIONS = 200


def get_recent_records(user: User, limit: int) -> list[Record]:
    """Return the live records that the user edited last, latest first. Imports do not count."""
    changesets = user.changesets.order_by("-pk").values("pk")[:_MAX_CHANGESETS]
    revisions = Revision.objects.filter(
        changeset__in=Subquery(changesets), edited=True, record__deleted=False
    )
    latest = revisions.order_by("-changeset", "pk").values_list("record", flat=True)[:_MAX_REVISIONS]
    record_ids = [*dict.fromkeys(latest)][:limit]
    records = Record.objects.in_bulk(record_ids)
    return [records[each] for each in record_ids]
