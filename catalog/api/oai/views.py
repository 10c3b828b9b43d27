"""The OAI-PMH endpoint."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from catalog.publish.responses import preflight_response

from .verbs import render_response


@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST", "OPTIONS"])
def oai(request: HttpRequest) -> HttpResponse:
    """Answer an OAI-PMH request. A POST only reads, as a GET does, so it needs no CSRF token."""
    if request.method == "OPTIONS":
        return preflight_response(request)
    params = request.GET.copy()
    params.update(request.POST)
    body = render_response(dict(params.lists()))
    headers = {"Access-Control-Allow-Origin": "*", "Cache-Control": "no-cache"}
    return HttpResponse(body, content_type="text/xml; charset=utf-8", headers=headers)
