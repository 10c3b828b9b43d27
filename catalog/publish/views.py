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

_MOST_BELOW = 6
_INERT_IN_A_SCRIPT = {"<": "\\u003c", ">": "\\u003e", "&": "\\u0026"}


def readable(
    view: Callable[Concatenate[HttpRequest, P], HttpResponse],
) -> Callable[Concatenate[HttpRequest, P], HttpResponse]:
    """For a view that only reads, and that scripts on other sites may ask about first."""

    @wraps(view)
    def reading(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
        return preflight(request) if request.method == "OPTIONS" else view(request, *args, **kwargs)

    return require_http_methods(["GET", "HEAD", "OPTIONS"])(reading)


@readable
def record(request: HttpRequest, kind: Kind, record_id: str, suffix: str | None = None) -> HttpResponse:
    found = queries.find(kind, record_id)
    if found is None or found.deleted:
        return _absent(request, kind, found, as_page=chosen_type(request, suffix) == HTML)
    try:
        model = chosen_model(request)
    except NoSuchModelError as error:
        return shared(request, plain(str(error), error.status))
    return answer(
        request,
        record_path(kind, record_id),
        suffix,
        page=lambda: _page(request, found, model),
        graph=lambda: model.published(found, cache.current()),
        model=model,
    )


@readable
def marc(request: HttpRequest, record_id: str, suffix: str | None = None) -> HttpResponse:
    """An Instance as a MARC file or, with no suffix, as a page that says what MARC cannot carry."""
    found = queries.find(Kind.INSTANCE, record_id)
    if found is None or found.deleted:
        return _absent(request, Kind.INSTANCE, found, as_page=not suffix)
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
    found = queries.find(kind, record_id)
    if found is None or found.deleted:
        return _absent(request, kind, found, as_page=True)
    context = {
        "record": found,
        "family": [*reversed(found.above()), found, *Record.objects.below([found.id])[:_MOST_BELOW]],
        "models": (BIBLIOTEK_O, BIBFRAME),
        "comparisons": comparisons(found, cache.current()),
    }
    return render(request, "publish/compare.html", context)


@readable
def annotations(request: HttpRequest, kind: Kind, record_id: str) -> HttpResponse:
    found = queries.find(kind, record_id)
    if found is None or found.deleted:
        return _absent(request, kind, found, as_page=False)
    if not negotiate(request.headers.get("Accept", ""), [JSON_LD.media_type]):
        return shared(request, plain(f"Available as: {JSON_LD.media_type}.", HTTPStatus.NOT_ACCEPTABLE))
    [thing] = published(found, cache.current()).root.nodes(FOAF.primaryTopic)
    collection = web_annotation.collection(thing, _annotations_url(found), found.label)
    readably = {"ensure_ascii": False, "indent": 2}
    return shared(
        request, JsonResponse(collection, content_type=web_annotation.MEDIA_TYPE, json_dumps_params=readably)
    )


@readable
def team(request: HttpRequest, team_id: int, suffix: str | None = None) -> HttpResponse:
    """Teams sign annotations, so each has an IRI. Its members are not published."""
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


def _page(request: HttpRequest, record: Record, model: RdfModel) -> HttpResponse:
    vocabulary = cache.current()
    teams = set(teams_open_to(request.user)) if request.user.is_authenticated else set()
    page = RecordPage.of(record, vocabulary, request.GET.get("page"))
    context = {
        "record": record,
        "page": page,
        "json_ld": _for_a_script(model.published(record, vocabulary, page.around)),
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


def _for_a_script(graph: Description) -> SafeString:
    text = JSON_LD.write(graph).decode()
    for character, escaped in _INERT_IN_A_SCRIPT.items():
        text = text.replace(character, escaped)
    return mark_safe(text)


def _annotations_url(record: Record) -> str:
    return f"{settings.BASE_URL}{record.get_absolute_url()}/annotations"


def _absent(request: HttpRequest, kind: Kind, tombstone: Record | None, *, as_page: bool) -> HttpResponse:
    if tombstone and (survivor := survivor_of(tombstone)):
        # `shared` makes caches ask again, without which a browser would never learn of an undoing.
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
