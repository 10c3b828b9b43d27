from django.http import HttpRequest, HttpResponse
from django.urls import include, path

from catalog.models import Record


def bare(request: HttpRequest, record_id: str) -> HttpResponse:
    """The yardstick: it passes the same middleware as every view, and reads one column of one row."""
    return HttpResponse(Record.objects.values_list("label", flat=True).get(pk=record_id))


urlpatterns = [path("bare/<record_id>", bare), path("", include("config.urls"))]
