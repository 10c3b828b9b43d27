"""The manifest that describes a backup."""

from datetime import datetime
from zipfile import ZipFile

import msgspec
from django.template.defaultfilters import pluralize

FORMAT_VERSION = 1
MANIFEST_NAME = "manifest.json"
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
