"""The short form of a term, for lists and links."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.text import Truncator

from catalog.display.names import DisplayName, get_prefixed_name
from vocab.terms import Term, Vocabulary

_MAX_SUMMARY_LENGTH = 160


@dataclass(frozen=True, slots=True)
class TermSummary:
    """A term as lists show it: its linked name, its prefixed name and a line about it."""

    name: DisplayName
    prefixed: str
    term: Term | None
    """None if its vocabulary is not loaded."""

    @classmethod
    def of(cls, iri: str, vocabulary: Vocabulary) -> "TermSummary":
        return cls(
            DisplayName.of_term(iri, vocabulary), get_prefixed_name(iri, vocabulary), vocabulary.get(iri)
        )

    @property
    def summary(self) -> str:
        return (
            Truncator(self.term.gloss or self.term.definition).chars(_MAX_SUMMARY_LENGTH) if self.term else ""
        )


def summarise_terms(terms: Iterable[Term | str], vocabulary: Vocabulary) -> list[TermSummary]:
    return [TermSummary.of(term if isinstance(term, str) else term.iri, vocabulary) for term in terms]
