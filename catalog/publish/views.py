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
from catalog.description.text import cleaned
from catalog.models import Record, queries
from catalog.models.merges import survivor_of
from catalog.models.record import teams_open_to
from vocab import cache
from vocab.namespaces import FOAF, OA

from . import web_annotation
from .comparison import comparisons
from .graphs import published
from .marc import marc_of
from .negotiation import HTML, negotiate
from .output_models import BIBFRAME, BIBLIOTEK_O, MARC, RDF_MODELS, RdfModel
from .record_page import RecordPage
from .responses import NoSuchModelError, answer, chosen_model, chosen_type, plain, preflight, shared

P = ParamSpec("P")

_MAX_CHILD_TABS = 6
_SCRIPT_ESCAPES = {"<": "\\u003c", ">": "\\u003e", "&": "\\u0026"}


def readable(
    view: Callable[Concatenate[HttpRequest, P], HttpResponse],
) -> Callable[Concatenate[HttpRequest, P], HttpResponse]:
    """Limit a view to GET and HEAD, and answer CORS preflight requests for it."""

    @wraps(view)
    def wrapper(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
        return preflight(request) if request.method == "OPTIONS" else view(request, *args, **kwargs)

    return require_http_methods(["GET", "HEAD", "OPTIONS"])(wrapper)


@readable
def record(request: HttpRequest, kind: Kind, record_id: str, suffix: str | None = None) -> HttpResponse:
    """Serve a record as a page or as RDF."""
    found = queries.find(kind, record_id)
    if found is None or found.deleted:
        return _missing_response(request, kind, found, as_page=chosen_type(request, suffix) == HTML)
    try:
        model = chosen_model(request)
    except NoSuchModelError as error:
        return shared(request, plain(str(error), error.status))
    return answer(
        request,
        record_path(kind, record_id),
        suffix,
        page=lambda: _render_record_page(request, found, model),
        graph=lambda: model.published(found, cache.current()),
        model=model,
    )


@readable
def marc(request: HttpRequest, record_id: str, suffix: str | None = None) -> HttpResponse:
    """Serve an Instance as a MARC file or, with no suffix, as a page that says what MARC cannot carry."""
    found = queries.find(Kind.INSTANCE, record_id)
    if found is None or found.deleted:
        return _missing_response(request, Kind.INSTANCE, found, as_page=not suffix)
    [built] = marc_of([found], cache.current())
    if not suffix:
        return render(request, "publish/marc.html", {"record": found, "built": built, "marc": MARC})
    chosen = FORMATS[suffix]
    data, _ = built.written(chosen)
    response = HttpResponse(chosen.framing.around([data]), content_type=f"{chosen.media_type}; charset=utf-8")
    response["Link"] = f'<{settings.BASE_URL}{found.get_absolute_url()}/marc>; rel="describedby"'
    return shared(request, response)


@require_safe
def compare(request: HttpRequest, kind: Kind, record_id: str) -> HttpResponse:
    """Show a record in bibliotek-o and in BIBFRAME, side by side."""
    found = queries.find(kind, record_id)
    if found is None or found.deleted:
        return _missing_response(request, kind, found, as_page=True)
    context = {
        "record": found,
        "family": [*reversed(found.above()), found, *Record.objects.below([found.id])[:_MAX_CHILD_TABS]],
        "models": (BIBLIOTEK_O, BIBFRAME),
        "comparisons": comparisons(found, cache.current()),
    }
    return render(request, "publish/compare.html", context)


@readable
def annotations(request: HttpRequest, kind: Kind, record_id: str) -> HttpResponse:
    """Serve a record's annotations as a Web Annotation collection."""
    found = queries.find(kind, record_id)
    if found is None or found.deleted:
        return _missing_response(request, kind, found, as_page=False)
    if not negotiate(request.headers.get("Accept", ""), [JSON_LD.media_type]):
        return shared(request, plain(f"Available as: {JSON_LD.media_type}.", HTTPStatus.NOT_ACCEPTABLE))
    [thing] = published(found, cache.current()).root.nodes(FOAF.primaryTopic)
    collection = web_annotation.collection(thing, _annotations_url(found), found.label)
    options = {"ensure_ascii": False, "indent": 2}
    return shared(
        request, JsonResponse(collection, content_type=web_annotation.MEDIA_TYPE, json_dumps_params=options)
    )


@readable
def team(request: HttpRequest, team_id: int, suffix: str | None = None) -> HttpResponse:
    """Serve a team, which has an IRI because it signs annotations. Its members are not published."""
    found = get_object_or_404(Team, pk=team_id)
    thing = describe(FOAF.Organization, id=settings.BASE_URL + team_iri(found.pk)).add(
        FOAF.name, Literal(cleaned(found.name))
    )
    return answer(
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
    teams = set(teams_open_to(request.user)) if request.user.is_authenticated else set()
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
    if tombstone and (survivor := survivor_of(tombstone)):
        # Caches must revalidate, or a browser would go on redirecting after the merge was undone.
        address = request.get_full_path().replace(
            tombstone.get_absolute_url(), survivor.get_absolute_url(), 1
        )
        return shared(request, HttpResponsePermanentRedirect(address))
    if tombstone:
        status, message = HTTPStatus.GONE, f"This {kind.label} was deleted on {tombstone.modified:%Y-%m-%d}."
    else:
        status, message = HTTPStatus.NOT_FOUND, f"There is no {kind.label} at this address."
    if as_page:
        context = {"message": message, "gone": bool(tombstone), "record": tombstone}
        return shared(request, render(request, "publish/absent.html", context, status=status))
    return shared(request, plain(message, status))
