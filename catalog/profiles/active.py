"""Finding the active profile, which is cached for each request."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from uuid import UUID

from django.core.signals import request_finished, request_started
from django.db import connection
from django.dispatch import receiver

from catalog.models.profiles import StoredProfile

from .cells import number_rows
from .dctap import parse_profile, standard_profile
from .fields import Profile


class _ThreadState(threading.local):
    """The profile that this thread uses until its request or preview ends."""

    profile: Profile | None = None
    in_request = False


_thread = _ThreadState()


def get_active_profile() -> Profile:
    """Return the active profile: the stored one that is in force, or else the built-in one.

    A request makes one small query, on its first call. Commands and jobs make one for each call.
    """
    if _thread.profile:
        return _thread.profile
    try:
        active = _get_active_version()
        profile = _parse_stored(*active) if active else standard_profile()
    except StoredProfile.DoesNotExist:
        return get_active_profile()  # It was replaced and deleted between the two queries.
    if _thread.in_request:
        _thread.profile = profile
    return profile


def parse_stored_profile(stored: StoredProfile) -> Profile:
    """Return a stored table parsed as a profile."""
    return _parse_stored(stored.pk, stored.version)


@contextmanager
def override_profile(profile: Profile) -> Iterator[None]:
    """Make another profile the active one within the block, in this thread alone."""
    before, _thread.profile = _thread.profile, profile
    try:
        yield
    finally:
        _thread.profile = before


@receiver([request_started, request_finished])
def _reset_thread_state(signal: object, **_: object) -> None:
    _thread.profile, _thread.in_request = None, signal is request_started


def _get_active_version() -> tuple[int, UUID] | None:
    """Return the id and version of the stored profile that is in force, if any."""
    # Raw SQL: nearly every request runs this query, and the ORM takes several times as long over it.
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT id, version FROM {StoredProfile._meta.db_table} WHERE is_in_force")
        return (row[0], row[1]) if (row := cursor.fetchone()) else None


@lru_cache(maxsize=4)
def _parse_stored(pk: int, version: UUID) -> Profile:
    """Parse a stored profile. The version is only part of the cache key."""
    return parse_profile(number_rows(StoredProfile.objects.get(pk=pk).table))
