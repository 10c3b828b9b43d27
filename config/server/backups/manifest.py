"""What a backup holds, and what it says of itself."""

from datetime import datetime
from zipfile import ZipFile

import msgspec
from django.apps import apps
from django.conf import settings
from django.db import connection
from django.template.defaultfilters import pluralize
from psycopg.sql import SQL, Composable, Identifier

from vocab.models import CachedTerm

FORMAT = 1
NAME = "manifest.json"
APPS = [
    app.label for app in apps.get_app_configs() if app.name in settings.PRESSMARK_APPS and app.models_module
]
PASSING = frozenset({"catalog_outsidereply", "catalog_allowance", "catalog_presence"})
"""Cached replies of outside services, their rate limits, and who has a form open."""

_SELF_FILLING = PASSING | {
    "accounts_team",
    "catalog_stamping",
    "vocab_cachedterm",
    "vocab_cachedvocabulary",
    "vocab_cachestate",
}
_COUNTED = {"catalog_record": "record", "catalog_revision": "revision", "accounts_user": "account"}


class UnusableError(Exception):
    """The message says why."""


class Table(msgspec.Struct, frozen=True):
    name: str
    columns: list[str]
    rows: int


class Manifest(msgspec.Struct, frozen=True):
    format: int
    release: str
    made: datetime
    migrations: dict[str, str]
    """The last of each app, which gives the tables their shape."""
    tables: list[Table]

    @classmethod
    def of(cls, archive: ZipFile) -> "Manifest":
        try:
            said = msgspec.json.decode(archive.read(NAME), type=dict)
            if said["format"] != FORMAT:
                raise UnusableError(f"it is in format {said['format']}: upgrade Pressmark")
            return msgspec.convert(said, cls)
        except (KeyError, msgspec.DecodeError):
            raise UnusableError("it is not a Pressmark backup") from None

    def __str__(self) -> str:
        rows = {table.name: table.rows for table in self.tables}
        counts = ((rows.get(table, 0), word) for table, word in _COUNTED.items())
        return ", ".join(f"{count:,} {word}{pluralize(count)}" for count, word in counts)


def member_for(table: str) -> str:
    return f"{table}.tsv"


def own_tables() -> list[str]:
    """As the database now has them, which during a restore is not as today's models do."""
    prefixes = tuple(f"{each}_" for each in APPS)
    return [name for name in connection.introspection.table_names() if name.startswith(prefixes)]


def listed(names: list[str]) -> Composable:
    return SQL(", ").join(map(Identifier, names))


def is_catalog_new() -> bool:
    """Whether it holds only what Pressmark puts there by itself."""
    with connection.cursor() as cursor:
        for table in set(own_tables()) - _SELF_FILLING:
            cursor.execute(SQL("SELECT 1 FROM {} LIMIT 1").format(Identifier(table)).as_string())
            if cursor.fetchone():
                return False
    return not CachedTerm.objects.filter(is_builtin=False).exists()
