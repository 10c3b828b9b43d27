"""The administrator's page for loading and updating vocabularies."""

from collections.abc import Sequence
from functools import partial

from django.conf import settings
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, administrator_required
from catalog.models import terms_in_use
from vocab.models import LoadedFile

from . import sources
from .forms import LoadForm
from .loader import LoadOutcome, try_load


@administrator_required
def index(request: SignedInRequest) -> HttpResponse:
    """List the loaded files, and load a posted file or address."""
    form = LoadForm(request.POST, request.FILES) if request.method == "POST" else LoadForm()
    if not form.is_valid():
        return _render_page(request, form)
    # No redirect: the report is too long for a message, and loading again does no harm.
    outcome = try_load(form.source, form.get_document, terms_in_use, alone=form.cleaned_data["replace"])
    return _render_page(request, LoadForm() if outcome.report else form, [outcome])


@require_POST
@administrator_required
def update(request: SignedInRequest) -> HttpResponse:
    """Fetch and load every official vocabulary."""
    outcomes = [
        try_load(address, partial(sources.from_publisher, address), terms_in_use)
        for address in sources.OFFICIAL_URLS
    ]
    return _render_page(request, LoadForm(), outcomes)


def _render_page(
    request: SignedInRequest, form: LoadForm, outcomes: Sequence[LoadOutcome] = ()
) -> HttpResponse:
    files = LoadedFile.objects.annotate(size=Count("terms")).order_by("-loaded_at")
    context = {"form": form, "outcomes": outcomes, "files": files, "offline": settings.OFFLINE}
    return render(request, "vocabularies/loading/index.html", context)
