"""The profile in force."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from uuid import UUID

from django.core.signals import request_finished, request_started
from django.db import connection
from django.dispatch import receiver

from catalog.models.profiles import StoredProfile

from .cells import numbered
from .dctap import read_any, standard
from .fields import Profile


class _Reading(threading.local):
    """What this thread goes by, until its request or its preview ends."""

    profile: Profile | None = None
    in_request = False


_reading = _Reading()


def in_force() -> Profile:
    """A request pays one small query, on its first call. Commands and jobs pay one for each call."""
    if _reading.profile:
        return _reading.profile
    try:
        chosen = _chosen()
        profile = _parsed(*chosen) if chosen else standard()
    except StoredProfile.DoesNotExist:
        return in_force()  # It was replaced and deleted between the two queries.
    if _reading.in_request:
        _reading.profile = profile
    return profile


def profile_of(stored: StoredProfile) -> Profile:
    return _parsed(stored.pk, stored.version)


@contextmanager
def using(profile: Profile) -> Iterator[None]:
    """Within this, and in this thread alone, another profile is in force."""
    before, _reading.profile = _reading.profile, profile
    try:
        yield
    finally:
        _reading.profile = before


@receiver([request_started, request_finished])
def _forget(signal: object, **_: object) -> None:
    _reading.profile, _reading.in_request = None, signal is request_started


def _chosen() -> tuple[int, UUID] | None:
    # As SQL, because nearly every page asks and the ORM would take several times as long.
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT id, version FROM {StoredProfile._meta.db_table} WHERE is_in_force")
        return (row[0], row[1]) if (row := cursor.fetchone()) else None


@lru_cache(maxsize=4)
def _parsed(pk: int, version: UUID) -> Profile:
    return read_any(numbered(StoredProfile.objects.get(pk=pk).table))
