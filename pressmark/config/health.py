"""/health: whether the database, a job worker and the triple store are there."""

from http import HTTPStatus

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from pressmark.catalog.sparql import progress
from pressmark.config import database
from pressmark.config.jobs import SECONDS_UNTIL_PRESUMED_DEAD

_LIVE_WORKERS = "SELECT 1 FROM procrastinate_workers WHERE last_heartbeat > now() - %s * interval '1 second'"


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Only without the database does cataloguing stop, so only then should a balancer pass this host over."""
    try:
        with database.connect() as connection:
            has_worker = connection.execute(_LIVE_WORKERS, [SECONDS_UNTIL_PRESUMED_DEAD]).fetchone()
    except ImproperlyConfigured:
        parts = {"status": "down", "database": "down", "worker": "unknown", "triple_store": "unknown"}
        return JsonResponse(parts, status=HTTPStatus.SERVICE_UNAVAILABLE)
    store = progress.status().state
    is_whole = has_worker and store in {progress.State.READY, progress.State.OFF}
    return JsonResponse(
        {
            "status": "ok" if is_whole else "degraded",
            "database": "ready",
            "worker": "ready" if has_worker else "down",
            "triple_store": store,
        }
    )
