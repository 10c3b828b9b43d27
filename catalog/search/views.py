"""The home page, the search page, and the search box's suggestions."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe

from catalog.description import Kind
from catalog.display.cards import cards
from catalog.models import Record
from catalog.models.search_terms import Field, Filed
from vocab import cache

from .autocomplete import completions
from .counts import sizes
from .criteria import Criteria
from .facets import Panels, tally
from .results import find
from .results_page import kind_counts, listing

_RECENT_WORKS = 12
_MAX_PAGE_DIGITS = 7


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    recent = Record.objects.live().filter(kind=Kind.WORK).order_by("-modified", "label")[:_RECENT_WORKS]
    context = {
        "counts": list(zip(Kind, sizes(map(Filed, Kind)), strict=True)),
        "cards": cards(recent, cache.current()),
    }
    return render(request, "search/home.html", context)


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    criteria, vocabulary = Criteria.of(request.GET), cache.current()
    findings = find(criteria, vocabulary)
    page = listing(criteria, findings, _page_number(request), vocabulary)
    panels = Panels(
        criteria, tally((each.facets for each in findings.results.values()), vocabulary), vocabulary
    )
    counts = kind_counts(findings) if findings.is_complete and not criteria.kind else None
    ticked = dict.fromkeys(request.GET.getlist("record"))
    shown = {card.record.id for card in page.cards}
    context = {
        "criteria": criteria,
        "fields": list(Field),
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
    criteria = Criteria.of(request.GET)
    found = completions(criteria.text, criteria.field)
    return HttpResponse(render_to_string("search/completions.html", {"completions": found}))


def _page_number(request: HttpRequest) -> int:
    asked = request.GET.get("page", "")
    return max(1, int(asked)) if asked.isdecimal() and len(asked) <= _MAX_PAGE_DIGITS else 1
