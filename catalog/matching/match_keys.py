"""What a thing is known again by, without case, diacritics, punctuation or leading articles."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import filterfalse, product

from catalog.description import Literal, Node, Value, titles
from catalog.description.authorities import authority_iris
from catalog.description.labels import NAMING
from catalog.description.legacy import is_credits_note
from catalog.description.text import words
from vocab.namespaces import BF, BFLC, BIB, DCTERMS, RDF, SCHEMA, SKOS

from .standard_numbers import Number, numbers_of

Words = tuple[str, ...]
Name = frozenset[str]

_ARTICLES = frozenset(
    words(
        "a an the al el le la les un une il lo gli i uno una los las o os as um uma "
        "der die das ein eine de het"
    )
)
_ELIDED = re.compile(r"^\W*l['’]\s*", re.IGNORECASE)
_SUBTITLE = re.compile(r"\s?[:;=]\s")
_AND = frozenset({"and", "et", "und"})
_YEAR = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_FULLER_FORM = re.compile(r"\([^()]*\)")
# Too many publishers have these in their names for one to tell them apart.
_OF_ANY_PUBLISHER = frozenset(
    words(
        "the of for and by co company inc ltd press pub publishing publishers publications books university "
        "verlag editions editorial dar sn publisher not identified"
    )
)


@dataclass(frozen=True, slots=True)
class Title:
    whole: Words
    short: Words
    """Without its subtitle."""

    @classmethod
    def of(cls, title: Value) -> "Title":
        if isinstance(title, Literal):
            return cls(title_words(title.text), title_words(_SUBTITLE.split(title.text)[0]))
        whole, parts = titles.whole(title) or Literal(""), title.nodes(DCTERMS.hasPart)
        if len(parts) < 2:
            return cls.of(whole)
        short = titles.run_together([each for each in parts if BIB.SubtitleElement not in each.types])
        return cls(title_words(whole.text), title_words((short or whole).text))

    def matches(self, other: "Title") -> bool:
        """One may lack the subtitle, but two different subtitles make two titles."""
        return self.whole in (other.whole, other.short) or self.short == other.whole


@dataclass(frozen=True, slots=True)
class Traits:
    numbers: set[Number]
    titles: list[Title]
    agents: set[Name]
    """Those of its Activities: a Work's creators, or an Instance's publishers."""
    years: set[str]
    edition: set[Words]
    classes: set[str]
    languages: set[str]
    names: set[Name]
    """An Agent's own."""
    authorities: set[str]

    @classmethod
    def of(cls, thing: Node, label: Callable[[Value], str]) -> "Traits":
        activities = list(filterfalse(is_credits_note, thing.nodes(BIB.hasActivity)))
        agents = (
            each for one in activities for each in one.values(BIB.hasAgent) + one.values(BFLC.simpleAgent)
        )
        names = [each.text for predicate in (*NAMING, SKOS.altLabel) for each in thing.literals(predicate)]
        dates = [each.text for activity in activities for each in activity.literals(DCTERMS.date)]
        life = [*names, thing.text(SCHEMA.birthDate), thing.text(SCHEMA.deathDate)]
        found = map(Title.of, thing.values(BIB.hasPreferredTitle) or thing.values(BF.title)[:1])
        return cls(
            numbers=numbers_of(thing),
            titles=[title for title in found if title.short],
            agents=_names(map(label, agents)),
            years={year for text in dates or life for year in _YEAR.findall(text)},
            edition={_edition(each.text) for each in thing.literals(BF.editionStatement)},
            classes=set(thing.iris(RDF.type)),
            languages=set(thing.iris(DCTERMS.language)),
            names=_names(names),
            authorities=set(authority_iris(thing)),
        )

    def shares_a_title(self, other: "Traits") -> bool:
        return any(ours.matches(theirs) for ours, theirs in product(self.titles, other.titles))

    def shares_a_creator(self, other: "Traits") -> bool:
        """A name may be given more or less fully."""
        return any(ours <= theirs or theirs <= ours for ours, theirs in product(self.agents, other.agents))

    @property
    def publisher_words(self) -> set[str]:
        return set().union(*self.agents) - _OF_ANY_PUBLISHER


def title_words(text: str) -> Words:
    found = [word for word in words(_ELIDED.sub("", text)) if word not in _AND]
    return tuple(found[1:] if len(found) > 1 and found[0] in _ARTICLES else found)


def _names(texts: Iterable[str]) -> set[Name]:
    """In any order, so that an inverted name is the same as a direct one, and without dates."""
    found = (words(_YEAR.sub("", _FULLER_FORM.sub("", text))) for text in texts)
    return {frozenset(each) for each in found if each}


def _edition(statement: str) -> Words:
    """“2nd ed.” and “2. Aufl.” are told by their number, “Rev. ed.” and “Revised edition” by their start."""
    return tuple(re.findall(r"[0-9]+", statement)) or tuple(
        _ORDINALS.get(word, word[:3]) for word in words(statement)[:1]
    )


_ORDINALS = {word: str(number) for number, word in enumerate(words("first second third fourth fifth"), 1)}
