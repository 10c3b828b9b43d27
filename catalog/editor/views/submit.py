"""The views that take a whole posted form: save, preview and apply defaults."""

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
from catalog.editor.conflicts import parse_choices
from catalog.editor.drafts.autosave import DraftToken, close_form_draft
from catalog.editor.form_parser import FormError
from catalog.editor.hidden_inputs import RecordHeader
from catalog.editor.preview import Preview
from catalog.models.record import get_editable_teams
from catalog.profiles.materials import materials
from vocab import cache


@require_POST
@cataloguer_required
def save(request: SignedInRequest) -> HttpResponse:
    """Save the form. A refusal answers with the reasons alone, so the form stays just as it was typed."""
    submission = submissions.drop_unchanged(submissions.parse_submission(request.POST, cache.current()))
    if errors := submissions.find_errors(submission, cache.current()):
        return render_refusal(request, errors)
    focus = RecordHeader.unpack(request.POST.get("focus", ""))
    team = _chosen_team(request) if any(form_record.is_new for form_record in submission.records) else None
    # A form need not have a draft.
    draft_token = DraftToken.of(request.POST) if request.POST.get("draft.tab") else None
    if draft_token and draft_token.owner != request.user.pk:
        return ask_to_sign_in(request)
    try:
        result = submissions.save_submission(
            submission, parse_choices(request.POST), request.user, team, cache.current()
        )
    except store.RefusedError as error:
        return render_refusal(request, refused=error)
    if result.questions or result.errors:
        context = {"questions": result.questions, "errors": result.errors}
        return render(request, "editor/refusal.html", context, status=HTTPStatus.CONFLICT)
    if draft_token:
        close_form_draft(draft_token)
    messages.success(request, _confirmation(result))
    return HttpResponseClientRedirect(record_path(focus.kind, focus.id))


@require_POST
@cataloguer_required
def preview(request: SignedInRequest) -> HttpResponse:
    shown = {RecordHeader.unpack(each).id for each in request.POST.getlist("record")}
    view = Preview(submissions.parse_submission(request.POST, cache.current()), cache.current(), shown)
    return render(request, "editor/preview.html", {"preview": view, "tab": request.POST.get("tab")})


@require_POST
@cataloguer_required
def apply_defaults(request: SignedInRequest, material_id: str) -> HttpResponse:
    """Render a material's defaults for the fields that are still empty."""
    if material_id not in materials():
        raise Http404
    submission = submissions.parse_submission(request.POST, cache.current())
    added = additions.build_default_additions(materials()[material_id], submission, cache.current())
    return render(request, "editor/defaults.html", {"additions": added, "material": materials()[material_id]})


def render_refusal(
    request: SignedInRequest, errors: list[FormError] | None = None, refused: store.RefusedError | None = None
) -> HttpResponse:
    """Render why a form was not saved: its errors, or the store's refusal."""
    stale = refused.records if isinstance(refused, store.StaleError) else []
    context = {
        "errors": errors,
        "refused": refused,
        "deleted": [record for record in stale if record.deleted],
    }
    if stale:
        status = HTTPStatus.CONFLICT
    elif isinstance(refused, store.NotAllowedError):
        status = HTTPStatus.FORBIDDEN
    else:
        status = HTTPStatus.UNPROCESSABLE_ENTITY
    return render(request, "editor/refusal.html", context, status=status)


def _chosen_team(request: SignedInRequest) -> Team | None:
    chosen = request.POST.get("team")
    return next((each for each in get_editable_teams(request.user) if str(each.pk) == chosen), None)


def _confirmation(result: submissions.SubmissionResult) -> str:
    if not result.saved:
        return "Nothing was changed."
    others = " and ".join(dict.fromkeys(person for each in result.merged_with for person in each.people))
    return f"Saved, and merged with the changes that {others} made meanwhile." if others else "Saved."
