"""Putting a backup in the place of the catalog, in one transaction: if it fails, nothing has changed."""

import zlib
from pathlib import Path
from shutil import copyfileobj
from zipfile import BadZipFile, ZipFile

from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from psycopg.sql import SQL, Composable, Identifier

from pressmark.accounts.models import User
from pressmark.catalog.models import Record
from pressmark.catalog.models.imports import UNDER_WAY, Import, State
from pressmark.config.database import MIGRATION_LOCK

from .manifest import APPS, Manifest, Table, UnusableError, own_tables


class InUseError(Exception):
    """There is a catalog here already."""


def restore(path: Path, *, overwrite: bool) -> Manifest:
    try:
        with ZipFile(path) as archive, transaction.atomic():
            manifest = Manifest.of(archive)
            _execute(SQL("SELECT pg_advisory_xact_lock({})").format(MIGRATION_LOCK))
            _empty(overwrite=overwrite)
            _take_shape(manifest)
            for table in manifest.tables:
                _fill(table, archive)
            _settle()
            return manifest
    except (BadZipFile, EOFError, KeyError, zlib.error) as error:
        raise UnusableError(f"it is damaged, cut short, or not a Pressmark backup ({error})") from None
    except DatabaseError as error:
        raise UnusableError(f"Postgres refused it: {str(error).splitlines()[0]}") from error


def _empty(*, overwrite: bool) -> None:
    tables = SQL(",").join(map(Identifier, own_tables()))
    _execute(SQL("LOCK {}").format(tables))
    if not overwrite and (Record.objects.exists() or User.objects.exists()):
        raise InUseError
    _execute(SQL("TRUNCATE {}, procrastinate_jobs CASCADE").format(tables))
    Session.objects.all().delete()


def _take_shape(manifest: Manifest) -> None:
    """The empty tables go back to how the backup's release had them, to be migrated once they are full."""
    for app in APPS:
        executor = MigrationExecutor(connection)
        target = (app, manifest.migrations[app])
        if target not in executor.loader.graph.nodes:
            raise UnusableError(f"it was made by a later release, {manifest.release}: upgrade Pressmark")
        executor.migrate([target])


def _fill(table: Table, archive: ZipFile) -> None:
    if table.name not in own_tables():
        raise UnusableError(f"it has a table, {table.name}, that Pressmark does not")
    name, columns = Identifier(table.name), SQL(",").join(map(Identifier, table.columns))
    with connection.wrap_database_errors, connection.cursor() as cursor:
        with (
            archive.open(table.member) as rows,
            cursor.copy(SQL("COPY {} ({}) FROM STDIN").format(name, columns)) as copy,
        ):
            copyfileobj(rows, copy)
        if cursor.rowcount != table.rows:
            raise UnusableError(f"{table.name} has {cursor.rowcount:,} of its {table.rows:,} rows")
        for sequence in connection.introspection.get_sequences(cursor, table.name):
            cursor.execute(
                SQL("SELECT max({}) FROM {}").format(Identifier(sequence["column"]), name).as_string()
            )
            # Unlike setval, this is undone if the restore fails.
            restart = SQL("ALTER SEQUENCE {} RESTART WITH {}")
            _execute(restart.format(Identifier(sequence["name"]), (cursor.fetchone()[0] or 0) + 1))


def _settle() -> None:
    # A table cannot be altered while checks on it are pending.
    connection.check_constraints()
    call_command("migrate", interactive=False, verbosity=0)
    # The queue is not in a backup. Stopped, these can be resumed or undone from their pages.
    Import.objects.filter(state__in=[*UNDER_WAY, State.UNDOING]).update(state=State.CANCELLED)
    _execute(SQL("ANALYZE {}").format(SQL(",").join(map(Identifier, own_tables()))))


def _execute(statement: Composable) -> None:
    with connection.cursor() as cursor:
        cursor.execute(statement.as_string())
