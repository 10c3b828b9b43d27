"""Restores a backup in one transaction, so that a failure changes nothing."""

import zlib
from pathlib import Path
from shutil import copyfileobj
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from psycopg.sql import SQL, Identifier

from catalog.models.imports import UNDER_WAY, Import, ImportState
from config.server.database import MIGRATION_LOCK

from .manifest import Manifest, RestoreError, TableDump, get_member_name
from .tables import APP_LABELS, is_catalog_empty, join_identifiers, list_app_tables

_OTHER_PROCESSES = """
    SELECT DISTINCT application_name FROM pg_stat_activity
    WHERE datname = current_database() AND starts_with(application_name, 'pressmark ')
        AND application_name <> current_setting('application_name')
    ORDER BY 1
"""


def restore_backup(path: Path, *, overwrite: bool) -> Manifest:
    """Replace the catalog with a backup, and return its manifest. Raise `RestoreError` if it cannot."""
    with path.open("rb") as file:
        try:
            manifest = _verify_archive(archive := ZipFile(file))
        # A flipped bit can also make it look encrypted, oddly compressed or badly named.
        except (BadZipFile, EOFError, KeyError, OSError, RuntimeError, ValueError, zlib.error) as error:
            raise RestoreError("it is damaged, cut short, or not a Pressmark backup") from error
        try:
            with connection.wrap_database_errors, transaction.atomic():
                _truncate_tables(overwrite=overwrite)
                _migrate_to_backup_schema(manifest)
                for table in manifest.tables:
                    _load_table(table, archive)
                _finish_restore()
        except DatabaseError as error:
            raise RestoreError(f"Postgres refused it: {str(error).splitlines()[0]}") from error
    return manifest


def _verify_archive(archive: ZipFile) -> Manifest:
    """Check the backup's release and every table's checksum, and return its manifest."""
    manifest = Manifest.from_archive(archive)
    if not manifest.migrations.items() <= MigrationLoader(None).graph.nodes.keys():
        raise RestoreError(f"it was made by a later release, {manifest.release}: upgrade Pressmark")
    for table in manifest.tables:
        with archive.open(get_member_name(table.name)) as rows:
            # Its checksum is tested at the end.
            while rows.read(2**20):
                pass
    return manifest


def _truncate_tables(*, overwrite: bool) -> None:
    _execute("SET LOCAL statement_timeout = 0")
    # Commands that start from now on wait for this lock.
    _execute("SELECT pg_advisory_xact_lock({})", MIGRATION_LOCK)
    if not is_catalog_empty():
        if not overwrite:
            raise RestoreError("there is a catalog here already. Add --overwrite to replace all of it")
        # A job or an open request would go on writing to the new catalog what it had read in the old.
        if others := ", ".join(name for (name,) in _execute(_OTHER_PROCESSES)):
            raise RestoreError(f"the database is in use ({others}). Stop `serve` and the workers first")
    _execute("TRUNCATE {}, procrastinate_jobs CASCADE", join_identifiers(list_app_tables()))
    Session.objects.all().delete()


def _migrate_to_backup_schema(manifest: Manifest) -> None:
    """Migrate the empty tables back to the backup's schema. They are migrated forward once loaded."""
    for app in APP_LABELS:
        MigrationExecutor(connection).migrate([(app, manifest.migrations.get(app))])


def _load_table(table: TableDump, archive: ZipFile) -> None:
    if table.name not in list_app_tables():
        raise RestoreError(f"it has a table, {table.name}, that Pressmark does not")
    name = Identifier(table.name)
    with connection.cursor() as cursor:
        with (
            archive.open(get_member_name(table.name)) as rows,
            cursor.copy(SQL("COPY {} ({}) FROM STDIN").format(name, join_identifiers(table.columns))) as copy,
        ):
            copyfileobj(rows, copy)
        if cursor.rowcount != table.rows:
            raise RestoreError(f"{table.name} has {cursor.rowcount:,} of its {table.rows:,} rows")
        for sequence in connection.introspection.get_sequences(cursor, table.name):
            [(last,)] = _execute("SELECT coalesce(max({}), 0) FROM {}", Identifier(sequence["column"]), name)
            # Unlike setval, this is undone if the restore fails.
            _execute("ALTER SEQUENCE {} RESTART WITH {}", Identifier(sequence["name"]), last + 1)


def _finish_restore() -> None:
    """Analyse the tables, migrate them to the current schema, and cancel unfinished imports."""
    _execute("ANALYZE {}", join_identifiers(list_app_tables()))
    # A table cannot be altered while checks on it are pending.
    connection.check_constraints()
    call_command("migrate", interactive=False, verbosity=0)
    # The job queue is not in a backup. Once cancelled, these can be resumed or undone from their pages.
    Import.objects.filter(state__in=[*UNDER_WAY, ImportState.UNDOING]).update(state=ImportState.CANCELLED)


def _execute(statement: str, *parts: object) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(SQL(statement).format(*parts).as_string())
        return cursor.fetchall() if cursor.description else []
