"""Writes a consistent backup while the catalog is in use."""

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
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from psycopg.sql import SQL, Identifier

from .manifest import FORMAT_VERSION, MANIFEST_NAME, Manifest, TableDump, get_member_name
from .tables import APP_LABELS, TRANSIENT_TABLES, join_identifiers, list_app_tables


def write_backup(path: Path) -> Manifest:
    """Write a snapshot of the catalog to this file, and return its manifest."""
    names = [name for name in list_app_tables() if name not in TRANSIENT_TABLES]
    with _open_atomically(path) as file, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        with connection.wrap_database_errors, transaction.atomic(durable=True), connection.cursor() as cursor:
            # Every table is read as it stood at one moment. No save waits, but a migration does.
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            cursor.execute("SET LOCAL statement_timeout = 0")
            cursor.execute(SQL("LOCK {} IN ACCESS SHARE MODE").format(join_identifiers(names)).as_string())
            made, applied = timezone.now(), MigrationRecorder(connection).applied_migrations()
            tables = [_dump_table(name, archive) for name in names]
        migrations = {app: name for app, name in sorted(applied) if app in APP_LABELS}
        manifest = Manifest(FORMAT_VERSION, version("pressmark"), made, migrations, tables)
        archive.writestr(MANIFEST_NAME, msgspec.json.format(msgspec.json.encode(manifest)))
    return manifest


def _dump_table(name: str, archive: ZipFile) -> TableDump:
    with connection.cursor() as cursor:
        columns = [each.name for each in connection.introspection.get_table_description(cursor, name)]
        statement = SQL("COPY {} ({}) TO STDOUT").format(Identifier(name), join_identifiers(columns))
        with (
            archive.open(get_member_name(name), "w", force_zip64=True) as member,
            cursor.copy(statement) as rows,
        ):
            member.writelines(rows)
        return TableDump(name, columns, cursor.rowcount)


@contextmanager
def _open_atomically(path: Path) -> Iterator[IO[bytes]]:
    """Yield a temporary file that only its owner can read, and rename it to `path` once it is on disk."""
    file = NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.", suffix=".partial", delete=False)  # noqa: SIM115
    try:
        with file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        Path(file.name).replace(path)
    finally:
        Path(file.name).unlink(missing_ok=True)
