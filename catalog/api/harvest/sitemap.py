"""The sitemap. Each file lists the live records that were created in one range of the change log.

A record therefore never moves between files, and no file needs a count or an offset.
"""

from django.conf import settings
from django.db import connection
from django.urls import reverse
from lxml import etree

from catalog.description import Kind
from catalog.description.dates import build_timestamp
from catalog.description.kinds import record_path
from catalog.models.changes import Action, LoggedChange, catch_up_log

CHANGES_PER_FILE = 10_000

_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"
_XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'

# The numbers of the files that list at least one live record. The ORM has no generate_series or LATERAL,
# and could only read every creation in the log. Here LIMIT 1 stops at each file's first live record, and
# `deleted` is read by a subquery, because stale statistics could turn a join into a scan of all records.
_FILES_IN_USE = """
    SELECT file FROM generate_series(1, %(files)s) AS file, LATERAL (
        SELECT FROM catalog_loggedchange
        WHERE action = 'created' AND position > (file - 1) * %(per_file)s AND position <= file * %(per_file)s
            AND NOT (SELECT deleted FROM catalog_record WHERE id = record_id)
        ORDER BY position LIMIT 1
    ) AS first_live ORDER BY file
"""


def render_index() -> str:
    """Return the sitemap index as XML. The first file has the home page, so it is always listed."""
    with connection.cursor() as cursor:
        cursor.execute(
            _FILES_IN_USE, {"files": catch_up_log() // CHANGES_PER_FILE + 1, "per_file": CHANGES_PER_FILE}
        )
        numbers = dict.fromkeys([1, *(number for (number,) in cursor)])
    root = _create_root("sitemapindex")
    for number in numbers:
        _add_entry(root, "sitemap", reverse("harvest:sitemap", args=[number]))
    return _serialise(root)


def render_file(number: int) -> str | None:
    """Return one sitemap file as XML, or None if it would list nothing."""
    if not 1 <= number <= catch_up_log(rounds=1) // CHANGES_PER_FILE + 1:
        return None
    created = LoggedChange.objects.after((number - 1) * CHANGES_PER_FILE).filter(
        position__lte=number * CHANGES_PER_FILE, action=Action.CREATED, record__deleted=False
    )
    root = _create_root("urlset")
    if number == 1:
        _add_entry(root, "url", "/")
    for kind, record_id, modified in created.values_list("kind", "record", "record__modified"):
        _add_entry(root, "url", record_path(Kind(kind), record_id), build_timestamp(modified).text)
    return _serialise(root) if len(root) else None


def _create_root(name: str) -> etree._Element:
    root = etree.Element(_qualify(name), nsmap={None: _NAMESPACE})  # type: ignore[dict-item]  # The stubs lack None.
    root.text = "\n"
    return root


def _add_entry(root: etree._Element, name: str, path: str, last_modified: str = "") -> None:
    entry = etree.SubElement(root, _qualify(name))
    entry.tail = "\n"
    etree.SubElement(entry, _qualify("loc")).text = settings.BASE_URL + path
    if last_modified:
        etree.SubElement(entry, _qualify("lastmod")).text = last_modified


def _qualify(name: str) -> str:
    return f"{{{_NAMESPACE}}}{name}"


def _serialise(root: etree._Element) -> str:
    return f"{_XML_DECLARATION}\n{etree.tostring(root, encoding='unicode')}\n"
