"""Prepares the database for a command: connects, checks the Postgres version and migrates."""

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

MIN_POSTGRES_VERSION = 15
MIGRATION_LOCK = int.from_bytes(b"PRESSMRK")


@contextmanager
def prepare() -> Iterator[None]:
    """Check and migrate the database before the block, and disconnect after it."""
    with connect_directly() as guard:
        require_version(guard.info.server_version)
        # The lock is Postgres's own, so it also holds between hosts. It ends with this connection.
        guard.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        _migrate()
    try:
        yield
    finally:
        disconnect()


def register_process() -> None:
    """Register this process as a user of the embedded Postgres. A database that is down is no error."""
    with suppress(DatabaseError), connection.temporary_connection():
        pass


def disconnect() -> None:
    """Close the connection and the pool, whose threads would try to reconnect to a stopping Postgres."""
    connection.close()
    connection.close_pool()  # type: ignore[attr-defined]  # django-stubs does not know the pool.


def require_version(server_version: int) -> None:
    major = server_version // 10_000
    if major < MIN_POSTGRES_VERSION:
        raise ImproperlyConfigured(
            f"DATABASE_URL names a Postgres {major} server, "
            f"and Pressmark needs {MIN_POSTGRES_VERSION} or later."
        )


def _migrate() -> None:
    """Run `migrate` even if none is due, because `post_migrate` also refreshes the built-in vocabulary."""
    try:
        call_command("migrate", interactive=False, verbosity=0)
    except (DatabaseError, MigrationSchemaMissing) as error:
        disconnect()
        raise _configuration_error(error) from error


def connect_directly() -> psycopg.Connection[Any]:
    """Connect without the pool, which would retry for half a minute and then not report the cause."""
    try:
        return psycopg.connect(**connection.get_connection_params(), autocommit=True)
    except (psycopg.Error, DatabaseError) as error:
        raise _configuration_error(error) from error


def _configuration_error(error: Exception) -> ImproperlyConfigured:
    where = "DATABASE_URL" if os.environ.get("DATABASE_URL") else settings.HOME.path
    reason = str(error).partition("\n")[0]
    return ImproperlyConfigured(f"Cannot use the database in {where}: {reason}")
