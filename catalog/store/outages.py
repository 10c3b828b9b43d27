"""Telling a failure of the machine, which will pass or can be mended, from a fault of Pressmark's."""

import errno
from dataclasses import dataclass
from http import HTTPStatus

from django.db import InterfaceError, OperationalError

_FAILED_WRITES = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EROFS}
# By the start of Postgres's SQLSTATE. A connection that is lost or refused has none.
_DISK_STATES = ("53100", "58030")
_ABSENT_STATES = ("08", "53300", "57P")


@dataclass(frozen=True, slots=True)
class Outage:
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


def outage_behind(error: BaseException | None) -> Outage | None:
    if isinstance(error, OSError):
        return NO_DISK if error.errno in _FAILED_WRITES else None
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    state = getattr(error.__cause__, "sqlstate", None)
    if state in _DISK_STATES:
        return NO_DISK
    return NO_DATABASE if state is None or state.startswith(_ABSENT_STATES) else None
