"""Copy cataloguing: search, preview, open. Each asks the same question, which the cache answers again."""

from dataclasses import dataclass
from http import HTTPStatus

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accounts.access import SignedInRequest, cataloguer_required
from catalog.description import Kind
from catalog.editor.copy_cataloguing.candidates import Candidate, candidates_in, held_under
from catalog.editor.copy_cataloguing.forms import SearchForm
from catalog.editor.copy_cataloguing.sru import PAGE, Reply, Server
from catalog.editor.editor_page import render_editor
from catalog.editor.form_parser import Submission
from catalog.editor.form_records import first, remember_origins
from catalog.editor.preview import Preview
from catalog.exchange.units import Refusal
from catalog.lookups.client import OutsideError
from vocab import cache


@dataclass(frozen=True, slots=True)
class Results:
    server: str
    start: int
    reply: Reply
    candidates: list[Candidate]
    refusals: list[Refusal]

    @classmethod
    def of(cls, form: SearchForm) -> "Results":
        server, start = form.cleaned_data["server"], form.cleaned_data["start"]
        reply = Server.named(server).search(form.terms, start)
        return cls(server, start, reply, *candidates_in(reply.pieces, cache.current()))

    @property
    def end(self) -> int:
        return self.start + self.reply.count - 1

    @property
    def previous(self) -> int | None:
        return max(1, min(self.start, self.reply.total + 1) - PAGE) if self.start > 1 else None

    @property
    def next(self) -> int | None:
        return self.end + 1 if self.end < self.reply.total else None


@require_safe
@cataloguer_required
def search(request: SignedInRequest) -> HttpResponse:
    return _results_page(request)


@require_safe
@cataloguer_required
def preview(request: SignedInRequest, key: str) -> HttpResponse:
    candidate = _chosen(request, key)
    if not isinstance(candidate, Candidate):
        return candidate
    drafts = candidate.drafts()
    view = Preview(Submission(drafts), cache.current(), {draft.header.id for draft in drafts})
    context = {"candidate": candidate, "cards": view.card(), "original": {"record": candidate.marc}}
    return render(request, "editor/copy_cataloguing/preview.html", context)


@require_safe
@cataloguer_required
def open_in_editor(request: SignedInRequest, key: str) -> HttpResponse:
    candidate = _chosen(request, key)
    if not isinstance(candidate, Candidate):
        return candidate
    drafts = candidate.drafts(with_items=request.GET.get("items") != "no")
    remember_origins(drafts)
    focus = first(drafts, Kind.INSTANCE) or drafts[0]
    return render_editor(request, f"Copying “{candidate.title.text}”", drafts, focus)


def _chosen(request: SignedInRequest, key: str) -> Candidate | HttpResponse:
    form = SearchForm(request.GET)
    try:
        candidates = Results.of(form).candidates if form.is_valid() else []
    except OutsideError as error:
        return _page(request, form, failure=error)
    return next((each for each in candidates if each.key == key), None) or _results_page(request, lost=True)


def _results_page(request: SignedInRequest, *, lost: bool = False) -> HttpResponse:
    form = SearchForm(request.GET or None)
    try:
        return _page(request, form, Results.of(form) if form.is_valid() else None, lost=lost)
    except OutsideError as error:
        return _page(request, form, failure=error)


def _page(
    request: SignedInRequest,
    form: SearchForm,
    results: Results | None = None,
    failure: OutsideError | None = None,
    *,
    lost: bool = False,
) -> HttpResponse:
    terms = form.terms if form.is_valid() else []
    context = {
        "search": form,
        "terms": terms,
        "held": held_under(terms),
        "results": results,
        "failure": failure,
        "lost": lost,
    }
    return render(
        request, "editor/copy_cataloguing/search.html", context, status=HTTPStatus.NOT_FOUND if lost else None
    )
