"""The one way to call an outside service: from the cache if possible, within its limits, under a deadline.

`read` turns a reply's body into what the caller wants. It raises OutsideError or ValueError for a body
that is no answer, whatever its status, and such a body is not cached. Call outside any transaction.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import TypeVar

from django.db import connection, transaction
from django.utils import timezone

from catalog.models.lookups import Allowance, OutsideReply

from . import transport
from .services import Call, OutsideError, Rate, Service

__all__ = ["Call", "OutsideError", "Rate", "Service", "get", "poll"]

T = TypeVar("T")

# A web worker has four threads, and saving must always find one.
_WAITING = threading.BoundedSemaphore(2)
_GRACE = timedelta(seconds=5)


def get(call: Call, read: Callable[[bytes], T]) -> T:
    """Wait for the answer."""
    _check(call.service)
    if (reply := _known(call)) and reply.body is not None:
        return _read(call, read, bytes(reply.body))
    if not _WAITING.acquire(blocking=False):
        raise OutsideError(
            f"{call.service.name} was not asked, because other searches are still waiting. Try again.",
            retry_after=1,
        )
    try:
        _spend(call.service)
        return _fetch(call, read)
    finally:
        _WAITING.release()


def poll(call: Call, read: Callable[[bytes], T]) -> T | None:
    """The answer, or None while it is fetched in the background. Ask again, of any worker."""
    _check(call.service)
    reply = _known(call)
    if reply is None:
        _start(call, read)
    elif reply.failure:
        # Told once, so that asking again tries again.
        reply.delete()
        raise OutsideError(reply.failure)
    elif reply.body is not None:
        return _read(call, read, bytes(reply.body))
    return None


def _check(service: Service) -> None:
    if not service.is_callable:
        cause = "this installation is offline" if service.address else "it is switched off"
        raise OutsideError(f"{service.name} was not asked, because {cause}.")


def _known(call: Call) -> OutsideReply | None:
    return OutsideReply.objects.filter(key=call.key, expires_at__gt=timezone.now()).first()


def _start(call: Call, read: Callable[[bytes], object]) -> None:
    service = call.service
    with transaction.atomic():
        _locked_allowance(service)
        under_way = OutsideReply.objects.filter(
            address=service.address, body=None, failure="", expires_at__gt=timezone.now()
        )
        if _known(call) or under_way.count() >= service.most_at_once:
            return
        _spend(service)
        _remember(call, timedelta(seconds=service.deadline) + _GRACE)
    threading.Thread(target=_fetch_for_later, args=(call, read), name="lookup", daemon=True).start()


def _fetch_for_later(call: Call, read: Callable[[bytes], object]) -> None:
    try:
        _fetch(call, read)
    except OutsideError as error:
        _remember(call, _GRACE, failure=str(error))
    finally:
        connection.close()


def _fetch(call: Call, read: Callable[[bytes], T]) -> T:
    try:
        body = transport.send(call)
    except OutsideError as error:
        if error.retry_after:
            until = timezone.now() + timedelta(seconds=error.retry_after)
            Allowance.objects.filter(address=call.service.address).update(paused_until=until)
        raise
    answer = _read(call, read, body)
    OutsideReply.objects.filter(expires_at__lt=timezone.now()).delete()
    _remember(call, call.service.keep, body=body)
    return answer


def _read(call: Call, read: Callable[[bytes], T], body: bytes) -> T:
    with suppress(ValueError, RecursionError):
        return read(body)
    what = "a reply that could not be read" if body.strip() else "an empty reply"
    raise OutsideError(f"{call.service.name} sent {what}.")


def _remember(call: Call, keep: timedelta, *, body: bytes | None = None, failure: str = "") -> None:
    reply = OutsideReply(call.key, call.service.address, body, failure, timezone.now() + keep)
    OutsideReply.objects.bulk_create(
        [reply], update_conflicts=True, unique_fields=["key"], update_fields=["body", "failure", "expires_at"]
    )


@transaction.atomic
def _spend(service: Service) -> None:
    allowance, now = _locked_allowance(service), timezone.now()
    period = timedelta(seconds=service.rate.seconds)
    allowance.full_at = max(allowance.full_at, now) + period / service.rate.calls
    if (allowed_at := max(allowance.paused_until, allowance.full_at - period)) > now:
        raise OutsideError.paused(service, (allowed_at - now).total_seconds())
    allowance.save()


def _locked_allowance(service: Service) -> Allowance:
    now = timezone.now()
    return Allowance.objects.select_for_update().get_or_create(
        address=service.address, defaults={"full_at": now, "paused_until": now}
    )[0]
