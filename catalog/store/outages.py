"""Recognising database and disk outages, to report them apart from bugs."""

import errno
from dataclasses import dataclass
from http import HTTPStatus

from django.db import InterfaceError, OperationalError

_DISK_ERRNOS = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EROFS}
# Postgres's error codes, or their prefixes. A connection that is lost or refused has none.
_DISK_SQLSTATES = ("53100", "58030")
_UNAVAILABLE_SQLSTATES = ("08", "53300", "57P")


@dataclass(frozen=True, slots=True)
class Outage:
    """A kind of outage, with the HTTP status and the message that report it."""

    status: HTTPStatus
    title: str
    advice: str

    def __str__(self) -> str:
        return f"{self.title}. {self.advice}"


NO_DATABASE = Outage(
    HTTPStatus.SERVICE_UNAVAILABLE,
    "The database is not answering",
    "Try again in a moment, and tell an administrator if it goes on.",
)
NO_DISK = Outage(
    HTTPStatus.INSUFFICIENT_STORAGE,
    "The server could not write to its disk",
    "It may be full. Tell an administrator, and try again once there is room.",
)


def diagnose_outage(error: BaseException | None) -> Outage | None:
    """Return the outage that caused this exception, or None if it has another cause."""
    if isinstance(error, OSError):
        return NO_DISK if error.errno in _DISK_ERRNOS else None
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    state = getattr(error.__cause__, "sqlstate", None)
    if state in _DISK_SQLSTATES:
        return NO_DISK
    return NO_DATABASE if state is None or state.startswith(_UNAVAILABLE_SQLSTATES) else None
