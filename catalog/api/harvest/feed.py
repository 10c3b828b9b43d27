"""The change log as an Entity Metadata Management 1.0 feed, oldest first.

A page contains nothing that could change later, such as a label. For the same reason a full page always has a
`next`, so the last page is never full and may be empty.
"""

from django.conf import settings
from django.urls import reverse

from catalog.description import Kind
from catalog.description.dates import build_timestamp
from catalog.description.kinds import record_iri
from catalog.models.changes import Action, LoggedChange, catch_up_log
from vocab.namespaces import DCTERMS

FeedDocument = dict[str, object]

PAGE_SIZE = 100
ACTIVITY_STREAMS = "https://www.w3.org/ns/activitystreams"
_CONTEXT = ["https://emm-spec.org/1.0/context.json", ACTIVITY_STREAMS]
_ACTIVITIES: dict[str, str] = {
    Action.CREATED: "Create",
    Action.UPDATED: "Update",
    Action.DELETED: "Delete",
    Action.MERGED: "Deprecate",
    Action.RESTORED: "Add",
}


def build_entry_point() -> FeedDocument:
    """Return the feed's collection, which links to its first and last pages."""
    total = catch_up_log()
    return {
        "@context": _CONTEXT,
        **_collection_reference(),
        "summary": "Changes to Works, Instances, Items and Agents, oldest first",
        "totalItems": total,
        "first": _page_reference(1),
        "last": _page_reference(_last_page(total)),
    }


def build_change_set(number: int) -> FeedDocument | None:
    """Return one page of the feed, or None if there is no such page."""
    if not 1 <= number <= _last_page(catch_up_log(rounds=1)):
        return None
    changes = list(LoggedChange.objects.after((number - 1) * PAGE_SIZE)[:PAGE_SIZE])
    return {
        "@context": _CONTEXT,
        **_page_reference(number),
        "partOf": _collection_reference(),
        "totalItems": len(changes),
        **({"prev": _page_reference(number - 1)} if number > 1 else {}),
        **({"next": _page_reference(number + 1)} if len(changes) == PAGE_SIZE else {}),
        "orderedItems": list(map(_build_activity, changes)),
    }


def _last_page(total: int) -> int:
    return total // PAGE_SIZE + 1


def _collection_reference() -> FeedDocument:
    return {"id": settings.BASE_URL + reverse("harvest:changes"), "type": "OrderedCollection"}


def _page_reference(number: int) -> FeedDocument:
    path = reverse("harvest:change-set", args=[number])
    return {"id": settings.BASE_URL + path, "type": "OrderedCollectionPage"}


def _build_activity(change: LoggedChange) -> FeedDocument:
    kind = Kind(change.kind)
    entity: FeedDocument = {
        "id": settings.BASE_URL + change.iri,
        "type": kind.rdf_class,
        "updated": build_timestamp(change.made).text,
    }
    if change.survivor_id:
        entity[DCTERMS.isReplacedBy] = {"id": settings.BASE_URL + record_iri(kind, change.survivor_id)}
    return {
        "type": _ACTIVITIES[change.action],
        "summary": f"{kind.label} {change.record_id} {change.action}",
        "published": build_timestamp(change.published).text,
        "object": entity,
    }
