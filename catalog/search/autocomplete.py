"""Completing what is being typed: first with headings that begin so, then with records that have its words.

The more common the text, the sooner headings fill the list, and the words are then not looked up at all.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest

from catalog.description import Kind
from catalog.description.text import is_unspaced
from catalog.models import Record
from catalog.models.derived import FILED_AS
from catalog.models.search_terms import Facet, Field, Filed, facet_lexeme, filing_form
from catalog.models.term_keys import array_text
from vocab.namespaces import BF, BIB, DCTERMS, RDF

from . import index
from .criteria import Criteria, tidy
from .index import Match, Span
from .query import NAMES, SHORTEST_STEM, Query, all_of, any_of

_MOST = 8
_MOST_SIFTED = 100
_MOST_NAMESAKES = 200
_COMPLETED = {
    Filed.WORK: Field.TITLE,
    Filed.AGENT: Field.AGENT,
    Filed.OTHER_NAME: Field.AGENT,
    Filed.CONTRIBUTOR: Field.AGENT,
    Filed.SUBJECT: Field.SUBJECT,
}
_SUBJECT_WORDS = {DCTERMS.subject, BF.genreForm, BIB.covers, RDF.first}
_LABELS = {Kind.AGENT: Field.AGENT, Kind.ITEM: Field.IDENTIFIER}


@dataclass(frozen=True, slots=True)
class Completion:
    text: str
    field: Field

    @property
    def query_string(self) -> str:
        return Criteria(self.text, self.field).query_string


def completions(text: str, only: Field | None = None) -> list[Completion]:
    """For the search box. Titles, agents and subjects each get a share of the list."""
    if not (form := filing_form(text)):
        return []
    by_field: dict[Field, dict[str, Completion]] = {field: {} for field in Field}
    lists = [filed for filed, field in _COMPLETED.items() if only in {None, field}]
    for filed, _, heading in index.starting_with(lists, form, _MOST, distinct=True):
        field = _COMPLETED[Filed(filed)]
        by_field[field].setdefault(filing_form(heading), Completion(heading, field))
    in_turn = chain.from_iterable(zip_longest(*(each.values() for each in by_field.values())))
    found = sorted([each for each in in_turn if each][:_MOST], key=lambda each: list(Field).index(each.field))
    if len(found) < _MOST // 2:
        ids = list(dict.fromkeys(each.top_id for each in _with_words(text, [only] if only else NAMES, _MOST)))
        labels = Record.objects.filter(pk__in=ids).values_list("pk", "label", "kind")
        for _, label, kind in sorted(labels, key=lambda each: ids.index(each[0])):
            found.append(Completion(label, _LABELS.get(Kind(kind), Field.TITLE)))
    return list(dict.fromkeys(found))[:_MOST]


def records_named(text: str, kinds: Sequence[Kind], most: int) -> list[Record]:
    if not (form := filing_form(text)):
        return []
    lists = [*map(Filed, kinds), *([Filed.OTHER_NAME] if Kind.AGENT in kinds else [])]
    ids = dict.fromkeys(each.record_id for each in index.starting_with(lists, form, most))
    if len(ids) < most:
        of_kind = any_of(facet_lexeme(Facet.KIND.key(kind)) for kind in kinds)
        fields = [Field.AGENT, Field.IDENTIFIER] if list(kinds) == [Kind.AGENT] else NAMES
        found = _with_words(text, fields, most * 3, filters=of_kind)
        ids |= dict.fromkeys(each.top_id if Kind.WORK in kinds else each.record_id for each in found)
    return _in_order(list(ids)[:most])


def has_agent_called(name: str) -> bool:
    alike = index.headed([Span.alike(Filed.AGENT, filing_form(name))], "", _MOST_NAMESAKES)
    return Record.objects.filter(pk__in=[each.record_id for each in alike], label__iexact=name).exists()


def records_with_heading(text: str, predicate: str, most: int) -> list[Record]:
    """Some that are likely to have, between them, several headings like this as values of the property."""
    if not (form := filing_form(text)):
        return []
    filed = FILED_AS.get(predicate)
    found = index.starting_with([filed], form, most, distinct=True) if filed else []
    ids = [each.record_id for each in found]
    if len(ids) < most:
        fields = [Field.SUBJECT] if predicate in _SUBJECT_WORDS else []
        ids += (each.record_id for each in _with_words(text, fields, most * 2, terms=[predicate]))
    return _in_order(ids)


def _with_words(
    text: str, fields: Sequence[Field], most: int, *, filters: str = "", terms: Iterable[str] = ()
) -> list[Match]:
    query = Query.parse(tidy(text))
    if not query.clauses:
        return []
    last = query.words[-1]
    sought = sieve = query if is_unspaced(last) else query.unfinished()
    if len(last) < SHORTEST_STEM and not is_unspaced(last):
        # Too many words begin so. It sifts what the other words find or, alone, is taken as whole.
        sought = Query(query.clauses[:-1] or query.clauses)
    wanted = all_of([sought.tsquery(fields), filters])
    return index.sifted(wanted, sieve.tsquery(fields), array_text(terms), among=_MOST_SIFTED, most=most)


def _in_order(ids: list[str]) -> list[Record]:
    records = Record.objects.live().order_by().in_bulk(ids)
    return [records[each] for each in dict.fromkeys(ids) if each in records]
