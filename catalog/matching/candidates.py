"""The few records worth comparing with a thing. Each query uses an index and stops at a fixed number."""

from collections.abc import Collection, Iterable

from catalog.description import Kind
from catalog.description.text import words
from catalog.models import Record
from catalog.models.search_terms import LONGEST_WORD, Facet, Field, facet_lexeme
from catalog.search import index
from catalog.search.query import Query, all_of, any_of

from .match_keys import Name, Title, Traits, title_words

_MOST_LABELS = 300
_MOST_RECORDS = 12
_MOST_WORDS = 8
_MOST_CHOICES = 200


def by_number(kind: Kind, traits: Traits) -> list[Record]:
    spellings = {each.lower() for number in traits.numbers for each in (number.value, *number.spellings)}
    return _records(_labels(kind, _any(spellings))) if spellings else []


def by_authority(traits: Traits) -> list[Record]:
    agents = Record.objects.agents_mentioning(traits.authorities).order_by()
    return list(agents[:_MOST_RECORDS]) if traits.authorities else []


def by_title(kind: Kind, title: Title, one_of: Collection[str]) -> list[Record]:
    """Those that also have one of these words, such as a year or a part of a name."""
    if not one_of:
        return []
    first, *rest = title.short[:_MOST_WORDS]
    # The index has “L'homme” as one word.
    in_title = [_any([first, f"l{first}"], Field.TITLE), *(_any([word], Field.TITLE) for word in rest)]
    query = all_of([*in_title, _any(one_of)])
    found = {pk: title_words(label) for pk, label in _labels(kind, query).items()}
    alike = (pk for pk, label in found.items() if label[:1] == (first,))
    return _records(sorted(alike, key=lambda pk: (found[pk] != title.whole, len(found[pk]))))


def by_name(name: Name) -> list[Record]:
    query = all_of(_any([word], Field.AGENT) for word in sorted(name)[:_MOST_WORDS])
    labels = _labels(Kind.AGENT, query)
    return _records(sorted(labels, key=lambda pk: len(words(labels[pk]))))


def _any(choices: Iterable[str], field: Field | None = None) -> str:
    """The words are folded, so none holds a quotation mark."""
    mark = field.mark if field else ""
    return any_of(f"'{mark}{word[:LONGEST_WORD]}'" for word in sorted(choices)[:_MOST_CHOICES])


def _labels(kind: Kind, query: str) -> dict[str, str]:
    """Unranked, since ranking would have to read every hit."""
    found = index.matches(all_of([query, facet_lexeme(Facet.KIND.key(kind))]), Query(()), _MOST_LABELS)
    records = Record.objects.filter(pk__in=[each.record_id for each in found], kind=kind)
    return dict(records.values_list("pk", "label"))


def _records(ids: Iterable[str]) -> list[Record]:
    return list(Record.objects.filter(pk__in=list(ids)[:_MOST_RECORDS]))
