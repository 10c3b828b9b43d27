"""A backup's manifest, and the choice of tables that a backup covers."""

from datetime import datetime
from zipfile import ZipFile

import msgspec
from django.apps import apps
from django.conf import settings
from django.db import connection
from django.template.defaultfilters import pluralize
from psycopg.sql import SQL, Composable, Identifier

from vocab.models import CachedTerm

FORMAT_VERSION = 1
MANIFEST_NAME = "manifest.json"
APP_LABELS = [
    app.label for app in apps.get_app_configs() if app.name in settings.PRESSMARK_APPS and app.models_module
]
TRANSIENT_TABLES = frozenset({"catalog_outsidereply", "catalog_allowance", "catalog_presence"})
"""The tables left out of a backup: cached lookup replies, rate limits, and who has a form open."""

_AUTO_POPULATED_TABLES = TRANSIENT_TABLES | {
    "accounts_team",
    "catalog_stamping",
    "vocab_cachedterm",
    "vocab_cachedvocabulary",
    "vocab_cachestate",
}
_SUMMARY_NOUNS = {"catalog_record": "record", "catalog_revision": "revision", "accounts_user": "account"}


class RestoreError(Exception):
    """A backup cannot be restored. The message says why."""


class TableDump(msgspec.Struct, frozen=True):
    """The manifest's entry for one table."""

    name: str
    columns: list[str]
    rows: int


class Manifest(msgspec.Struct, frozen=True):
    """A backup's description of itself: its format, release, date, schema and tables."""

    format: int
    release: str
    made: datetime
    migrations: dict[str, str]
    """The last applied migration of each app, which identifies the schema."""
    tables: list[TableDump]

    @classmethod
    def from_archive(cls, archive: ZipFile) -> "Manifest":
        """Read a backup's manifest, or raise `RestoreError`."""
        try:
            data = msgspec.json.decode(archive.read(MANIFEST_NAME), type=dict)
            if data["format"] != FORMAT_VERSION:
                raise RestoreError(f"it is in format {data['format']}: upgrade Pressmark")
            return msgspec.convert(data, cls)
        except (KeyError, msgspec.DecodeError):
            raise RestoreError("it is not a Pressmark backup") from None

    def __str__(self) -> str:
        rows = {table.name: table.rows for table in self.tables}
        counts = ((rows.get(table, 0), word) for table, word in _SUMMARY_NOUNS.items())
        return ", ".join(f"{count:,} {word}{pluralize(count)}" for count, word in counts)


def get_member_name(table: str) -> str:
    """Return the name of a table's file in the zip archive."""
    return f"{table}.tsv"


def list_app_tables() -> list[str]:
    """Return Pressmark's tables as the database has them. During a restore they differ from the models."""
    prefixes = tuple(f"{each}_" for each in APP_LABELS)
    return [name for name in connection.introspection.table_names() if name.startswith(prefixes)]


def join_identifiers(names: list[str]) -> Composable:
    """Return the names as quoted, comma-separated SQL identifiers."""
    return SQL(", ").join(map(Identifier, names))


def is_catalog_empty() -> bool:
    """Return whether the database has only the rows that Pressmark creates by itself."""
    with connection.cursor() as cursor:
        for table in set(list_app_tables()) - _AUTO_POPULATED_TABLES:
            cursor.execute(SQL("SELECT 1 FROM {} LIMIT 1").format(Identifier(table)).as_string())
            if cursor.fetchone():
                return False
    return not CachedTerm.objects.filter(is_builtin=False).exists()
