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
from catalog.description.labels import get_record_label
from catalog.display.diff.fields import DescriptionDiffer
from catalog.display.facts import build_sections
from catalog.display.names import NameResolver
from catalog.display.rda_types import RdaTypes
from catalog.history import timeline
from catalog.history.access import may_restore, may_see_change_details, may_see_revisions
from catalog.history.forms import ComparisonForm
from catalog.models import Record, Revision
from catalog.publish import responses
from catalog.publish.graphs import revision_path
from catalog.publish.negotiation import HTML
from catalog.publish.output_models import RDF_MODELS
from catalog.publish.views import allow_cors_reads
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
        if record.deleted or may_see_change_details(request.user):
            patch_cache_control(response, private=True)
        return response

    return guarded


@require_safe
@_with_record
def history(request: HttpRequest, record: Record) -> HttpResponse:
    page = Paginator(range(record.revision, 0, -1), _REVISIONS_PER_PAGE).get_page(request.GET.get("page"))
    steps = timeline.build_timeline(
        record, list(page), cache.current(), with_deleted=may_see_change_details(request.user)
    )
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
    differences = DescriptionDiffer(record.type, NameResolver([before, after], cache.current())).differences(
        before, after
    )
    return _render(
        request,
        "history/compare.html",
        record,
        form=form,
        ends=(first, last),
        differences=differences,
        is_same=first.document == last.document,
    )


@allow_cors_reads
@_with_record
def revision(request: HttpRequest, record: Record, number: int, suffix: str | None = None) -> HttpResponse:
    """Show one revision, as a page or as RDF."""
    found = _get_revision(record, number)
    try:
        model = responses.choose_model(request)
    except responses.NoSuchModelError as error:
        return responses.add_public_headers(request, responses.text_response(str(error), error.status))
    response = responses.negotiate_response(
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
    others = timeline.get_other_revisions(record, [found.changeset_id], may_see_change_details(request.user))
    page = Paginator(others, _RECORDS_PER_PAGE).get_page(request.GET.get("page"))
    return _render(request, "history/related_changes.html", record, revision=found, page=page)


def _get_revision(record: Record, number: int) -> Revision:
    return get_object_or_404(record.revisions.select_related("changeset__user"), number=number)


def _revision_page(request: HttpRequest, revision: Revision) -> HttpResponse:
    record, vocabulary = revision.record, cache.current()
    description = from_document(revision.document)
    names = NameResolver([description], vocabulary)
    rda = RdaTypes.among({record.type: description.root}, vocabulary)
    return _render(
        request,
        "history/revision.html",
        record,
        revision=revision,
        name=names.of(get_record_label(description.root, record.type)).trimmed(),
        sections=build_sections(description, record.type, names, rda),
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
    access = {
        "is_colleague": may_see_change_details(request.user),
        "may_restore": may_restore(request.user, record),
    }
    return render(request, template, {"record": record, **access, **context})


def _gone_response(request: HttpRequest, record: Record) -> HttpResponse:
    message = (
        f"This {record.type.label} was deleted or merged. Only the team that kept it can see its history."
    )
    suffix = request.resolver_match.kwargs.get("suffix") if request.resolver_match else None
    if responses.choose_media_type(request, suffix) != HTML:
        return responses.add_public_headers(request, responses.text_response(message, HTTPStatus.GONE))
    context = {"message": message, "gone": True, "record": record}
    return responses.add_public_headers(
        request, render(request, "publish/not_found.html", context, status=HTTPStatus.GONE)
    )
