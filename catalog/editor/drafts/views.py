"""The views that autosave, resume and discard drafts, and the presence heartbeat."""

from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.access import SignedInRequest, ask_to_sign_in, cataloguer_required
from catalog.editor.editor_page import render_editor
from catalog.editor.hidden_inputs import RecordHeader
from catalog.models import Record
from catalog.models.drafts import SavedDraft
from catalog.profiles.materials import materials
from vocab import cache

from . import autosave, presence
from .autosave import DraftToken
from .serialization import DraftContents


def _draft_token_required(
    view: Callable[[SignedInRequest, DraftToken], HttpResponse],
) -> Callable[[SignedInRequest], HttpResponseBase]:
    """Pass a view the form's token, or ask to sign in if the page was opened by another user."""

    @wraps(view)
    def guarded(request: SignedInRequest) -> HttpResponse:
        token = DraftToken.of(request.POST)
        return view(request, token) if token.owner == request.user.pk else ask_to_sign_in(request)

    return require_POST(cataloguer_required(guarded))


@_draft_token_required
def autosave_draft(request: SignedInRequest, token: DraftToken) -> HttpResponse:
    """Autosave a form, and answer with the draft's URL."""
    saved = autosave.save_draft(DraftContents.from_form(request.POST, cache.current()), token)
    if saved.closed:
        return HttpResponse("This draft was published or discarded.", status=HTTPStatus.GONE)
    return JsonResponse({"url": saved.get_absolute_url(), "parted": saved.id != token.draft})


@_draft_token_required
def discard_from_form(request: SignedInRequest, token: DraftToken) -> HttpResponse:
    """Discard the draft that an open form is writing."""
    autosave.close_form_draft(token)
    messages.success(request, "The draft was discarded.")
    return HttpResponse(status=HTTPStatus.NO_CONTENT)


@_draft_token_required
def heartbeat(request: SignedInRequest, token: DraftToken) -> HttpResponse:
    """Record that a tab is still open, and render its presence report."""
    headers = [*map(RecordHeader.unpack, request.POST.getlist("record"))]
    presence.record_presence(request.user, token.tab, headers)
    report = presence.get_presence_report(request.user, headers, [token.draft, token.tab])
    return render(request, "editor/drafts/form.html#news", {"presence": report})


@require_safe
@never_cache
@cataloguer_required
def resume(request: SignedInRequest, draft_id: UUID) -> HttpResponse:
    """Open the editor on a draft."""
    saved = get_object_or_404(SavedDraft, pk=draft_id, owner=request.user)
    if saved.closed:
        messages.info(request, "That draft has been published or discarded.")
        return redirect("home")
    contents = DraftContents.from_saved(saved)
    about = Record.objects.filter(pk=contents.about).first()
    return render_editor(
        request,
        contents.heading,
        [*contents.records],
        contents.focus,
        materials().get(contents.material),
        about,
    )


@require_POST
@cataloguer_required
def discard(request: SignedInRequest, draft_id: UUID) -> HttpResponse:
    """Discard a draft from the list on the home page."""
    autosave.close_draft(get_object_or_404(SavedDraft, pk=draft_id, owner=request.user))
    messages.success(request, "The draft was discarded.")
    return redirect("home")
