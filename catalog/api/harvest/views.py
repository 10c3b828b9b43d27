"""Views for the change feed, the sitemap, robots.txt and VoID."""

from http import HTTPStatus

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from catalog.description.rdf.syntaxes import JSON_LD, SYNTAXES
from catalog.publish.negotiation import negotiate
from catalog.publish.responses import add_public_headers, negotiate_response, text_response
from catalog.publish.views import allow_cors_reads

from . import feed, sitemap, void

_XML = "text/xml; charset=utf-8"
_ACTIVITY_JSON = "application/activity+json"


@allow_cors_reads
def feed_entry_point(request: HttpRequest) -> HttpResponse:
    return _feed_response(request, feed.build_entry_point())


@allow_cors_reads
def feed_page(request: HttpRequest, number: int) -> HttpResponse:
    return _feed_response(request, feed.build_change_set(number))


def _feed_response(request: HttpRequest, document: feed.FeedDocument | None) -> HttpResponse:
    if document is None:
        return add_public_headers(
            request, text_response("The feed has no such page. Start at /changes.", HTTPStatus.NOT_FOUND)
        )
    media_type = negotiate(request.headers.get("Accept", ""), [JSON_LD.media_type, _ACTIVITY_JSON])
    if media_type != _ACTIVITY_JSON:
        media_type = f'{JSON_LD.media_type}; profile="{feed.ACTIVITY_STREAMS}"'
    return add_public_headers(request, JsonResponse(document, content_type=media_type))


@require_safe
def sitemap_index(request: HttpRequest) -> HttpResponse:
    return add_public_headers(request, HttpResponse(sitemap.render_index(), content_type=_XML))


@require_safe
def sitemap_file(request: HttpRequest, number: int) -> HttpResponse:
    if (text := sitemap.render_file(number)) is None:
        return text_response("There is no such sitemap. See /sitemap.xml.", HTTPStatus.NOT_FOUND)
    return add_public_headers(request, HttpResponse(text, content_type=_XML))


@require_safe
def robots(request: HttpRequest) -> HttpResponse:
    context = {"base_url": settings.BASE_URL}
    return render(request, "api/harvest/robots.txt", context, content_type="text/plain; charset=utf-8")


@allow_cors_reads
def void_description(request: HttpRequest, suffix: str | None = None) -> HttpResponse:
    """Describe the catalog as a VoID dataset, in RDF or as a page."""

    def page() -> HttpResponse:
        context = {"counts": void.count_records(), "syntaxes": SYNTAXES.values()}
        return render(request, "api/harvest/void.html", context)

    return negotiate_response(
        request, reverse("harvest:void"), suffix, page=page, graph=void.build_description
    )
