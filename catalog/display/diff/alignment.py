"""Aligning the values of a field in two descriptions, to find which became which."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

from catalog.description import Literal, Node
from catalog.description.digests import digest
from catalog.description.labels import get_node_name
from catalog.description.normalisers import QUALIFYING_PROPERTIES
from catalog.description.text import split_words
from catalog.profiles.arrangement import FieldEntry
from catalog.profiles.fields import Field

from .unchanged import UnchangedParts

_MIN_SIMILARITY = 0.4
"""The share of their words that two values need in common to count as one, reworded."""
_MAX_CANDIDATES = 50
"""How many of the values still unpaired are tried for each, which keeps a long list linear."""


@dataclass(eq=False)
class ValueVersion:
    """One value as one of the two descriptions has it, with its own fields' values."""

    entry: FieldEntry
    place: int
    fields: dict[str, list["ValueVersion"]]
    collapsed_digest: str = ""
    """The digest of its statements, if it is an unchanged part that was not expanded."""

    @classmethod
    def of(
        cls, entry: FieldEntry, includes: Callable[[Field], bool], collapsed: UnchangedParts, place: int = 1
    ) -> "ValueVersion":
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
            said = [self.collapsed_digest or repr(get_node_name(value))]
        return digest(self.entry.predicate, own, *said)

    @cached_property
    def words(self) -> frozenset[str]:
        found: set[str] = set()
        for entry in self.entry.walk():
            if entry.predicate in QUALIFYING_PROPERTIES and entry is not self.entry:
                continue
            if isinstance(entry.value, Literal):
                found.update(split_words(entry.value.text))
            elif not (entry.value.is_part or entry.groups):
                found.add(entry.value.id)
        return frozenset(found)


def align_values(
    old: list[ValueVersion], new: list[ValueVersion], *, nested: bool
) -> dict[ValueVersion, ValueVersion]:
    """Map each new value to the old value that it came from, if any."""
    pairs: dict[ValueVersion, ValueVersion] = {}

    def left() -> tuple[list[ValueVersion], list[ValueVersion]]:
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
    old: list[ValueVersion], new: list[ValueVersion], key: Callable[[ValueVersion], Hashable]
) -> Iterator[tuple[ValueVersion, ValueVersion]]:
    waiting = defaultdict[Hashable, deque[ValueVersion]](deque)
    for each in old:
        waiting[key(each)].append(each)
    for each in new:
        if (found := key(each)) and waiting[found]:
            yield each, waiting[found].popleft()


def _pair_by_similarity(
    old: list[ValueVersion], new: list[ValueVersion]
) -> Iterator[tuple[ValueVersion, ValueVersion]]:
    for each in new:
        similarity = {other: _similarity(other, each) for other in old[:_MAX_CANDIDATES]}
        if similarity and similarity[best := max(similarity, key=similarity.__getitem__)] >= _MIN_SIMILARITY:
            old.remove(best)
            yield each, best


def _similarity(one: ValueVersion, other: ValueVersion) -> float:
    if one.entry.predicate != other.entry.predicate:
        return 0
    return len(one.words & other.words) / (len(one.words | other.words) or 1)
