"""Autocomplete: first headings that begin with the typed text, then records that have its words.

The more common the text, the sooner headings fill the list, and the words are then not looked up at all.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest

from catalog.description import Kind
from catalog.description.text import is_unspaced
from catalog.models import Record
from catalog.models.derived import HEADING_LIST_BY_PROPERTY
from catalog.models.search_terms import Facet, HeadingList, SearchField, facet_lexeme, filing_form
from catalog.models.term_keys import term_keys_literal
from vocab.namespaces import BF, BIB, DCTERMS, RDF

from . import sql_queries
from .criteria import SearchCriteria, clean_search_text
from .query_parser import MIN_PREFIX_LENGTH, NAME_FIELDS, ParsedQuery, all_of, any_of
from .sql_queries import HeadingRange, IndexMatch

_MAX_COMPLETIONS = 8
_MAX_CANDIDATES = 100
_MAX_NAMESAKES = 200
_FIELD_BY_LIST = {
    HeadingList.WORK: SearchField.TITLE,
    HeadingList.AGENT: SearchField.AGENT,
    HeadingList.OTHER_NAME: SearchField.AGENT,
    HeadingList.CONTRIBUTOR: SearchField.AGENT,
    HeadingList.SUBJECT: SearchField.SUBJECT,
}
_SUBJECT_PROPERTIES = {DCTERMS.subject, BF.genreForm, BIB.covers, RDF.first}
_FIELD_BY_KIND = {Kind.AGENT: SearchField.AGENT, Kind.ITEM: SearchField.IDENTIFIER}


@dataclass(frozen=True, slots=True)
class Completion:
    """A suggestion for the search box, with the field in which to search for it."""

    text: str
    field: SearchField

    @property
    def query_string(self) -> str:
        return SearchCriteria(self.text, self.field).query_string


def get_completions(text: str, only: SearchField | None = None) -> list[Completion]:
    """Return suggestions for the search box. Titles, agents and subjects each get a share of the list."""
    if not (form := filing_form(text)):
        return []
    by_field: dict[SearchField, dict[str, Completion]] = {field: {} for field in SearchField}
    lists = [filed for filed, field in _FIELD_BY_LIST.items() if only in {None, field}]
    for filed, _, heading in sql_queries.find_headings_by_prefix(
        lists, form, _MAX_COMPLETIONS, distinct=True
    ):
        field = _FIELD_BY_LIST[HeadingList(filed)]
        by_field[field].setdefault(filing_form(heading), Completion(heading, field))
    in_turn = chain.from_iterable(zip_longest(*(each.values() for each in by_field.values())))
    found = sorted(
        [each for each in in_turn if each][:_MAX_COMPLETIONS],
        key=lambda each: list(SearchField).index(each.field),
    )
    if len(found) < _MAX_COMPLETIONS // 2:
        ids = list(
            dict.fromkeys(
                each.top_id for each in _match_words(text, [only] if only else NAME_FIELDS, _MAX_COMPLETIONS)
            )
        )
        labels = Record.objects.filter(pk__in=ids).values_list("pk", "label", "kind")
        for _, label, kind in sorted(labels, key=lambda each: ids.index(each[0])):
            found.append(Completion(label, _FIELD_BY_KIND.get(Kind(kind), SearchField.TITLE)))
    return list(dict.fromkeys(found))[:_MAX_COMPLETIONS]


def find_records_by_name(text: str, kinds: Sequence[Kind], limit: int) -> list[Record]:
    """Return records of these kinds whose names begin with the text, then those that have its words."""
    if not (form := filing_form(text)):
        return []
    lists = [*map(HeadingList, kinds), *([HeadingList.OTHER_NAME] if Kind.AGENT in kinds else [])]
    ids = dict.fromkeys(each.record_id for each in sql_queries.find_headings_by_prefix(lists, form, limit))
    if len(ids) < limit:
        of_kind = any_of(facet_lexeme(Facet.KIND.key(kind)) for kind in kinds)
        fields = [SearchField.AGENT, SearchField.IDENTIFIER] if list(kinds) == [Kind.AGENT] else NAME_FIELDS
        found = _match_words(text, fields, limit * 3, filters=of_kind)
        ids |= dict.fromkeys(each.top_id if Kind.WORK in kinds else each.record_id for each in found)
    return _fetch_in_order(list(ids)[:limit])


def has_agent_named(name: str) -> bool:
    """Return whether a live Agent has exactly this label, ignoring case."""
    alike = sql_queries.find_matches_by_heading(
        [HeadingRange.alike(HeadingList.AGENT, filing_form(name))], "", _MAX_NAMESAKES
    )
    return Record.objects.filter(pk__in=[each.record_id for each in alike], label__iexact=name).exists()


def find_records_by_heading(text: str, predicate: str, limit: int) -> list[Record]:
    """Return records that are likely to have, between them, several such headings under this property."""
    if not (form := filing_form(text)):
        return []
    filed = HEADING_LIST_BY_PROPERTY.get(predicate)
    found = sql_queries.find_headings_by_prefix([filed], form, limit, distinct=True) if filed else []
    ids = [each.record_id for each in found]
    if len(ids) < limit:
        fields = [SearchField.SUBJECT] if predicate in _SUBJECT_PROPERTIES else []
        ids += (each.record_id for each in _match_words(text, fields, limit * 2, terms=[predicate]))
    return _fetch_in_order(ids)


def _match_words(
    text: str, fields: Sequence[SearchField], limit: int, *, filters: str = "", terms: Iterable[str] = ()
) -> list[IndexMatch]:
    """Return the best few entries that have the typed words, the last as a prefix."""
    query = ParsedQuery.parse(clean_search_text(text))
    if not query.clauses:
        return []
    last = query.words[-1]
    sought = refinement = query if is_unspaced(last) else query.unfinished()
    if len(last) < MIN_PREFIX_LENGTH and not is_unspaced(last):
        # Too short a prefix for the index. It filters the other words' matches or, alone, is a whole word.
        sought = ParsedQuery(query.clauses[:-1] or query.clauses)
    wanted = all_of([sought.tsquery(fields), filters])
    return sql_queries.find_refined_matches(
        wanted, refinement.tsquery(fields), term_keys_literal(terms), among=_MAX_CANDIDATES, limit=limit
    )


def _fetch_in_order(ids: list[str]) -> list[Record]:
    records = Record.objects.live().order_by().in_bulk(ids)
    return [records[each] for each in dict.fromkeys(ids) if each in records]
