from http import HTTPStatus

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from accounts.access import SignedInRequest, ask_to_sign_in, cataloguer_required
from accounts.models import Team
from catalog import store
from catalog.description.kinds import record_path
from catalog.editor import additions, submissions
from catalog.editor.conflicts import choices_in
from catalog.editor.drafts.autosave import Ticket, finish
from catalog.editor.form_parser import Fault
from catalog.editor.hidden_inputs import Header
from catalog.editor.preview import Preview
from catalog.models.record import teams_open_to
from catalog.profiles.materials import materials
from vocab import cache


@require_POST
@cataloguer_required
def save(request: SignedInRequest) -> HttpResponse:
    """A refusal answers with the reasons alone, so the form stays just as it was typed."""
    submission = submissions.changes_in(submissions.submitted(request.POST, cache.current()))
    if faults := submissions.faults(submission, cache.current()):
        return refusal(request, faults)
    focus = Header.unpack(request.POST.get("focus", ""))
    team = _chosen_team(request) if any(draft.is_new for draft in submission.drafts) else None
    # A form need not be keeping a draft.
    ticket = Ticket.of(request.POST) if request.POST.get("draft.tab") else None
    if ticket and ticket.owner != request.user.pk:
        return ask_to_sign_in(request)
    try:
        outcome = submissions.publish(
            submission, choices_in(request.POST), request.user, team, cache.current()
        )
    except store.RefusedError as error:
        return refusal(request, error=error)
    if outcome.questions or outcome.faults:
        context = {"questions": outcome.questions, "faults": outcome.faults}
        return render(request, "editor/refusal.html", context, status=HTTPStatus.CONFLICT)
    if ticket:
        finish(ticket)
    messages.success(request, _confirmation(outcome))
    return HttpResponseClientRedirect(record_path(focus.kind, focus.id))


@require_POST
@cataloguer_required
def preview(request: SignedInRequest) -> HttpResponse:
    shown = {Header.unpack(each).id for each in request.POST.getlist("record")}
    view = Preview(submissions.submitted(request.POST, cache.current()), cache.current(), shown)
    return render(request, "editor/preview.html", {"preview": view, "tab": request.POST.get("tab")})


@require_POST
@cataloguer_required
def apply_defaults(request: SignedInRequest, material_id: str) -> HttpResponse:
    if material_id not in materials():
        raise Http404
    submission = submissions.submitted(request.POST, cache.current())
    added = additions.defaults(materials()[material_id], submission, cache.current())
    return render(request, "editor/defaults.html", {"additions": added, "material": materials()[material_id]})


def refusal(
    request: SignedInRequest, faults: list[Fault] | None = None, error: store.RefusedError | None = None
) -> HttpResponse:
    stale = error.records if isinstance(error, store.StaleError) else []
    context = {"faults": faults, "error": error, "deleted": [record for record in stale if record.deleted]}
    if stale:
        status = HTTPStatus.CONFLICT
    elif isinstance(error, store.NotAllowedError):
        status = HTTPStatus.FORBIDDEN
    else:
        status = HTTPStatus.UNPROCESSABLE_ENTITY
    return render(request, "editor/refusal.html", context, status=status)


def _chosen_team(request: SignedInRequest) -> Team | None:
    chosen = request.POST.get("team")
    return next((each for each in teams_open_to(request.user) if str(each.pk) == chosen), None)


def _confirmation(outcome: submissions.Outcome) -> str:
    if not outcome.saved:
        return "Nothing was changed."
    others = " and ".join(dict.fromkeys(person for each in outcome.merged_with for person in each.people))
    return f"Saved, and merged with the changes that {others} made meanwhile." if others else "Saved."
