"""Views that choose two records, preview their merge, make it and undo it."""

from collections import defaultdict
from http import HTTPStatus

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q, prefetch_related_objects
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.html import format_html
from django.utils.text import get_text_list
from django.views.decorators.http import require_http_methods, require_safe

from accounts.access import SignedInRequest, cataloguer_required
from catalog import store
from catalog.description import Kind
from catalog.description.text import clean_text
from catalog.display.cards import build_cards
from catalog.editor.views.pages import get_editable_or_404
from catalog.matching.duplicates import DuplicateFinder, DuplicateMatch
from catalog.models import Record
from catalog.models.merges import Merge
from catalog.models.record import get_editable_team_ids
from catalog.search.criteria import SearchCriteria, clean_search_text
from catalog.search.results import run_search
from catalog.store import merges
from vocab import cache

from .merge_preview import MergePreview
from .warning import build_duplicate_cards

_PER_PAGE = 25
_MAX_NAMED = 5


class MergeForm(forms.Form):
    """The revisions that were previewed, so that a later edit stops the merge."""

    loser_revision = forms.IntegerField()
    survivor_revision = forms.IntegerField()


@require_safe
@cataloguer_required
def choose(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    """Offer the records to merge with: likely duplicates, and search results."""
    if kind not in merges.MERGEABLE:
        raise Http404
    record, vocabulary = get_editable_or_404(request, kind, record_id), cache.current()
    query = clean_search_text(request.GET.get("q", ""))
    results = run_search(SearchCriteria(query, kind=kind), vocabulary).results if query else {}
    others = [each for each in results if each != record.id]
    page = Paginator(others, _PER_PAGE).get_page(request.GET.get("page"))
    found = Record.objects.in_bulk(list(page))
    likely = DuplicateFinder(vocabulary, excluded=[record.id]).find(record.description, kind)
    hits = [DuplicateMatch(found[each], "") for each in page]
    teams = get_editable_team_ids(request.user)
    prefetch_related_objects(
        [each.record for each in likely + hits if each.record.team_id not in teams], "team"
    )
    context = {
        "record": record,
        "card": build_cards([record], vocabulary)[0],
        "likely": build_duplicate_cards(likely, vocabulary),
        "query": query,
        "page": page,
        "hits": build_duplicate_cards(hits, vocabulary),
        "teams": teams,
    }
    return render(request, "quality/duplicates/choose.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@cataloguer_required
def merge(request: SignedInRequest, kind: Kind, record_id: str, survivor_id: str) -> HttpResponse:
    """Preview a merge and, on POST, make it."""
    loser = get_object_or_404(Record, pk=record_id, kind=kind)
    survivor = get_object_or_404(Record, pk=survivor_id)
    try:
        merges.check_mergeable(loser, survivor, request.user)
    except store.RefusedError as error:
        return _render_refusal(request, loser, error)
    form, refused = MergeForm(request.POST or None), None
    if form.is_valid():
        revisions = form.cleaned_data["loser_revision"], form.cleaned_data["survivor_revision"]
        try:
            made = merges.merge(loser, survivor, revisions, by=request.user)
        except store.RefusedError as error:
            refused = error
        else:
            message = '“<bdi>{}</bdi>” was merged into this {}. <a href="{}">Undo the merge</a>'
            messages.success(request, format_html(message, loser, kind.label, made.get_absolute_url()))
            return redirect(survivor)
    vocabulary = cache.current()
    context = {
        "loser": loser,
        "survivor": survivor,
        "pair": build_cards([survivor, loser], vocabulary),
        "preview": MergePreview.build(loser, survivor, vocabulary),
        "refused": refused,
    }
    status = HTTPStatus.CONFLICT if refused else HTTPStatus.OK
    return render(request, "quality/duplicates/merge.html", context, status=status)


@require_safe
@cataloguer_required
def merge_list(request: SignedInRequest) -> HttpResponse:
    """List past merges, or with ``?record=`` those of one record."""
    listed = Merge.objects.open_to(request.user).select_related("changeset__user", "loser", "survivor")
    record = None
    if record_id := clean_text(request.GET.get("record", "")):
        record = get_object_or_404(Record, pk=record_id)
        listed = listed.filter(Q(survivor=record) | Q(loser=record))
    listed = listed.defer("loser__document", "survivor__document")
    page = Paginator(listed, _PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "quality/duplicates/merges.html", {"page": page, "record": record})


@require_http_methods(["GET", "HEAD", "POST"])
@cataloguer_required
def merge_detail(request: SignedInRequest, merge_id: int) -> HttpResponse:
    """Show one merge and, on POST, undo it."""
    made, obstacle = get_object_or_404(Merge, pk=merge_id), None
    try:
        if request.method == "POST":
            unmerged = merges.unmerge(made, by=request.user)
            _report_unmerge(request, unmerged)
            return redirect(unmerged.loser)
        merges.check_undoable(made, request.user)
    except store.RefusedError as error:
        obstacle = error
    context = {"merge": made, "obstacle": obstacle, "repointed": made.changeset.revisions.count() - 2}
    status = _error_status(obstacle) if obstacle and request.method == "POST" else HTTPStatus.OK
    return render(request, "quality/duplicates/merged.html", context, status=status)


def _report_unmerge(request: SignedInRequest, unmerged: merges.UnmergeResult) -> None:
    messages.success(request, f"The merge was undone, and this {unmerged.loser.type.label} is back.")
    groups = defaultdict(list)
    for record_id, kept in unmerged.kept.items():
        groups[kept].append(record_id)
    for kept, ids in groups.items():
        named = [f"the {each.type.label} “{each}”" for each in Record.objects.filter(pk__in=ids[:_MAX_NAMED])]
        more = [f"{len(ids) - _MAX_NAMED:,} more"] if len(ids) > _MAX_NAMED else []
        messages.warning(request, f"{kept}: {get_text_list([*named, *more], 'and')}.")


def _render_refusal(request: SignedInRequest, record: Record, error: store.RefusedError) -> HttpResponse:
    context = {"record": record, "error": error}
    return render(request, "quality/duplicates/refusal.html", context, status=_error_status(error))


def _error_status(error: store.RefusedError) -> HTTPStatus:
    return HTTPStatus.FORBIDDEN if isinstance(error, store.NotAllowedError) else HTTPStatus.CONFLICT
