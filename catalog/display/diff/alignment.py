"""Aligning the values of a field in two descriptions, to find which became which."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

from catalog.description import Literal, Node
from catalog.description.digests import digest
from catalog.description.labels import name_of
from catalog.description.normalisers import SCAFFOLDING
from catalog.description.text import words
from catalog.profiles.arrangement import Entry
from catalog.profiles.fields import Field

from .unchanged import Seals

_MIN_SIMILARITY = 0.4
"""The share of their words that two values need in common to count as one, reworded."""
_MAX_CANDIDATES = 50
"""How many of the values still unpaired are tried for each, which keeps a long list linear."""


@dataclass(eq=False)
class Version:
    """One value as one of the two descriptions has it, with its own fields' values."""

    entry: Entry
    place: int
    fields: dict[str, list["Version"]]
    collapsed_digest: str = ""
    """The digest of its statements, if it is an unchanged part that was not expanded."""

    @classmethod
    def of(
        cls, entry: Entry, includes: Callable[[Field], bool], collapsed: Seals, place: int = 1
    ) -> "Version":
        filled = (group for group in entry.groups if group.entries and includes(group.field))
        fields = {
            group.field.id: [
                cls.of(each, includes, collapsed, place) for place, each in enumerate(group.entries, 1)
            ]
            for group in filled
        }
        return cls(
            entry, place, fields, collapsed.get(entry.value, "") if isinstance(entry.value, Node) else ""
        )

    @property
    def id(self) -> str:
        """Its IRI. Empty for text, and for a blank node, whose label is local to its description."""
        value = self.entry.value
        return "" if isinstance(value, Literal) or value.is_blank else value.id

    @property
    def is_part(self) -> bool:
        return isinstance(self.entry.value, Node) and self.entry.value.is_part

    @property
    def is_expanded_elsewhere(self) -> bool:
        """Whether its statements are not under it. A shared part is expanded only where it is first met."""
        value = self.entry.value
        return isinstance(value, Node) and bool(value.statements) and not self.entry.groups

    @cached_property
    def content(self) -> str:
        """A digest that is equal for the same statements in the same order, whatever their parts' ids."""
        value = self.entry.value
        if isinstance(value, Literal):
            return digest(self.entry.predicate, value.text, value.language, value.datatype)
        said = [each.content for values in self.fields.values() for each in values]
        own = "" if value.is_part else value.id
        if self.is_expanded_elsewhere and value.is_part:
            said = [self.collapsed_digest or repr(name_of(value))]
        return digest(self.entry.predicate, own, *said)

    @cached_property
    def words(self) -> frozenset[str]:
        found: set[str] = set()
        for entry in self.entry.walk():
            if entry.predicate in SCAFFOLDING and entry is not self.entry:
                continue
            if isinstance(entry.value, Literal):
                found.update(words(entry.value.text))
            elif not (entry.value.is_part or entry.groups):
                found.add(entry.value.id)
        return frozenset(found)


def paired(old: list[Version], new: list[Version], *, nested: bool) -> dict[Version, Version]:
    """Map each new value to the old value that it came from, if any."""
    pairs: dict[Version, Version] = {}

    def left() -> tuple[list[Version], list[Version]]:
        taken = set(pairs.values())
        return [each for each in old if each not in taken], [each for each in new if each not in pairs]

    pairs.update(_pair_by_key(*left(), lambda each: each.id and (each.entry.predicate, each.id)))
    pairs.update(_pair_by_key(*left(), lambda each: each.content))
    pairs.update(_pair_by_similarity(*left()))
    match left():
        case [was], [now] if was.entry.predicate == now.entry.predicate:
            # One subject for another is a removal and an addition; one title for another is a change.
            if nested or not now.entry.field.repeatable or isinstance(now.entry.value, Literal):
                pairs[now] = was
    return pairs


def _pair_by_key(
    old: list[Version], new: list[Version], key: Callable[[Version], Hashable]
) -> Iterator[tuple[Version, Version]]:
    waiting = defaultdict[Hashable, deque[Version]](deque)
    for each in old:
        waiting[key(each)].append(each)
    for each in new:
        if (found := key(each)) and waiting[found]:
            yield each, waiting[found].popleft()


def _pair_by_similarity(old: list[Version], new: list[Version]) -> Iterator[tuple[Version, Version]]:
    for each in new:
        similarity = {other: _similarity(other, each) for other in old[:_MAX_CANDIDATES]}
        if similarity and similarity[best := max(similarity, key=similarity.__getitem__)] >= _MIN_SIMILARITY:
            old.remove(best)
            yield each, best


def _similarity(one: Version, other: Version) -> float:
    if one.entry.predicate != other.entry.predicate:
        return 0
    return len(one.words & other.words) / (len(one.words | other.words) or 1)
