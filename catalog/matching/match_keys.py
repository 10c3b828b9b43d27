"""Match keys for duplicate detection, normalised for case, diacritics, punctuation and leading articles."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import filterfalse, product

from catalog.description import Literal, Node, Value, titles
from catalog.description.authorities import get_authority_iris
from catalog.description.labels import NAME_PROPERTIES
from catalog.description.legacy import is_credits_note
from catalog.description.text import split_words
from vocab.namespaces import BF, BFLC, BIB, DCTERMS, RDF, SCHEMA, SKOS

from .standard_numbers import NumberKey, get_standard_numbers

Words = tuple[str, ...]
NameKey = frozenset[str]

_ARTICLES = frozenset(
    split_words(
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
_PUBLISHER_STOP_WORDS = frozenset(
    split_words(
        "the of for and by co company inc ltd press pub publishing publishers publications books university "
        "verlag editions editorial dar sn publisher not identified"
    )
)


@dataclass(frozen=True, slots=True)
class TitleKey:
    """A title's normalised words."""

    whole: Words
    short: Words
    """The words without the subtitle."""

    @classmethod
    def from_value(cls, title: Value) -> "TitleKey":
        if isinstance(title, Literal):
            return cls(title_words(title.text), title_words(_SUBTITLE.split(title.text)[0]))
        whole, parts = titles.get_full_title(title) or Literal(""), title.nodes(DCTERMS.hasPart)
        if len(parts) < 2:
            return cls.from_value(whole)
        short = titles.join_parts([each for each in parts if BIB.SubtitleElement not in each.types])
        return cls(title_words(whole.text), title_words((short or whole).text))

    def matches(self, other: "TitleKey") -> bool:
        """Compare two titles. One may lack the subtitle, but two different subtitles do not match."""
        return self.whole in (other.whole, other.short) or self.short == other.whole


@dataclass(frozen=True, slots=True)
class MatchKeys:
    """The normalised values by which one record is compared with another."""

    numbers: set[NumberKey]
    titles: list[TitleKey]
    agents: set[NameKey]
    """The names in its Activities: a Work's creators, or an Instance's publishers."""
    years: set[str]
    edition: set[Words]
    classes: set[str]
    languages: set[str]
    names: set[NameKey]
    """An Agent's own names."""
    authorities: set[str]

    @classmethod
    def from_node(cls, thing: Node, label: Callable[[Value], str]) -> "MatchKeys":
        """Extract the keys from a description's root node. `label` returns the name of an agent."""
        activities = list(filterfalse(is_credits_note, thing.nodes(BIB.hasActivity)))
        agents = (
            each for one in activities for each in one.values(BIB.hasAgent) + one.values(BFLC.simpleAgent)
        )
        names = [
            each.text for predicate in (*NAME_PROPERTIES, SKOS.altLabel) for each in thing.literals(predicate)
        ]
        dates = [each.text for activity in activities for each in activity.literals(DCTERMS.date)]
        life = [*names, thing.text(SCHEMA.birthDate), thing.text(SCHEMA.deathDate)]
        found = map(TitleKey.from_value, thing.values(BIB.hasPreferredTitle) or thing.values(BF.title)[:1])
        return cls(
            numbers=get_standard_numbers(thing),
            titles=[title for title in found if title.short],
            agents=_name_keys(map(label, agents)),
            years={year for text in dates or life for year in _YEAR.findall(text)},
            edition={_edition_key(each.text) for each in thing.literals(BF.editionStatement)},
            classes=set(thing.iris(RDF.type)),
            languages=set(thing.iris(DCTERMS.language)),
            names=_name_keys(names),
            authorities=set(get_authority_iris(thing)),
        )

    def shares_a_title(self, other: "MatchKeys") -> bool:
        return any(ours.matches(theirs) for ours, theirs in product(self.titles, other.titles))

    def shares_a_creator(self, other: "MatchKeys") -> bool:
        """Return whether the two have an agent in common, even if one gives the name more fully."""
        return any(ours <= theirs or theirs <= ours for ours, theirs in product(self.agents, other.agents))

    @property
    def publisher_words(self) -> set[str]:
        return set().union(*self.agents) - _PUBLISHER_STOP_WORDS


def title_words(text: str) -> Words:
    """Return a title's folded words, without a leading article or any “and”."""
    found = [word for word in split_words(_ELIDED.sub("", text)) if word not in _AND]
    return tuple(found[1:] if len(found) > 1 and found[0] in _ARTICLES else found)


def _name_keys(texts: Iterable[str]) -> set[NameKey]:
    """Return each name as a set of words without dates, so that inverted and direct forms are equal."""
    found = (split_words(_YEAR.sub("", _FULLER_FORM.sub("", text))) for text in texts)
    return {frozenset(each) for each in found if each}


def _edition_key(statement: str) -> Words:
    """Reduce “2nd ed.” and “2. Aufl.” to their number, and “Rev. ed.” and “Revised edition” to “rev”."""
    return tuple(re.findall(r"[0-9]+", statement)) or tuple(
        _ORDINALS.get(word, word[:3]) for word in split_words(statement)[:1]
    )


_ORDINALS = {
    word: str(number) for number, word in enumerate(split_words("first second third fourth fifth"), 1)
}
