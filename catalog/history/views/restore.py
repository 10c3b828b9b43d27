"""Views that restore a revision, undelete a record and list deleted records."""

from collections.abc import Callable
from http import HTTPStatus

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_http_methods, require_safe

from accounts.access import SignedInRequest, cataloguer_required
from catalog.description import Kind
from catalog.description.text import collapse_whitespace
from catalog.display.diff.fields import DescriptionDiffer
from catalog.display.names import NameResolver
from catalog.editor.views.delete import RevisionForm
from catalog.models import Record, Revision
from catalog.models.merges import Merge
from catalog.models.record import get_editable_teams
from catalog.store import NotAllowedError, RefusedError, restoration
from catalog.store.restoration import Restoration
from vocab import cache

_PER_PAGE = 50
require_get_or_post = require_http_methods(["GET", "HEAD", "POST"])


@require_get_or_post
@cataloguer_required
def restore(request: SignedInRequest, kind: Kind, record_id: str, number: int) -> HttpResponse:
    """Show what restoring a revision would change and, on POST, restore it."""
    record = get_object_or_404(Record, pk=record_id, kind=kind)
    get_object_or_404(record.revisions, number=number)
    if record.deleted:
        return redirect("history:undelete", kind, record_id)
    form, refused = RevisionForm(request.POST or None), None
    if form.is_valid():
        done, refused = _catch_refusal(
            lambda: restoration.restore(
                record, number, revision=form.cleaned_data["revision"], by=request.user
            )
        )
        if done:
            outcome = "was restored" if done.records else "says the same, so nothing was changed"
            return _redirect_with_message(request, record, f"Revision {number} {outcome}.", done)
    plan, obstacle = _catch_refusal(lambda: restoration.plan_restore(record, number, request.user))
    context = {"record": record, "number": number, "plan": plan, "refused": obstacle or refused}
    if plan and plan.records:
        now, then = record.description, plan.records[0].description
        context["differences"] = DescriptionDiffer(
            kind, NameResolver([now, then], cache.current())
        ).differences(now, then)
    return render(request, "history/restore.html", context, status=_response_status(refused))


@require_get_or_post
@cataloguer_required
def undelete(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    """Show what undeleting a record would bring back and, on POST, undelete it."""
    record = get_object_or_404(Record, pk=record_id, kind=kind)
    if not record.deleted:
        messages.info(request, f"This {kind.label} is already back in the catalog.")
        return redirect(record)
    form, refused = RevisionForm(request.POST or None), None
    if form.is_valid():
        done, refused = _catch_refusal(
            lambda: restoration.undelete(record, form.cleaned_data["revision"], by=request.user)
        )
        if done:
            return _redirect_with_message(request, record, f"The {kind.label} was brought back.", done)
    plan, obstacle = _catch_refusal(lambda: restoration.plan_undelete(record, request.user))
    context = {"record": record, "plan": plan, "refused": obstacle or refused}
    return render(request, "history/undelete.html", context, status=_response_status(refused))


@require_safe
@cataloguer_required
def deleted_list(request: SignedInRequest) -> HttpResponse:
    """List the deleted records of the user's teams, newest first, except those that were merged."""
    query = collapse_whitespace(request.GET.get("q", ""))
    tombstones = Record.objects.filter(
        deleted=True, team__in=get_editable_teams(request.user), label__icontains=query
    )
    deletions = (
        Revision.objects.filter(record__in=tombstones, number=F("record__revision"))
        .exclude(record__in=Merge.objects.in_force().values("loser"))
        .select_related("changeset__user", "record")
        .defer("document")
        .order_by("-changeset", "record__created", "record")
    )
    page = Paginator(deletions, _PER_PAGE).get_page(request.GET.get("page"))
    parents = Record.objects.defer("document").in_bulk(
        {above for each in page for above in each.record.parent_ids}
    )
    rows = [(each, _blocking_parent(each.record, parents)) for each in page]
    return render(request, "history/deleted.html", {"page": page, "rows": rows, "query": query})


def _blocking_parent(record: Record, known: dict[str, Record]) -> Record | None:
    """Return the deleted parent that must be undeleted first, if the record has no live one."""
    parents = [known[each] for each in record.parent_ids if each in known]
    return parents[0] if parents and all(each.deleted for each in parents) else None


def _catch_refusal(act: Callable[[], Restoration]) -> tuple[Restoration | None, RefusedError | None]:
    """Return (result, None), or (None, error) if the store refuses. A permission error propagates."""
    try:
        return act(), None
    except NotAllowedError:
        raise
    except RefusedError as refusal:
        return None, refusal


def _redirect_with_message(
    request: SignedInRequest, record: Record, outcome: str, done: Restoration
) -> HttpResponse:
    if count := len(done.along):
        outcome += f" {count} other record{pluralize(count)} came back with it."
    messages.success(request, outcome)
    return redirect(record)


def _response_status(refused: RefusedError | None) -> HTTPStatus:
    return HTTPStatus.CONFLICT if refused else HTTPStatus.OK
