"""Sitemap files, each listing the live records that one stretch of the log created.

So a record stays in its file for good, and no file needs a count or an offset.
"""

from collections.abc import Iterable
from html import escape

from django.conf import settings
from django.db import connection
from django.urls import reverse

from catalog.description import Kind
from catalog.description.dates import timestamp
from catalog.description.kinds import record_path
from catalog.models.changes import Action, LoggedChange, catch_up

STRETCH = 10_000

# With LIMIT and a subquery, each file costs a probe or two whatever the planner believes of the tables.
_FILES_IN_USE = """
    SELECT file FROM generate_series(1, %(files)s) AS file, LATERAL (
        SELECT FROM catalog_loggedchange
        WHERE action = 'created' AND position > (file - 1) * %(stretch)s AND position <= file * %(stretch)s
            AND NOT (SELECT deleted FROM catalog_record WHERE id = record_id)
        ORDER BY position LIMIT 1
    ) AS first_live ORDER BY file
"""


def index() -> str:
    """The first file has the home page, so there is always one."""
    with connection.cursor() as cursor:
        cursor.execute(_FILES_IN_USE, {"files": catch_up() // STRETCH + 1, "stretch": STRETCH})
        numbers = dict.fromkeys([1, *(number for (number,) in cursor)])
    paths = (reverse("harvest:sitemap", args=[number]) for number in numbers)
    return _document("sitemapindex", (f"<sitemap>{_location(path)}</sitemap>" for path in paths))


def file(number: int) -> str | None:
    """None if it would list nothing."""
    if not 1 <= number <= catch_up(rounds=1) // STRETCH + 1:
        return None
    created = LoggedChange.objects.after((number - 1) * STRETCH).filter(
        position__lte=number * STRETCH, action=Action.CREATED, record__deleted=False
    )
    entries = [f"<url>{_location('/')}</url>"] if number == 1 else []
    for kind, record_id, modified in created.values_list("kind", "record", "record__modified"):
        location = _location(record_path(Kind(kind), record_id))
        entries.append(f"<url>{location}<lastmod>{timestamp(modified).text}</lastmod></url>")
    return _document("urlset", entries) if entries else None


def _location(path: str) -> str:
    return f"<loc>{escape(settings.BASE_URL + path)}</loc>"


def _document(root: str, entries: Iterable[str]) -> str:
    """A template would take ten times as long over a full file."""
    opening = f'<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">'
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', opening, *entries, f"</{root}>\n"])
