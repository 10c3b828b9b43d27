from collections.abc import Sequence
from functools import partial

from django.conf import settings
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, administrator_required
from catalog.models import terms_in_use
from vocab.loading.report import Outcome
from vocab.loading.storage import attempt
from vocab.models import LoadedFile

from . import sources
from .forms import LoadForm


@administrator_required
def index(request: SignedInRequest) -> HttpResponse:
    form = LoadForm(request.POST, request.FILES) if request.method == "POST" else LoadForm()
    if not form.is_valid():
        return _page(request, form)
    # No redirect: the report is too long for a message, and loading again does no harm.
    outcome = attempt(form.source, form.document, terms_in_use, alone=form.cleaned_data["replace"])
    return _page(request, LoadForm() if outcome.report else form, [outcome])


@require_POST
@administrator_required
def update(request: SignedInRequest) -> HttpResponse:
    outcomes = [
        attempt(address, partial(sources.from_publisher, address), terms_in_use)
        for address in sources.OFFICIAL
    ]
    return _page(request, LoadForm(), outcomes)


def _page(request: SignedInRequest, form: LoadForm, outcomes: Sequence[Outcome] = ()) -> HttpResponse:
    files = LoadedFile.objects.annotate(size=Count("terms")).order_by("-loaded_at")
    context = {"form": form, "outcomes": outcomes, "files": files, "offline": settings.OFFLINE}
    return render(request, "vocabularies/loading/index.html", context)
