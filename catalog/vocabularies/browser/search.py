"""Finding terms by label, name, IRI, code, gloss or definition."""

from dataclasses import dataclass
from functools import lru_cache

from django.conf import settings

from catalog.description.iris import Site
from catalog.description.text import words
from catalog.display.names import prefixed_name
from vocab.iri_variants import canonical
from vocab.terms import Kind, Term, Vocabulary

_KINDS = list(Kind)


@dataclass(frozen=True, slots=True)
class _Indexed:
    term: Term
    keys: frozenset[str]
    """What names it exactly: its code, name and prefixed name."""
    label: str
    names: str
    everything: str

    def closeness(self, key: str, phrase: str, starts: list[str]) -> tuple[bool, ...]:
        """The ways of matching, best first."""
        return (
            key in self.keys or phrase == self.label,
            self.label.startswith(phrase),
            all(start in self.label for start in starts),
            all(start in self.names for start in starts),
        )


def stored_iri(text: str) -> str:
    """An IRI as it was typed or pasted, in the spelling that terms have here."""
    return Site(settings.BASE_URL).relative(canonical(text.strip().strip("<>")))


def find_terms(text: str, vocabulary: Vocabulary) -> list[Term]:
    """Terms in which every word typed starts a word, best first."""
    iri = stored_iri(text)
    if term := vocabulary.get(iri):
        return [term]
    if "://" in iri or iri.startswith("/"):
        return [term for term in vocabulary if term.iri.casefold().startswith(iri.casefold())]
    key, starts = iri.casefold(), [f" {word}" for word in words(text)]
    if not starts:
        return []
    hits = [each for each in _index(vocabulary) if all(start in each.everything for start in starts)]
    hits.sort(key=lambda hit: (hit.term.deprecated, len(hit.label), _KINDS.index(hit.term.kind)))
    hits.sort(key=lambda hit: hit.closeness(key, "".join(starts), starts), reverse=True)
    return [hit.term for hit in hits]


@lru_cache(maxsize=1)
def _index(vocabulary: Vocabulary) -> list[_Indexed]:
    return [_indexed(term, prefixed_name(term.iri, vocabulary)) for term in vocabulary]


def _indexed(term: Term, prefixed: str) -> _Indexed:
    keys = frozenset(key.casefold() for key in (term.code, prefixed, prefixed.partition(":")[2]))
    label = _folded(term.label)
    names = label + _folded(term.code, prefixed, *(text for _, text in term.labels))
    return _Indexed(term, keys, label, names, names + _folded(term.gloss, term.definition))


def _folded(*texts: str) -> str:
    """A space before each word, so that a substring can be held to the start of one."""
    return "".join(f" {word}" for word in words(" ".join(texts)))
