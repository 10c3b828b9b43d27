"""Candidate records for duplicate detection. Each query uses an index and has a fixed limit."""

from collections.abc import Collection, Iterable

from catalog.description import Kind
from catalog.description.text import split_words
from catalog.models import Record
from catalog.models.search_terms import MAX_WORD_LENGTH, Facet, SearchField, facet_lexeme
from catalog.search import sql_queries
from catalog.search.query_parser import ParsedQuery, all_of, any_of

from .match_keys import MatchKeys, NameKey, TitleKey, title_words

_MAX_LABELS = 300
_MAX_RECORDS = 12
_MAX_WORDS = 8
_MAX_CHOICES = 200


def find_by_number(kind: Kind, keys: MatchKeys) -> list[Record]:
    """Return records of this kind that are indexed under any spelling of these standard numbers."""
    spellings = {each.lower() for number in keys.numbers for each in (number.value, *number.spellings)}
    return _fetch_records(_search_labels(kind, _any_word(spellings))) if spellings else []


def find_by_authority(keys: MatchKeys) -> list[Record]:
    """Return the Agents that mention any of these authority IRIs."""
    agents = Record.objects.agents_mentioning(keys.authorities).order_by()
    return list(agents[:_MAX_RECORDS]) if keys.authorities else []


def find_by_title(kind: Kind, title: TitleKey, one_of: Collection[str]) -> list[Record]:
    """Return records with this title that also have a word in `one_of`, such as a year or part of a name."""
    if not one_of:
        return []
    first, *rest = title.short[:_MAX_WORDS]
    # The index has “L'homme” as one word.
    in_title = [
        _any_word([first, f"l{first}"], SearchField.TITLE),
        *(_any_word([word], SearchField.TITLE) for word in rest),
    ]
    query = all_of([*in_title, _any_word(one_of)])
    found = {pk: title_words(label) for pk, label in _search_labels(kind, query).items()}
    alike = (pk for pk, label in found.items() if label[:1] == (first,))
    return _fetch_records(sorted(alike, key=lambda pk: (found[pk] != title.whole, len(found[pk]))))


def find_by_name(name: NameKey) -> list[Record]:
    """Return the Agents that have every word of this name, preferring the shortest labels."""
    query = all_of(_any_word([word], SearchField.AGENT) for word in sorted(name)[:_MAX_WORDS])
    labels = _search_labels(Kind.AGENT, query)
    return _fetch_records(sorted(labels, key=lambda pk: len(split_words(labels[pk]))))


def _any_word(choices: Iterable[str], field: SearchField | None = None) -> str:
    """Build a text search query for any of these words. They are folded, so none has a quotation mark."""
    mark = field.mark if field else ""
    return any_of(f"'{mark}{word[:MAX_WORD_LENGTH]}'" for word in sorted(choices)[:_MAX_CHOICES])


def _search_labels(kind: Kind, query: str) -> dict[str, str]:
    """Return the labels of matching records by id, unranked, since ranking would have to read every hit."""
    found = sql_queries.find_matches(
        all_of([query, facet_lexeme(Facet.KIND.key(kind))]), ParsedQuery(()), _MAX_LABELS
    )
    records = Record.objects.filter(pk__in=[each.record_id for each in found], kind=kind)
    return dict(records.values_list("pk", "label"))


def _fetch_records(ids: Iterable[str]) -> list[Record]:
    return list(Record.objects.filter(pk__in=list(ids)[:_MAX_RECORDS]))
