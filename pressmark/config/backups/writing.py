"""Making a backup while people work."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

import msgspec
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone
from psycopg.sql import SQL, Identifier

from .manifest import APPS, FORMAT, NAME, Manifest, Table, own_tables

# Cached replies of outside services, their rate limits, and who has a form open.
_PASSING = frozenset({"catalog_outsidereply", "catalog_allowance", "catalog_presence"})


def back_up(path: Path) -> Manifest:
    with _whole_or_not_at_all(path) as file, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        with transaction.atomic(durable=True), connection.cursor() as cursor:
            # Every table is read as it stood at one moment, and no writer waits.
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            made, leaves = timezone.now(), MigrationLoader(connection).graph.leaf_nodes()
            tables = [_write(name, archive) for name in own_tables() if name not in _PASSING]
        migrations = {app: name for app, name in leaves if app in APPS}
        manifest = Manifest(FORMAT, version("pressmark"), made, migrations, tables)
        archive.writestr(NAME, msgspec.json.format(msgspec.json.encode(manifest)))
    return manifest


def _write(name: str, archive: ZipFile) -> Table:
    with connection.cursor() as cursor:
        columns = [each.name for each in connection.introspection.get_table_description(cursor, name)]
        statement = SQL("COPY {} ({}) TO STDOUT").format(
            Identifier(name), SQL(",").join(map(Identifier, columns))
        )
        with archive.open(f"{name}.tsv", "w", force_zip64=True) as member, cursor.copy(statement) as rows:
            member.writelines(rows)
        return Table(name, columns, cursor.rowcount)


@contextmanager
def _whole_or_not_at_all(path: Path) -> Iterator[IO[bytes]]:
    """It takes its name only once it is on the disk, and only its owner can read it."""
    file = NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.", suffix=".partial", delete=False)  # noqa: SIM115
    try:
        with file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        Path(file.name).replace(path)
    finally:
        Path(file.name).unlink(missing_ok=True)
