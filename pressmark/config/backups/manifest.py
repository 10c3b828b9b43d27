"""What a backup says of itself."""

from datetime import datetime
from zipfile import ZipFile

import msgspec
from django.db import connection
from django.template.defaultfilters import pluralize

FORMAT = 1
NAME = "manifest.json"
APPS = ("accounts", "vocab", "catalog")
_COUNTED = {"catalog_record": "record", "catalog_revision": "revision", "accounts_user": "account"}


class UnusableError(Exception):
    """The message says why."""


class Table(msgspec.Struct, frozen=True):
    name: str
    columns: list[str]
    rows: int

    @property
    def member(self) -> str:
        return f"{self.name}.tsv"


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
            if said.get("format", FORMAT) != FORMAT:
                raise UnusableError(f"it is in format {said['format']}: upgrade Pressmark")
            return msgspec.convert(said, cls)
        except (KeyError, msgspec.DecodeError):
            raise UnusableError("it is not a Pressmark backup") from None

    def __str__(self) -> str:
        rows = {table.name: table.rows for table in self.tables}
        counts = ((rows.get(table, 0), word) for table, word in _COUNTED.items())
        return ", ".join(f"{count:,} {word}{pluralize(count)}" for count, word in counts)


def own_tables() -> list[str]:
    """As the database now has them, which during a restore is not as today's models do."""
    prefixes = tuple(f"{each}_" for each in APPS)
    return [name for name in connection.introspection.table_names() if name.startswith(prefixes)]
