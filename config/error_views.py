"""The answer to a request that could not be finished."""

import sys

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults

from catalog.store.outages import outage_behind

SECONDS_BEFORE_RETRYING = 5


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's handler500, which unlike a middleware also sees what goes wrong in the other middleware."""
    if not (outage := outage_behind(sys.exception())):
        return defaults.server_error(request)
    page = render_to_string("outage.html", {"outage": outage})
    return HttpResponse(page, status=outage.status, headers={"Retry-After": SECONDS_BEFORE_RETRYING})
