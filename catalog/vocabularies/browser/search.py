"""Finding terms by label, name, IRI, code, gloss or definition."""

from dataclasses import dataclass
from functools import lru_cache

from django.conf import settings

from catalog.description.iris import IriResolver
from catalog.description.text import split_words
from catalog.display.names import get_prefixed_name
from vocab.iri_variants import canonical
from vocab.terms import Kind, Term, Vocabulary

_KINDS = list(Kind)


@dataclass(frozen=True, slots=True)
class _IndexedTerm:
    """A term with its folded text: the label, all its names, and those with its gloss and definition."""

    term: Term
    keys: frozenset[str]
    """The exact matches: its code, name and prefixed name."""
    label: str
    names: str
    everything: str

    def rank(self, key: str, phrase: str, starts: list[str]) -> tuple[bool, ...]:
        """Return a sort key: whether the term matches in each way, the best way first."""
        return (
            key in self.keys or phrase == self.label,
            self.label.startswith(phrase),
            all(start in self.label for start in starts),
            all(start in self.names for start in starts),
        )


def normalise_iri(text: str) -> str:
    """Convert a typed or pasted IRI to the form in which terms are stored."""
    return IriResolver(settings.BASE_URL).relative(canonical(text.strip().strip("<>")))


def find_terms(text: str, vocabulary: Vocabulary) -> list[Term]:
    """Return the terms in which every word of the query starts a word, best match first."""
    iri = normalise_iri(text)
    if term := vocabulary.get(iri):
        return [term]
    if "://" in iri or iri.startswith("/"):
        return [term for term in vocabulary if term.iri.casefold().startswith(iri.casefold())]
    key, starts = iri.casefold(), [f" {word}" for word in split_words(text)]
    if not starts:
        return []
    hits = [each for each in _index(vocabulary) if all(start in each.everything for start in starts)]
    hits.sort(key=lambda hit: (hit.term.deprecated, len(hit.label), _KINDS.index(hit.term.kind)))
    hits.sort(key=lambda hit: hit.rank(key, "".join(starts), starts), reverse=True)
    return [hit.term for hit in hits]


@lru_cache(maxsize=1)
def _index(vocabulary: Vocabulary) -> list[_IndexedTerm]:
    return [_index_term(term, get_prefixed_name(term.iri, vocabulary)) for term in vocabulary]


def _index_term(term: Term, prefixed: str) -> _IndexedTerm:
    keys = frozenset(key.casefold() for key in (term.code, prefixed, prefixed.partition(":")[2]))
    label = _fold_words(term.label)
    names = label + _fold_words(term.code, prefixed, *(text for _, text in term.labels))
    return _IndexedTerm(term, keys, label, names, names + _fold_words(term.gloss, term.definition))


def _fold_words(*texts: str) -> str:
    """Fold the words and put a space before each, so that a substring search can match a word's start."""
    return "".join(f" {word}" for word in split_words(" ".join(texts)))
