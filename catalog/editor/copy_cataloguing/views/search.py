"""The copy cataloguing views: search, preview and open. Each repeats the search, which the cache answers."""

from dataclasses import dataclass
from http import HTTPStatus

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accounts.access import SignedInRequest, cataloguer_required
from catalog.description import Kind
from catalog.editor.copy_cataloguing.candidates import Candidate, build_candidates, find_by_number
from catalog.editor.copy_cataloguing.forms import SearchForm
from catalog.editor.copy_cataloguing.sru import PAGE_SIZE, SruReply, SruServer
from catalog.editor.editor_page import render_editor
from catalog.editor.form_parser import Submission
from catalog.editor.form_records import first_of_kind, save_origins
from catalog.editor.preview import Preview
from catalog.exchange.import_units import Refusal
from catalog.lookups.client import OutsideError
from vocab import cache


@dataclass(frozen=True, slots=True)
class SruResults:
    """One page of a search, as the template shows it."""

    server: str
    start: int
    reply: SruReply
    candidates: list[Candidate]
    refusals: list[Refusal]

    @classmethod
    def of(cls, form: SearchForm) -> "SruResults":
        server, start = form.cleaned_data["server"], form.cleaned_data["start"]
        reply = SruServer.from_settings(server).search(form.terms, start)
        return cls(server, start, reply, *build_candidates(reply.pieces, cache.current()))

    @property
    def end(self) -> int:
        return self.start + self.reply.count - 1

    @property
    def previous(self) -> int | None:
        return max(1, min(self.start, self.reply.total + 1) - PAGE_SIZE) if self.start > 1 else None

    @property
    def next(self) -> int | None:
        return self.end + 1 if self.end < self.reply.total else None


@require_safe
@cataloguer_required
def search(request: SignedInRequest) -> HttpResponse:
    return _search_and_render(request)


@require_safe
@cataloguer_required
def preview(request: SignedInRequest, key: str) -> HttpResponse:
    candidate = _find_candidate(request, key)
    if not isinstance(candidate, Candidate):
        return candidate
    form_records = candidate.build_form_records()
    view = Preview(
        Submission(form_records), cache.current(), {form_record.header.id for form_record in form_records}
    )
    context = {"candidate": candidate, "cards": view.card(), "original": {"record": candidate.marc}}
    return render(request, "editor/copy_cataloguing/preview.html", context)


@require_safe
@cataloguer_required
def open_in_editor(request: SignedInRequest, key: str) -> HttpResponse:
    candidate = _find_candidate(request, key)
    if not isinstance(candidate, Candidate):
        return candidate
    form_records = candidate.build_form_records(with_items=request.GET.get("items") != "no")
    save_origins(form_records)
    focus = first_of_kind(form_records, Kind.INSTANCE) or form_records[0]
    return render_editor(request, f"Copying “{candidate.title.text}”", form_records, focus)


def _find_candidate(request: SignedInRequest, key: str) -> Candidate | HttpResponse:
    """Return the candidate with this key, or the search page if it is gone or the search fails."""
    form = SearchForm(request.GET)
    try:
        candidates = SruResults.of(form).candidates if form.is_valid() else []
    except OutsideError as error:
        return _render_search(request, form, failure=error)
    return next((each for each in candidates if each.key == key), None) or _search_and_render(
        request, lost=True
    )


def _search_and_render(request: SignedInRequest, *, lost: bool = False) -> HttpResponse:
    form = SearchForm(request.GET or None)
    try:
        return _render_search(request, form, SruResults.of(form) if form.is_valid() else None, lost=lost)
    except OutsideError as error:
        return _render_search(request, form, failure=error)


def _render_search(
    request: SignedInRequest,
    form: SearchForm,
    results: SruResults | None = None,
    failure: OutsideError | None = None,
    *,
    lost: bool = False,
) -> HttpResponse:
    terms = form.terms if form.is_valid() else []
    context = {
        "search": form,
        "terms": terms,
        "held": find_by_number(terms),
        "results": results,
        "failure": failure,
        "lost": lost,
    }
    return render(
        request, "editor/copy_cataloguing/search.html", context, status=HTTPStatus.NOT_FOUND if lost else None
    )
