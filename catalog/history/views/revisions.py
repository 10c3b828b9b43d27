"""Views that list, show and compare a record's revisions."""

from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from typing import Concatenate, ParamSpec

from django.conf import settings
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_safe

from catalog.description import Kind
from catalog.description.document import from_document
from catalog.description.labels import label_of
from catalog.display.diff.fields import Comparer
from catalog.display.facts import sections
from catalog.display.names import Names
from catalog.display.rda_types import RdaTypes
from catalog.history import timeline
from catalog.history.access import is_colleague, may_restore, may_see_revisions
from catalog.history.forms import ComparisonForm
from catalog.models import Record, Revision
from catalog.publish import responses
from catalog.publish.graphs import revision_path
from catalog.publish.negotiation import HTML
from catalog.publish.output_models import RDF_MODELS
from catalog.publish.views import readable
from vocab import cache

P = ParamSpec("P")
_REVISIONS_PER_PAGE = 15
_RECORDS_PER_PAGE = 50


def _with_record(
    view: Callable[Concatenate[HttpRequest, Record, P], HttpResponse],
) -> Callable[..., HttpResponse]:
    """Decorate a view to receive the record that the URL names, if the user may see its revisions."""

    @wraps(view)
    def guarded(
        request: HttpRequest, kind: Kind, record_id: str, *args: P.args, **kwargs: P.kwargs
    ) -> HttpResponse:
        record = get_object_or_404(Record, pk=record_id, kind=kind)
        if not may_see_revisions(request.user, record):
            return _gone_response(request, record)
        response = view(request, record, *args, **kwargs)
        if record.deleted or is_colleague(request.user):
            patch_cache_control(response, private=True)
        return response

    return guarded


@require_safe
@_with_record
def history(request: HttpRequest, record: Record) -> HttpResponse:
    page = Paginator(range(record.revision, 0, -1), _REVISIONS_PER_PAGE).get_page(request.GET.get("page"))
    steps = timeline.steps(record, list(page), cache.current(), with_deleted=is_colleague(request.user))
    form = ComparisonForm(record, request.GET)
    return _render(request, "history/history.html", record, page=page, steps=steps, form=form)


@require_safe
@_with_record
def compare(request: HttpRequest, record: Record) -> HttpResponse:
    form = ComparisonForm(record, request.GET)
    if not form.is_valid():
        response = _render(request, "history/compare.html", record, form=form)
        response.status_code = HTTPStatus.BAD_REQUEST
        return response
    first, last = (_get_revision(record, form.cleaned_data[end]) for end in ("from", "to"))
    before, after = from_document(first.document), from_document(last.document)
    differences = Comparer(record.type, Names([before, after], cache.current())).differences(before, after)
    return _render(
        request,
        "history/compare.html",
        record,
        form=form,
        ends=(first, last),
        differences=differences,
        is_same=first.document == last.document,
    )


@readable
@_with_record
def revision(request: HttpRequest, record: Record, number: int, suffix: str | None = None) -> HttpResponse:
    """Show one revision, as a page or as RDF."""
    found = _get_revision(record, number)
    try:
        model = responses.chosen_model(request)
    except responses.NoSuchModelError as error:
        return responses.shared(request, responses.plain(str(error), error.status))
    response = responses.answer(
        request,
        revision_path(record, number),
        suffix,
        page=lambda: _revision_page(request, found),
        graph=lambda: model.revised(found, cache.current()),
        model=model,
    )
    response["Link"] = ", ".join([response["Link"], *_version_links(record, number)])
    return response


@require_safe
@_with_record
def alongside(request: HttpRequest, record: Record, number: int) -> HttpResponse:
    """List the other records that were changed in the same changeset as this revision."""
    found = _get_revision(record, number)
    others = timeline.alongside(record, [found.changeset_id], is_colleague(request.user))
    page = Paginator(others, _RECORDS_PER_PAGE).get_page(request.GET.get("page"))
    return _render(request, "history/alongside.html", record, revision=found, page=page)


def _get_revision(record: Record, number: int) -> Revision:
    return get_object_or_404(record.revisions.select_related("changeset__user"), number=number)


def _revision_page(request: HttpRequest, revision: Revision) -> HttpResponse:
    record, vocabulary = revision.record, cache.current()
    description = from_document(revision.document)
    names = Names([description], vocabulary)
    rda = RdaTypes.among({record.type: description.root}, vocabulary)
    return _render(
        request,
        "history/revision.html",
        record,
        revision=revision,
        name=names.of(label_of(description.root, record.type)).trimmed(),
        sections=sections(description, record.type, names, rda),
        models=RDF_MODELS.values(),
    )


def _version_links(record: Record, number: int) -> list[str]:
    """Return Link header values for the version relations of RFC 5829."""
    paths = {
        "latest-version": record.get_absolute_url(),
        "version-history": reverse("history:history", args=[record.kind, record.id]),
        "predecessor-version": revision_path(record, number - 1) if number > 1 else "",
        "successor-version": revision_path(record, number + 1) if number < record.revision else "",
    }
    return [f'<{settings.BASE_URL}{path}>; rel="{relation}"' for relation, path in paths.items() if path]


def _render(request: HttpRequest, template: str, record: Record, **context: object) -> HttpResponse:
    access = {"is_colleague": is_colleague(request.user), "may_restore": may_restore(request.user, record)}
    return render(request, template, {"record": record, **access, **context})


def _gone_response(request: HttpRequest, record: Record) -> HttpResponse:
    message = (
        f"This {record.type.label} was deleted or merged. Only the team that kept it can see its history."
    )
    suffix = request.resolver_match.kwargs.get("suffix") if request.resolver_match else None
    if responses.chosen_type(request, suffix) != HTML:
        return responses.shared(request, responses.plain(message, HTTPStatus.GONE))
    context = {"message": message, "gone": True, "record": record}
    return responses.shared(request, render(request, "publish/absent.html", context, status=HTTPStatus.GONE))
