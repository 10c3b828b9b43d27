"""The view for server errors, which shows an outage page if an outage was the cause."""

import sys

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults

from catalog.store.outages import diagnose_outage

SECONDS_BEFORE_RETRYING = 5


def server_error(request: HttpRequest) -> HttpResponse:
    """Render the error page. As handler500, unlike a middleware, it also sees errors in middleware."""
    if not (outage := diagnose_outage(sys.exception())):
        return defaults.server_error(request)
    page = render_to_string("outage.html", {"outage": outage})
    return HttpResponse(page, status=outage.status, headers={"Retry-After": SECONDS_BEFORE_RETRYING})
