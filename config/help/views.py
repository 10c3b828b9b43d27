"""The manual's pages and images, under /help."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from . import manual


@require_safe
def page(request: HttpRequest, name: str = manual.INDEX) -> HttpResponse:
    if name not in manual.list_pages():
        raise Http404
    return render(
        request, "help/page.html", {"page": manual.get_page(name), "contents": manual.get_contents()}
    )


@require_safe
def image(request: HttpRequest, name: str) -> HttpResponse:
    if not (path := manual.list_images().get(name)):
        raise Http404
    return HttpResponse(path.read_bytes(), content_type=manual.IMAGE_TYPES[path.suffix])
