"""The clean-up pages: the queue, the form for one text, and past clean-ups."""

from http import HTTPStatus

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from accounts.access import SignedInRequest, cataloguer_required
from catalog import store
from catalog.description.legacy import LegacyKind
from catalog.description.text import clean_text
from catalog.display.cards import build_cards
from catalog.models import Cleanup, LegacyText, Record
from catalog.models.legacy import LegacyTextQuerySet
from vocab import cache

from . import decisions, queue
from .credit_forms import CreditsNoteForm
from .fixes import Fix, KeepAsText
from .forms import DateForm, FixForm, RoleForm, SourceForm, TextForm
from .proposals.roles import known_roles

_PER_PAGE, _MAX_NAMED = 25, 5
_FORMS: dict[str, type[FixForm]] = {
    LegacyKind.CREDITS: CreditsNoteForm,
    LegacyKind.DATE: DateForm,
    LegacyKind.SOURCE: SourceForm,
    LegacyKind.ROLE: RoleForm,
    LegacyKind.OTHER: TextForm,
}


@require_safe
@cataloguer_required
def index(request: SignedInRequest) -> HttpResponse:
    """List the queue for one kind of legacy text."""
    texts = LegacyText.objects.open_to(request.user)
    counts = queue.count_by_kind(texts)
    waiting = next((kind for kind, count in counts.items() if count), LegacyKind.CREDITS)
    kind = next((kind for kind in LegacyKind if kind == request.GET.get("kind")), waiting)
    page = Paginator(queue.group_by_text(texts.filter(kind=kind)), _PER_PAGE).get_page(
        request.GET.get("page")
    )
    context = {"counts": counts.items(), "kind": kind, "page": page, "entries": queue.load_entries(page)}
    return render(request, "quality/cleanup/queue.html", context)


@cataloguer_required
def entry(request: SignedInRequest, key: str) -> HttpResponse:
    """Show the form for one text and, on POST, apply the fix. ``?record=`` limits it to that record."""
    group = LegacyText.objects.open_to(request.user).filter(key=key)
    only = clean_text(request.GET.get("record", ""))
    chosen = group.filter(record=only) if only else group
    if (text := chosen.first()) is None:
        return _redirect_not_in_queue(request)
    if "dismiss" in request.POST:
        return _apply_and_redirect(request, text, chosen, KeepAsText())
    record_ids = chosen.order_by("pk").values_list("record", flat=True)
    page = Paginator(record_ids, _PER_PAGE).get_page(request.GET.get("page"))
    records = list(Record.objects.filter(pk__in=list(page)))
    form = _FORMS[text.kind](text.text, records, request.POST if request.method == "POST" else None)
    if form.is_valid():
        return _apply_and_redirect(request, text, chosen, form.get_fix())
    context = {
        "text": text,
        "proposal": queue.QueueEntry(text, page.paginator.count).proposal,
        "form": form,
        "roles": known_roles(),
        "page": page,
        "in_group": group.count(),
        "cards": build_cards(records, cache.current()),
    }
    status = HTTPStatus.UNPROCESSABLE_ENTITY if form.is_bound else HTTPStatus.OK
    return render(request, "quality/cleanup/entry.html", context, status=status)


@require_safe
@cataloguer_required
def history(request: SignedInRequest) -> HttpResponse:
    """List past clean-ups."""
    done = Cleanup.objects.open_to(request.user).select_related("changeset__user")
    page = Paginator(done, _PER_PAGE).get_page(request.GET.get("page"))
    counts = queue.count_by_kind(LegacyText.objects.open_to(request.user))
    return render(request, "quality/cleanup/history.html", {"counts": counts.items(), "page": page})


@require_POST
@cataloguer_required
def undo(request: SignedInRequest, cleanup_id: int) -> HttpResponse:
    cleanup = get_object_or_404(Cleanup.objects.open_to(request.user), pk=cleanup_id)
    if cleanup.undone:
        messages.info(request, "That clean-up has already been undone.")
        return redirect("cleanup:history")
    undone = decisions.undo_cleanup(cleanup, by=request.user)
    if undone.restored or not undone.kept:
        messages.success(request, f"“{cleanup}” is back in {_format_record_count(len(undone.restored))}.")
    for record in Record.objects.filter(pk__in=list(undone.kept)[:_MAX_NAMED]):
        messages.warning(request, f"“{record}” was left as it is. {undone.kept[record.id]}")
    if len(undone.kept) > _MAX_NAMED:
        messages.warning(request, f"In all, {_format_record_count(len(undone.kept))} were left as they are.")
    return redirect("cleanup:history")


def _apply_and_redirect(
    request: SignedInRequest, text: LegacyText, chosen: LegacyTextQuerySet, fix: Fix
) -> HttpResponse:
    try:
        cleanup = decisions.apply_fix(text, chosen.values_list("record", flat=True), fix, by=request.user)
    except store.RefusedError as refusal:
        messages.error(request, f"Nothing was changed. {refusal}")
        return redirect(request.get_full_path())
    if cleanup is None:
        return _redirect_not_in_queue(request)
    messages.success(
        request, f"{fix}, in {_format_record_count(cleanup.records)}. You can undo this under Done."
    )
    return redirect(f"{reverse('cleanup:queue')}?kind={text.kind}")


def _redirect_not_in_queue(request: SignedInRequest) -> HttpResponse:
    messages.warning(
        request, "That text is not in your queue. It has been cleaned up or edited, or is another team’s."
    )
    return redirect("cleanup:queue")


def _format_record_count(count: int) -> str:
    return f"{count:,} record{pluralize(count)}"
