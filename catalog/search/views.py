"""The home page, the search page, and the search box's suggestions."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe

from catalog.description import Kind
from catalog.display.cards import build_cards
from catalog.models import Record
from catalog.models.search_terms import HeadingList, SearchField
from vocab import cache

from .autocomplete import get_completions
from .counts import count_headings
from .criteria import SearchCriteria
from .facets import FacetSidebar, count_facets
from .results import run_search
from .results_page import build_results_page, count_by_kind

_RECENT_WORKS = 12
_MAX_PAGE_DIGITS = 7


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    recent = Record.objects.live().filter(kind=Kind.WORK).order_by("-modified", "label")[:_RECENT_WORKS]
    context = {
        "counts": list(zip(Kind, count_headings(map(HeadingList, Kind)), strict=True)),
        "cards": build_cards(recent, cache.current()),
    }
    return render(request, "search/home.html", context)


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    criteria, vocabulary = SearchCriteria.of(request.GET), cache.current()
    findings = run_search(criteria, vocabulary)
    page = build_results_page(criteria, findings, _page_number(request), vocabulary)
    panels = FacetSidebar(
        criteria, count_facets((each.facets for each in findings.results.values()), vocabulary), vocabulary
    )
    counts = count_by_kind(findings) if findings.is_complete and not criteria.kind else None
    ticked = dict.fromkeys(request.GET.getlist("record"))
    shown = {card.record.id for card in page.cards}
    context = {
        "criteria": criteria,
        "fields": list(SearchField),
        "tabs": [
            (kind, replace(criteria, kind=kind).query_string, counts[kind] if counts and kind else None)
            for kind in (None, *Kind)
        ],
        "page": page,
        "findings": findings,
        "chosen": panels.chosen(),
        "panels": panels.listed(unfolded=request.GET.get("more", ""), is_complete=findings.is_complete),
        "ticked": ticked,
        "ticked_elsewhere": [record_id for record_id in ticked if record_id not in shown],
    }
    return render(request, "search/results.html", context)


@require_safe
def suggest(request: HttpRequest) -> HttpResponse:
    """Return the search box's suggestions as an HTML fragment."""
    criteria = SearchCriteria.of(request.GET)
    found = get_completions(criteria.text, criteria.field)
    return HttpResponse(render_to_string("search/completions.html", {"completions": found}))


def _page_number(request: HttpRequest) -> int:
    asked = request.GET.get("page", "")
    return max(1, int(asked)) if asked.isdecimal() and len(asked) <= _MAX_PAGE_DIGITS else 1
