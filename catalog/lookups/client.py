"""The client for all outside services, with caching, rate limits and deadlines.

`read` parses a reply's body. It raises OutsideError or ValueError for a body that is not a valid answer,
whatever the status, and such a body is not cached. Call these functions outside any transaction.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import TypeVar

from django.db import connection, transaction
from django.utils import timezone

from catalog.models.lookups import CachedResponse, ServiceRateLimit

from . import transport
from .services import Call, OutsideError, Rate, Service

__all__ = ["Call", "OutsideError", "Rate", "Service", "get", "poll"]

T = TypeVar("T")

# A web worker has four threads, and saving must always find one.
_WAITING_THREADS = threading.BoundedSemaphore(2)
_GRACE = timedelta(seconds=5)


def get(call: Call, read: Callable[[bytes], T]) -> T:
    """Return the parsed reply, from the cache or by waiting for the service."""
    _require_callable(call.service)
    if (reply := _get_cached(call)) and reply.body is not None:
        return _parse(call, read, bytes(reply.body))
    if not _WAITING_THREADS.acquire(blocking=False):
        raise OutsideError(
            f"{call.service.name} was not asked, because other searches are still waiting. Try again.",
            retry_after=1,
        )
    try:
        _consume_allowance(call.service)
        return _fetch(call, read)
    finally:
        _WAITING_THREADS.release()


def poll(call: Call, read: Callable[[bytes], T]) -> T | None:
    """Return the parsed reply, or None while it is fetched in the background. Any worker may poll again."""
    _require_callable(call.service)
    reply = _get_cached(call)
    if reply is None:
        _start_background_fetch(call, read)
    elif reply.failure:
        # A failure is reported once, so that the next poll retries.
        reply.delete()
        raise OutsideError(reply.failure)
    elif reply.body is not None:
        return _parse(call, read, bytes(reply.body))
    return None


def _require_callable(service: Service) -> None:
    if not service.is_callable:
        cause = "this installation is offline" if service.address else "it is switched off"
        raise OutsideError(f"{service.name} was not asked, because {cause}.")


def _get_cached(call: Call) -> CachedResponse | None:
    return CachedResponse.objects.filter(key=call.key, expires_at__gt=timezone.now()).first()


def _start_background_fetch(call: Call, read: Callable[[bytes], object]) -> None:
    """Start a fetch in a thread, unless it is already under way or the service has too many."""
    service = call.service
    with transaction.atomic():
        _lock_allowance(service)
        under_way = CachedResponse.objects.filter(
            address=service.address, body=None, failure="", expires_at__gt=timezone.now()
        )
        if _get_cached(call) or under_way.count() >= service.most_at_once:
            return
        _consume_allowance(service)
        _cache_reply(call, timedelta(seconds=service.deadline) + _GRACE)
    threading.Thread(target=_fetch_in_background, args=(call, read), name="lookup", daemon=True).start()


def _fetch_in_background(call: Call, read: Callable[[bytes], object]) -> None:
    try:
        _fetch(call, read)
    except OutsideError as error:
        _cache_reply(call, _GRACE, failure=str(error))
    finally:
        connection.close()


def _fetch(call: Call, read: Callable[[bytes], T]) -> T:
    try:
        body = transport.send(call)
    except OutsideError as error:
        if error.retry_after:
            until = timezone.now() + timedelta(seconds=error.retry_after)
            ServiceRateLimit.objects.filter(address=call.service.address).update(paused_until=until)
        raise
    answer = _parse(call, read, body)
    CachedResponse.objects.filter(expires_at__lt=timezone.now()).delete()
    _cache_reply(call, call.service.keep, body=body)
    return answer


def _parse(call: Call, read: Callable[[bytes], T], body: bytes) -> T:
    with suppress(ValueError, RecursionError):
        return read(body)
    what = "a reply that could not be read" if body.strip() else "an empty reply"
    raise OutsideError(f"{call.service.name} sent {what}.")


def _cache_reply(call: Call, keep: timedelta, *, body: bytes | None = None, failure: str = "") -> None:
    """Cache a body or a failure. With neither, the row marks a fetch that is under way."""
    reply = CachedResponse(call.key, call.service.address, body, failure, timezone.now() + keep)
    CachedResponse.objects.bulk_create(
        [reply], update_conflicts=True, unique_fields=["key"], update_fields=["body", "failure", "expires_at"]
    )


@transaction.atomic
def _consume_allowance(service: Service) -> None:
    """Count one call against the service's rate limit, or raise OutsideError if it is exhausted."""
    allowance, now = _lock_allowance(service), timezone.now()
    period = timedelta(seconds=service.rate.seconds)
    allowance.full_at = max(allowance.full_at, now) + period / service.rate.calls
    if (allowed_at := max(allowance.paused_until, allowance.full_at - period)) > now:
        raise OutsideError.paused(service, (allowed_at - now).total_seconds())
    allowance.save()


def _lock_allowance(service: Service) -> ServiceRateLimit:
    now = timezone.now()
    return ServiceRateLimit.objects.select_for_update().get_or_create(
        address=service.address, defaults={"full_at": now, "paused_until": now}
    )[0]
