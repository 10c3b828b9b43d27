"""Suggestions of terms from the vocabulary cache."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import attrgetter
from typing import TypeVar

from django.utils.text import Truncator

from catalog.description import Node, Value
from catalog.description.text import split_words
from catalog.display.names import DisplayName
from catalog.profiles.fields import Constraint, choices
from vocab.terms import Kind, Term

from .base import LookupRequest, LookupSource, Suggestion
from .free_text import parse_typed_iri

_MAX_SUGGESTIONS = 12
_MAX_HELP_LENGTH = 120
_NO_MATCH = 3
T = TypeVar("T")


def best_matches(text: str, candidates: Iterable[T], names: Callable[[T], Iterable[str]]) -> list[T]:
    """Return the candidates with a name in which every typed word starts a word, closest first."""
    typed = tuple(split_words(text))
    scores = ((min(_distance(typed, _words(name)) for name in names(each)), each) for each in candidates)
    return [each for score, each in sorted(scores, key=lambda pair: pair[0]) if score < _NO_MATCH]


def _distance(typed: tuple[str, ...], name: tuple[str, ...]) -> int:
    if not typed or typed == name:
        return 0
    if "".join(name).startswith("".join(typed)):
        return 1
    return 2 if all(any(word.startswith(each) for word in name) for each in typed) else _NO_MATCH


@lru_cache(maxsize=20_000)
def _words(name: str) -> tuple[str, ...]:
    return tuple(split_words(name))


def _help(term: Term) -> str:
    return term.gloss or Truncator(term.definition).chars(_MAX_HELP_LENGTH)


def _join_details(*details: str) -> str:
    return " · ".join(filter(None, details))


class TermSource(LookupSource):
    """The terms that the field's constraint allows."""

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        matches = best_matches(lookup.text, self._current_terms(lookup), self._names)
        return [
            Suggestion(term.iri, DisplayName(term.label), self._detail(term, lookup))
            for term in matches[:_MAX_SUGGESTIONS]
        ]

    def accept(self, lookup: LookupRequest) -> list[Value]:
        typed = lookup.text.casefold()
        for name in (attrgetter("label"), attrgetter("code")):
            if (
                len(same := [term for term in self._current_terms(lookup) if name(term).casefold() == typed])
                == 1
            ):
                return [Node(same[0].iri)]
        return []

    def _current_terms(self, lookup: LookupRequest) -> Iterable[Term]:
        return (term for term in self._terms(lookup) if not term.deprecated)

    def _terms(self, lookup: LookupRequest) -> Iterable[Term]:
        return lookup.field.choices(lookup.vocabulary).values()

    def _names(self, term: Term) -> Iterable[str]:
        return term.label, term.code, re.split("[/#:]", term.iri)[-1]

    def _detail(self, term: Term, lookup: LookupRequest) -> str:
        return _join_details(term.code, _help(term))


class ConceptSource(TermSource):
    """The concepts of loaded schemes: those that the field names, or else all."""

    def accept(self, lookup: LookupRequest) -> list[Value]:
        # Where any heading may be typed, a namesake in some list is not surely what was meant.
        return [] if "text" in lookup.field.sources else super().accept(lookup)

    def _terms(self, lookup: LookupRequest) -> Iterable[Term]:
        if lookup.field.constraint is Constraint.IN_SCHEME:
            return super()._terms(lookup)
        return choices(Constraint.IN_SCHEME, (), lookup.vocabulary).values() if lookup.text else ()

    def _detail(self, term: Term, lookup: LookupRequest) -> str:
        return _join_details(lookup.vocabulary.list_of(term), _help(term))


class LoadedClassSource(TermSource):
    """Loaded classes that could describe the record, though they lie outside the field's own hierarchy."""

    def _terms(self, lookup: LookupRequest) -> Iterable[Term]:
        field = lookup.field
        loaded = choices(Constraint.LOADED_CLASS, field.constraint_iris, lookup.vocabulary)
        if field.constraint is Constraint.LOADED_CLASS:
            return loaded.values()
        own = field.choices(lookup.vocabulary)
        return (term for term in loaded.values() if lookup.text and term.iri not in own)

    def _detail(self, term: Term, lookup: LookupRequest) -> str:
        return _join_details(lookup.vocabulary.list_of(term), _help(term))


class ClassSource(TermSource):
    """Every known class."""

    def _terms(self, lookup: LookupRequest) -> Iterable[Term]:
        return (term for term in lookup.vocabulary if term.kind is Kind.CLASS and lookup.text)

    def _detail(self, term: Term, lookup: LookupRequest) -> str:
        return _join_details(":".join(lookup.vocabulary.locate(term.iri) or [term.iri]), _help(term))


class PropertySource(ClassSource):
    """The properties for a new statement. A token is an IRI, then “ text” if the value is to be typed."""

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        if (iri := parse_typed_iri(lookup)) and not lookup.field.constraint:
            name = DisplayName(lookup.vocabulary.label(iri))
            return [Suggestion(f"{iri} text", name, "With text"), Suggestion(iri, name, "With a link")]
        matches = best_matches(lookup.text, self._current_terms(lookup), self._names)[:_MAX_SUGGESTIONS]
        return [
            Suggestion(
                f"{term.iri} text" if term.takes_text else term.iri,
                DisplayName(term.label),
                self._detail(term, lookup),
            )
            for term in matches
        ]

    def _terms(self, lookup: LookupRequest) -> Iterable[Term]:
        if lookup.field.constraint:
            return lookup.field.choices(lookup.vocabulary).values()
        return (term for term in lookup.vocabulary if term.kind is Kind.PROPERTY and lookup.text)
