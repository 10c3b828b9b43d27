"""Terms from the vocabulary cache."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import attrgetter
from typing import TypeVar

from django.utils.text import Truncator

from catalog.description import Node, Value
from catalog.description.text import words
from catalog.display.names import Name
from catalog.profiles.fields import Constraint, choices
from vocab.terms import Kind, Term

from .base import Asking, Source, Suggestion
from .free_text import typed_iri

_MOST = 12
_LONGEST_HELP = 120
_NO_MATCH = 3
T = TypeVar("T")


def best_matches(text: str, candidates: Iterable[T], names: Callable[[T], Iterable[str]]) -> list[T]:
    """Those with a name that has every typed word as the start of one of its own; closest first."""
    typed = tuple(words(text))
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
    return tuple(words(name))


def _help(term: Term) -> str:
    return term.gloss or Truncator(term.definition).chars(_LONGEST_HELP)


def _joined(*details: str) -> str:
    return " · ".join(filter(None, details))


class Terms(Source):
    """The terms that the field's constraint allows."""

    def suggest(self, asking: Asking) -> list[Suggestion]:
        matches = best_matches(asking.text, self._current(asking), self._names)
        return [
            Suggestion(term.iri, Name(term.label), self._detail(term, asking)) for term in matches[:_MOST]
        ]

    def accept(self, asking: Asking) -> list[Value]:
        typed = asking.text.casefold()
        for name in (attrgetter("label"), attrgetter("code")):
            if len(same := [term for term in self._current(asking) if name(term).casefold() == typed]) == 1:
                return [Node(same[0].iri)]
        return []

    def _current(self, asking: Asking) -> Iterable[Term]:
        return (term for term in self._terms(asking) if not term.deprecated)

    def _terms(self, asking: Asking) -> Iterable[Term]:
        return asking.field.choices(asking.vocabulary).values()

    def _names(self, term: Term) -> Iterable[str]:
        return term.label, term.code, re.split("[/#:]", term.iri)[-1]

    def _detail(self, term: Term, asking: Asking) -> str:
        return _joined(term.code, _help(term))


class Concepts(Terms):
    """The concepts of loaded schemes: those that the field names, or else all."""

    def accept(self, asking: Asking) -> list[Value]:
        # Where any heading may be typed, a namesake in some list is not surely what was meant.
        return [] if "text" in asking.field.sources else super().accept(asking)

    def _terms(self, asking: Asking) -> Iterable[Term]:
        if asking.field.constraint is Constraint.IN_SCHEME:
            return super()._terms(asking)
        return choices(Constraint.IN_SCHEME, (), asking.vocabulary).values() if asking.text else ()

    def _detail(self, term: Term, asking: Asking) -> str:
        return _joined(asking.vocabulary.list_of(term), _help(term))


class LoadedClasses(Terms):
    """Loaded classes that could describe the record, though they lie outside the field's own hierarchy."""

    def _terms(self, asking: Asking) -> Iterable[Term]:
        field = asking.field
        loaded = choices(Constraint.LOADED_CLASS, field.constraint_iris, asking.vocabulary)
        if field.constraint is Constraint.LOADED_CLASS:
            return loaded.values()
        own = field.choices(asking.vocabulary)
        return (term for term in loaded.values() if asking.text and term.iri not in own)

    def _detail(self, term: Term, asking: Asking) -> str:
        return _joined(asking.vocabulary.list_of(term), _help(term))


class Classes(Terms):
    def _terms(self, asking: Asking) -> Iterable[Term]:
        return (term for term in asking.vocabulary if term.kind is Kind.CLASS and asking.text)

    def _detail(self, term: Term, asking: Asking) -> str:
        return _joined(":".join(asking.vocabulary.locate(term.iri) or [term.iri]), _help(term))


class Properties(Classes):
    """For a new statement. A token is a property's IRI, then “ text” if its value is to be typed."""

    def suggest(self, asking: Asking) -> list[Suggestion]:
        if (iri := typed_iri(asking)) and not asking.field.constraint:
            name = Name(asking.vocabulary.label(iri))
            return [Suggestion(f"{iri} text", name, "With text"), Suggestion(iri, name, "With a link")]
        matches = best_matches(asking.text, self._current(asking), self._names)[:_MOST]
        return [
            Suggestion(
                f"{term.iri} text" if term.takes_text else term.iri,
                Name(term.label),
                self._detail(term, asking),
            )
            for term in matches
        ]

    def _terms(self, asking: Asking) -> Iterable[Term]:
        if asking.field.constraint:
            return asking.field.choices(asking.vocabulary).values()
        return (term for term in asking.vocabulary if term.kind is Kind.PROPERTY and asking.text)
