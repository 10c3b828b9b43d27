"""Views that publish records and teams as HTML, RDF, MARC and Web Annotations."""

from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from typing import Concatenate, ParamSpec

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.http import require_http_methods, require_safe

from accounts.models import Team
from catalog.crosswalks.marc.formats import FORMATS
from catalog.description import Description, Kind, Literal, describe
from catalog.description.kinds import record_path, team_iri, team_path
from catalog.description.rdf.syntaxes import JSON_LD
from catalog.description.text import clean_text
from catalog.models import Record, queries
from catalog.models.merges import get_survivor
from catalog.models.record import get_editable_teams
from vocab import cache
from vocab.namespaces import FOAF, OA

from . import web_annotation
from .comparison import compare_models
from .graphs import build_record_graph
from .marc import build_marc
from .negotiation import HTML, negotiate
from .output_models import BIBFRAME, BIBLIOTEK_O, MARC, RDF_MODELS, RdfModel
from .record_page import RecordPage
from .responses import (
    NoSuchModelError,
    add_public_headers,
    choose_media_type,
    choose_model,
    negotiate_response,
    preflight_response,
    text_response,
)

P = ParamSpec("P")

_MAX_CHILD_TABS = 6
_SCRIPT_ESCAPES = {"<": "\\u003c", ">": "\\u003e", "&": "\\u0026"}


def allow_cors_reads(
    view: Callable[Concatenate[HttpRequest, P], HttpResponse],
) -> Callable[Concatenate[HttpRequest, P], HttpResponse]:
    """Limit a view to GET and HEAD, and answer CORS preflight requests for it."""

    @wraps(view)
    def wrapper(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
        return preflight_response(request) if request.method == "OPTIONS" else view(request, *args, **kwargs)

    return require_http_methods(["GET", "HEAD", "OPTIONS"])(wrapper)


@allow_cors_reads
def record(request: HttpRequest, kind: Kind, record_id: str, suffix: str | None = None) -> HttpResponse:
    """Serve a record as a page or as RDF."""
    found = queries.find_record(kind, record_id)
    if found is None or found.deleted:
        return _missing_response(request, kind, found, as_page=choose_media_type(request, suffix) == HTML)
    try:
        model = choose_model(request)
    except NoSuchModelError as error:
        return add_public_headers(request, text_response(str(error), error.status))
    return negotiate_response(
        request,
        record_path(kind, record_id),
        suffix,
        page=lambda: _render_record_page(request, found, model),
        graph=lambda: model.published(found, cache.current()),
        model=model,
    )


@allow_cors_reads
def marc(request: HttpRequest, record_id: str, suffix: str | None = None) -> HttpResponse:
    """Serve an Instance as a MARC file or, with no suffix, as a page that says what MARC cannot carry."""
    found = queries.find_record(Kind.INSTANCE, record_id)
    if found is None or found.deleted:
        return _missing_response(request, Kind.INSTANCE, found, as_page=not suffix)
    [built] = build_marc([found], cache.current())
    if not suffix:
        return render(request, "publish/marc.html", {"record": found, "built": built, "marc": MARC})
    chosen = FORMATS[suffix]
    data, _ = built.serialise(chosen)
    response = HttpResponse(chosen.framing.around([data]), content_type=f"{chosen.media_type}; charset=utf-8")
    response["Link"] = f'<{settings.BASE_URL}{found.get_absolute_url()}/marc>; rel="describedby"'
    return add_public_headers(request, response)


@require_safe
def compare(request: HttpRequest, kind: Kind, record_id: str) -> HttpResponse:
    """Show a record in bibliotek-o and in BIBFRAME, side by side."""
    found = queries.find_record(kind, record_id)
    if found is None or found.deleted:
        return _missing_response(request, kind, found, as_page=True)
    context = {
        "record": found,
        "family": [*reversed(found.above()), found, *Record.objects.below([found.id])[:_MAX_CHILD_TABS]],
        "models": (BIBLIOTEK_O, BIBFRAME),
        "comparisons": compare_models(found, cache.current()),
    }
    return render(request, "publish/compare.html", context)


@allow_cors_reads
def annotations(request: HttpRequest, kind: Kind, record_id: str) -> HttpResponse:
    """Serve a record's annotations as a Web Annotation collection."""
    found = queries.find_record(kind, record_id)
    if found is None or found.deleted:
        return _missing_response(request, kind, found, as_page=False)
    if not negotiate(request.headers.get("Accept", ""), [JSON_LD.media_type]):
        return add_public_headers(
            request, text_response(f"Available as: {JSON_LD.media_type}.", HTTPStatus.NOT_ACCEPTABLE)
        )
    [thing] = build_record_graph(found, cache.current()).root.nodes(FOAF.primaryTopic)
    collection = web_annotation.build_collection(thing, _annotations_url(found), found.label)
    options = {"ensure_ascii": False, "indent": 2}
    return add_public_headers(
        request, JsonResponse(collection, content_type=web_annotation.MEDIA_TYPE, json_dumps_params=options)
    )


@allow_cors_reads
def team(request: HttpRequest, team_id: int, suffix: str | None = None) -> HttpResponse:
    """Serve a team, which has an IRI because it signs annotations. Its members are not published."""
    found = get_object_or_404(Team, pk=team_id)
    thing = describe(FOAF.Organization, id=settings.BASE_URL + team_iri(found.pk)).add(
        FOAF.name, Literal(clean_text(found.name))
    )
    return negotiate_response(
        request,
        team_path(found.pk),
        suffix,
        page=lambda: render(
            request, "publish/team.html", {"team": found, "count": found.records.live().count()}
        ),
        graph=lambda: Description(thing),
    )


def _render_record_page(request: HttpRequest, record: Record, model: RdfModel) -> HttpResponse:
    vocabulary = cache.current()
    teams = set(get_editable_teams(request.user)) if request.user.is_authenticated else set()
    page = RecordPage.of(record, vocabulary, request.GET.get("page"))
    context = {
        "record": record,
        "page": page,
        "json_ld": _embeddable_json_ld(model.published(record, vocabulary, page.context)),
        "model": model,
        "models": sorted(RDF_MODELS.values(), key=lambda each: each is not model),
        "marc": MARC,
        "iri": settings.BASE_URL + record.iri,
        "can_edit": record.team in teams,
        "can_add": bool(teams),
    }
    response = render(request, "publish/record.html", context)
    response["Link"] = f'<{_annotations_url(record)}>; rel="{OA.annotationService}"'
    return response


def _embeddable_json_ld(graph: Description) -> SafeString:
    """Serialise a graph for a ``<script>``, escaped as by `json_script`, which cannot set a media type."""
    text = JSON_LD.write(graph).decode()
    for character, escaped in _SCRIPT_ESCAPES.items():
        text = text.replace(character, escaped)
    return mark_safe(text)


def _annotations_url(record: Record) -> str:
    return f"{settings.BASE_URL}{record.get_absolute_url()}/annotations"


def _missing_response(
    request: HttpRequest, kind: Kind, tombstone: Record | None, *, as_page: bool
) -> HttpResponse:
    """Respond for a record that is not live: 301 if it was merged, 410 if deleted, or else 404."""
    if tombstone and (survivor := get_survivor(tombstone)):
        # Caches must revalidate, or a browser would go on redirecting after the merge was undone.
        address = request.get_full_path().replace(
            tombstone.get_absolute_url(), survivor.get_absolute_url(), 1
        )
        return add_public_headers(request, HttpResponsePermanentRedirect(address))
    if tombstone:
        status, message = HTTPStatus.GONE, f"This {kind.label} was deleted on {tombstone.modified:%Y-%m-%d}."
    else:
        status, message = HTTPStatus.NOT_FOUND, f"There is no {kind.label} at this address."
    if as_page:
        context = {"message": message, "gone": bool(tombstone), "record": tombstone}
        return add_public_headers(request, render(request, "publish/not_found.html", context, status=status))
    return add_public_headers(request, text_response(message, status))
