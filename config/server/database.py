"""Makes the database ready for a command: reachable, recent enough and migrated."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import psycopg
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.exceptions import MigrationSchemaMissing

OLDEST_POSTGRES = 15
MIGRATION_LOCK = int.from_bytes(b"PRESSMRK")


@contextmanager
def ready() -> Iterator[None]:
    with connect() as guard:
        require_version(guard.info.server_version)
        # The lock is Postgres's own, so it also holds between hosts. It ends with this connection.
        guard.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        _migrate()
    try:
        yield
    finally:
        disconnect()


def join() -> None:
    """Count this process among the embedded Postgres's users. A database that is down must not end it."""
    with suppress(DatabaseError), connection.temporary_connection():
        pass


def disconnect() -> None:
    """Close the pool too, whose threads would otherwise try to reconnect to a Postgres that is stopping."""
    connection.close()
    connection.close_pool()  # type: ignore[attr-defined]  # django-stubs does not know the pool.


def require_version(server_version: int) -> None:
    major = server_version // 10_000
    if major < OLDEST_POSTGRES:
        raise ImproperlyConfigured(
            f"DATABASE_URL names a Postgres {major} server, and Pressmark needs {OLDEST_POSTGRES} or later."
        )


def _migrate() -> None:
    """Run even when no migration is due, because `post_migrate` also refreshes the built-in vocabulary."""
    try:
        call_command("migrate", interactive=False, verbosity=0)
    except (DatabaseError, MigrationSchemaMissing) as error:
        disconnect()
        raise _unusable(error) from error


def connect() -> psycopg.Connection[Any]:
    """Connect past the pool, which would retry for half a minute and then not say what was wrong."""
    try:
        return psycopg.connect(**connection.get_connection_params(), autocommit=True)
    except (psycopg.Error, DatabaseError) as error:
        raise _unusable(error) from error


def _unusable(error: Exception) -> ImproperlyConfigured:
    where = "DATABASE_URL" if os.environ.get("DATABASE_URL") else settings.HOME.path
    reason = str(error).partition("\n")[0]
    return ImproperlyConfigured(f"Cannot use the database in {where}: {reason}")
