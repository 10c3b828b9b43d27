"""The /health endpoint, which reports on the database, the job workers and the triple store."""

from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from threading import Thread
from typing import TypeVar

import psycopg
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from catalog.api.sparql import sync_position

from . import database
from .worker import SECONDS_UNTIL_PRESUMED_DEAD

CHECK_TIMEOUT_SECONDS = 3

_LIVE_WORKERS = "SELECT 1 FROM procrastinate_workers WHERE last_heartbeat > now() - %s * interval '1 second'"

Answer = TypeVar("Answer")


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Report each component's state, with status 503 only if the database is down.

    Cataloguing goes on without the other two, so a load balancer should keep using this host.
    """
    has_worker = _run_with_timeout(_has_worker)
    if has_worker is None:
        parts = {"status": "down", "database": "down", "worker": "unknown", "triple_store": "unknown"}
        return JsonResponse(parts, status=HTTPStatus.SERVICE_UNAVAILABLE)
    store = _run_with_timeout(lambda: sync_position.get_status().state) or sync_position.SyncState.DOWN
    is_healthy = has_worker and store in {sync_position.SyncState.READY, sync_position.SyncState.OFF}
    return JsonResponse(
        {
            "status": "ok" if is_healthy else "degraded",
            "database": "ready",
            "worker": "ready" if has_worker else "down",
            "triple_store": store,
        }
    )


class HealthCheckMiddleware:
    """Middleware that answers /health before the Host header is validated.

    A load balancer sends an IP address as the Host. That is safe here, as the response contains no link.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        return health(request) if request.path_info == "/health" else self.get_response(request)


def _has_worker() -> bool:
    with database.connect_directly() as fresh:
        return bool(fresh.execute(_LIVE_WORKERS, [SECONDS_UNTIL_PRESUMED_DEAD]).fetchone())


def _run_with_timeout(check: Callable[[], Answer]) -> Answer | None:
    """Return a check's result, or None if it fails or hangs.

    It runs in a thread, because no Postgres timeout covers a frozen server.
    """
    answers: list[Answer] = []

    def run() -> None:
        with suppress(ImproperlyConfigured, DatabaseError, psycopg.Error):
            try:
                answers.append(check())
            finally:
                connection.close()

    thread = Thread(target=run, daemon=True)
    thread.start()
    thread.join(CHECK_TIMEOUT_SECONDS)
    return answers[0] if answers else None
