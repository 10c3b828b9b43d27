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
from catalog.editor.hidden_inputs import Header
from catalog.models import Record
from catalog.models.drafts import SavedDraft
from catalog.profiles.materials import materials
from vocab import cache

from . import autosave, presence
from .autosave import Ticket
from .serialization import Page


def _from_own_form(
    view: Callable[[SignedInRequest, Ticket], HttpResponse],
) -> Callable[[SignedInRequest], HttpResponseBase]:
    """A page that outlived its owner's sign-in is signed out, whoever is signed in on that browser now."""

    @wraps(view)
    def guarded(request: SignedInRequest) -> HttpResponse:
        ticket = Ticket.of(request.POST)
        return view(request, ticket) if ticket.owner == request.user.pk else ask_to_sign_in(request)

    return require_POST(cataloguer_required(guarded))


@_from_own_form
def keep(request: SignedInRequest, ticket: Ticket) -> HttpResponse:
    saved = autosave.keep(Page.posted(request.POST, cache.current()), ticket)
    if saved.closed:
        return HttpResponse("This draft was published or discarded.", status=HTTPStatus.GONE)
    return JsonResponse({"url": saved.get_absolute_url(), "parted": saved.id != ticket.draft})


@_from_own_form
def abandon(request: SignedInRequest, ticket: Ticket) -> HttpResponse:
    autosave.finish(ticket)
    messages.success(request, "The draft was discarded.")
    return HttpResponse(status=HTTPStatus.NO_CONTENT)


@_from_own_form
def heartbeat(request: SignedInRequest, ticket: Ticket) -> HttpResponse:
    headers = [*map(Header.unpack, request.POST.getlist("record"))]
    presence.attend(request.user, ticket.tab, headers)
    news = presence.news(request.user, headers, [ticket.draft, ticket.tab])
    return render(request, "editor/drafts/form.html#news", {"news": news})


@require_safe
@never_cache
@cataloguer_required
def resume(request: SignedInRequest, draft_id: UUID) -> HttpResponse:
    saved = get_object_or_404(SavedDraft, pk=draft_id, owner=request.user)
    if saved.closed:
        messages.info(request, "That draft has been published or discarded.")
        return redirect("home")
    page = Page.kept_in(saved)
    about = Record.objects.filter(pk=page.about).first()
    return render_editor(
        request, page.heading, [*page.drafts], page.focus, materials().get(page.material), about
    )


@require_POST
@cataloguer_required
def discard(request: SignedInRequest, draft_id: UUID) -> HttpResponse:
    autosave.close(get_object_or_404(SavedDraft, pk=draft_id, owner=request.user))
    messages.success(request, "The draft was discarded.")
    return redirect("home")
