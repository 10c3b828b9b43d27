"""Views for the change feed, the sitemap, robots.txt and VoID."""

from http import HTTPStatus

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from catalog.description.rdf.syntaxes import JSON_LD, SYNTAXES
from catalog.publish.negotiation import negotiate
from catalog.publish.responses import answer, plain, shared
from catalog.publish.views import readable

from . import feed, sitemap, void

_XML = "text/xml; charset=utf-8"
_ACTIVITY_JSON = "application/activity+json"


@readable
def changes(request: HttpRequest) -> HttpResponse:
    return _feed_response(request, feed.entry_point())


@readable
def change_set(request: HttpRequest, number: int) -> HttpResponse:
    return _feed_response(request, feed.change_set(number))


def _feed_response(request: HttpRequest, document: feed.Document | None) -> HttpResponse:
    if document is None:
        return shared(request, plain("The feed has no such page. Start at /changes.", HTTPStatus.NOT_FOUND))
    media_type = negotiate(request.headers.get("Accept", ""), [JSON_LD.media_type, _ACTIVITY_JSON])
    if media_type != _ACTIVITY_JSON:
        media_type = f'{JSON_LD.media_type}; profile="{feed.ACTIVITY_STREAMS}"'
    return shared(request, JsonResponse(document, content_type=media_type))


@require_safe
def sitemap_index(request: HttpRequest) -> HttpResponse:
    return shared(request, HttpResponse(sitemap.index(), content_type=_XML))


@require_safe
def sitemap_file(request: HttpRequest, number: int) -> HttpResponse:
    if (text := sitemap.file(number)) is None:
        return plain("There is no such sitemap. See /sitemap.xml.", HTTPStatus.NOT_FOUND)
    return shared(request, HttpResponse(text, content_type=_XML))


@require_safe
def robots(request: HttpRequest) -> HttpResponse:
    context = {"base_url": settings.BASE_URL}
    return render(request, "api/harvest/robots.txt", context, content_type="text/plain; charset=utf-8")


@readable
def dataset(request: HttpRequest, suffix: str | None = None) -> HttpResponse:
    """Describe the catalog as a VoID dataset, in RDF or as a page."""

    def page() -> HttpResponse:
        context = {"counts": void.counts(), "syntaxes": SYNTAXES.values()}
        return render(request, "api/harvest/void.html", context)

    return answer(request, reverse("harvest:void"), suffix, page=page, graph=void.description)
