"""Running a search: ranked results for a page, or every match for an export."""

from collections import defaultdict
from dataclasses import dataclass, field

from django.db.models import Q

from catalog.description import Kind
from catalog.models import Record, RecordQuerySet, SearchEntry
from catalog.models.derived import FoldedQuery, Heading
from catalog.models.search_terms import Facet, HeadingList, SearchField, filing_form, heading_key
from vocab.terms import Vocabulary

from . import sql_queries
from .criteria import SearchCriteria
from .facets import build_filter_tsquery
from .query_parser import MIN_PREFIX_LENGTH, NAME_FIELDS, ParsedQuery, all_of
from .sql_queries import HeadingRange, IndexMatch

MAX_MATCHES_READ = 1000
_ENOUGH_BY_NAME, _MAX_BY_NAME = 100, 200
_MAX_PER_RANGE = 25
_OWN_LISTS = {
    SearchField.TITLE: (HeadingList.WORK, HeadingList.INSTANCE, HeadingList.OTHER_TITLE),
    SearchField.AGENT: (HeadingList.AGENT, HeadingList.OTHER_NAME),
    SearchField.IDENTIFIER: (HeadingList.ITEM,),
}
_CITING_LISTS = {
    SearchField.AGENT: (HeadingList.CONTRIBUTOR,),
    SearchField.SUBJECT: (HeadingList.SUBJECT, HeadingList.GENRE, HeadingList.COVERAGE),
}
# Words alone earn up to 2, or from 2 to 4 if all are in titles and names.
_OWN_AS_WRITTEN, _OWN_ALIKE, _CITED_AS_WRITTEN, _OWN_LONGER, _CITED_ALIKE = 12.0, 10.0, 8.0, 6.0, 2.0
# Among equals, an Agent comes before the Works that name it.
_AGENT_FIRST = 0.5


@dataclass(slots=True)
class SearchResult:
    """A record to list, with what matched: itself, or some of its Instances and Items."""

    score: float = 0
    matched: dict[str, str] = field(default_factory=dict)
    """The facet keys of each matching record, by its id."""

    @property
    def facets(self) -> set[str]:
        return set(" ".join(self.matched.values()).split())


@dataclass(frozen=True, slots=True)
class SearchResults:
    """The ranked results of a search, and whether they cover every match."""

    results: dict[str, SearchResult]
    """By id, best first."""
    is_complete: bool


def run_search(criteria: SearchCriteria, vocabulary: Vocabulary) -> SearchResults:
    """Rank a bounded number of matches, by their words and by their headings."""
    filters, query = build_filter_tsquery(criteria, vocabulary), criteria.query
    found = _match_words(criteria, query, filters)
    if not found and (meant := _with_prefix_fallback(query)) != query:
        query, found = meant, _match_words(criteria, meant, filters)
    is_complete = len(found) <= MAX_MATCHES_READ
    lacks_best = (
        not is_complete
        and sum(each.score >= sql_queries.NAME_MATCH_SCORE for each in found) < _ENOUGH_BY_NAME
    )
    if lacks_best and (names := query.tsquery(NAME_FIELDS)) != query.tsquery():
        # The matches read so far are arbitrary ones, so ask separately for those in titles and names.
        found += sql_queries.find_matches(all_of([names, filters]), query, _MAX_BY_NAME)
    found += sql_queries.find_matches_by_heading(_typed_ranges(criteria), filters, _MAX_PER_RANGE)
    if query.field and query.field is not criteria.field:
        ranges = _heading_ranges(" ".join(query.words), query.field)
        found += sql_queries.find_matches_by_heading(
            ranges, all_of([query.tsquery(), filters]), _MAX_PER_RANGE
        )
    return SearchResults(_group_and_rank(found, criteria), is_complete)


def get_all_matching(criteria: SearchCriteria, vocabulary: Vocabulary) -> RecordQuerySet:
    """Return every record that matches, unranked and ungrouped."""
    entries = SearchEntry.objects.all()
    if filters := build_filter_tsquery(criteria, vocabulary):
        entries = entries.filter(vector=FoldedQuery(filters))
    if not criteria.text:
        return Record.objects.filter(pk__in=entries.values("pk"))
    ranges = (
        Q(filed=each.filed, key__gte=each.first, key__lt=each.beyond) for each in _typed_ranges(criteria)
    )
    headings = Heading.objects.filter(Q(*ranges, Q(record__in=[]), _connector=Q.OR))
    ids = entries.filter(pk__in=headings.values("record")).values("pk")
    if words := _with_prefix_fallback(criteria.query).tsquery():
        ids = ids.union(entries.filter(vector=FoldedQuery(words)).values("pk"))
    return Record.objects.filter(pk__in=ids)


def _match_words(criteria: SearchCriteria, query: ParsedQuery, filters: str) -> list[IndexMatch]:
    if criteria.text and not query.clauses:
        return []
    return sql_queries.find_matches(all_of([query.tsquery(), filters]), query, MAX_MATCHES_READ + 1)


def _with_prefix_fallback(query: ParsedQuery) -> ParsedQuery:
    """Take the last word as a prefix if no record has these words. Ignore filters, so they only narrow."""
    if not query.clauses or len(query.words[-1]) < MIN_PREFIX_LENGTH:
        return query
    return query if sql_queries.find_matches(query.tsquery(), ParsedQuery(()), 1) else query.unfinished()


def _typed_ranges(criteria: SearchCriteria) -> list[HeadingRange]:
    """Return the ranges for the text as typed, since a heading's punctuation may look like syntax."""
    return _heading_ranges(criteria.text, criteria.field) if criteria.text else []


def _heading_ranges(text: str, only: SearchField | None) -> list[HeadingRange]:
    key, form, ranges = heading_key(text), filing_form(text), []
    for each in [only] if only else SearchField:
        for filed in _OWN_LISTS.get(each, ()):
            ranges += [
                HeadingRange.as_written(filed, key, _OWN_AS_WRITTEN),
                HeadingRange.alike(filed, form, _OWN_ALIKE),
            ]
            ranges.append(HeadingRange.longer(filed, form, _OWN_LONGER))
        for filed in _CITING_LISTS.get(each, ()):
            ranges += [
                HeadingRange.as_written(filed, key, _CITED_AS_WRITTEN),
                HeadingRange.alike(filed, form, _CITED_ALIKE),
            ]
    return ranges


def _group_and_rank(found: list[IndexMatch], criteria: SearchCriteria) -> dict[str, SearchResult]:
    results: dict[str, SearchResult] = defaultdict(SearchResult)
    is_grouped, agent = criteria.is_grouped, Facet.KIND.key(Kind.AGENT)
    for record_id, top_id, facets, score in found:
        result = results[top_id if is_grouped else record_id]
        result.matched[record_id] = facets
        result.score = max(result.score, score + _AGENT_FIRST * (agent in facets))
    return dict(sorted(results.items(), key=lambda each: (-each[1].score, each[0])))
