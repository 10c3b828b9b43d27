"""One page of a search's results."""

from collections import Counter
from dataclasses import dataclass

from catalog.description import Kind
from catalog.display.cards import Card
from catalog.models import Record
from catalog.models.search_terms import Facet, HeadingList
from vocab.terms import Vocabulary

from . import sql_queries
from .counts import RecordCount, count_headings
from .criteria import SearchCriteria
from .result_cards import build_result_cards
from .results import SearchResults

PER_PAGE = 10
_TOP_LEVEL_LISTS = (HeadingList.WORK, HeadingList.AGENT, HeadingList.ORPHAN)


@dataclass(frozen=True, slots=True)
class ResultsPage:
    """The cards on one page of results, with what is needed to turn the page."""

    cards: list[Card]
    number: int
    has_next: bool
    size: RecordCount
    is_cut_short: bool = False
    """Whether more records match than can be listed."""

    @property
    def pages(self) -> int:
        return _page_count(self.size.count)


def build_results_page(
    criteria: SearchCriteria, findings: SearchResults, number: int, vocabulary: Vocabulary
) -> ResultsPage:
    """Return the page with this number, or the last one if the results are known to end before it."""
    if not criteria.text and not criteria.filters:
        return _browse(criteria.kind, number, vocabulary)
    ids = list(findings.results)
    if not criteria.text and findings.is_complete:
        ids = list(Record.objects.filter(pk__in=ids).order_by("label", "pk").values_list("pk", flat=True))
    number = min(number, _page_count(len(ids)))
    shown = ids[(number - 1) * PER_PAGE : number * PER_PAGE]
    matched = (each for record_id in shown for each in findings.results[record_id].matched)
    cards = build_result_cards(shown, matched, vocabulary)
    return ResultsPage(
        cards, number, number < _page_count(len(ids)), RecordCount(len(ids)), not findings.is_complete
    )


def count_by_kind(findings: SearchResults) -> Counter[Kind]:
    """Count the results that an unrestricted search would list if it were narrowed to each kind."""
    counts: Counter[Kind] = Counter()
    for kind in Kind:
        key = Facet.KIND.key(kind)
        hits = (sum(key in each for each in result.matched.values()) for result in findings.results.values())
        counts[kind] = sum(map(bool, hits)) if kind is Kind.WORK else sum(hits)
    return counts


def _browse(kind: Kind | None, number: int, vocabulary: Vocabulary) -> ResultsPage:
    """Return a page of the whole catalog in filing order, for a search with no text or filters."""
    lists = [HeadingList(kind)] if kind else _TOP_LEVEL_LISTS
    size = RecordCount.total(count_headings(lists))
    if size.is_exact:
        number = min(number, _page_count(size.count))
    ids = sql_queries.get_ids_in_filing_order(lists, (number - 1) * PER_PAGE, number * PER_PAGE + 1)
    return ResultsPage(build_result_cards(ids[:PER_PAGE], (), vocabulary), number, len(ids) > PER_PAGE, size)


def _page_count(count: int) -> int:
    return max(1, -(-count // PER_PAGE))
