"""A three-way merge: what two people each made of one description, joined value by value."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import StrEnum, auto

from vocab.namespaces import BIB, DCTERMS, RDF

from . import titles
from .alignment import LOOSE, TOP, Key, Version, is_bookkeeping
from .digests import digest
from .graph import SUBJECT, Description, Literal, Node, Value
from .ranks import RANKED, rerank

Statement = tuple[Node, str, Value]


class Side(StrEnum):
    MINE = auto()
    THEIRS = auto()


@dataclass(frozen=True, slots=True)
class Clash:
    """Two changes that cannot both stand. A side with no statements removed what the other changed."""

    id: str
    """Holds for as long as theirs says what it says now, so nobody chooses against a value unseen."""
    mine: list[Statement]
    theirs: list[Statement]
    chosen: Side | None


@dataclass(frozen=True, slots=True)
class Merged:
    description: Description
    """With mine wherever a clash has no choice yet."""
    clashes: list[Clash]


def merge(
    base: Description,
    mine: Description,
    theirs: Description,
    *,
    single: Mapping[Statement, str] | None = None,
    choices: Mapping[str, Side] | None = None,
) -> Merged:
    """`single` names the field of each statement whose field takes one value; `choices` are by clash id.

    Where both changed a title's parts, its whole is left as theirs, for the caller to make anew.
    """
    return _Merger(base, mine, theirs, single or {}, choices or {}).merged()


class _Merger:
    def __init__(
        self,
        base: Description,
        mine: Description,
        theirs: Description,
        single: Mapping[Statement, str],
        choices: Mapping[str, Side],
    ) -> None:
        self._base, self._mine = Version(base, "base"), Version(mine, Side.MINE)
        self._theirs = Version(theirs, Side.THEIRS)
        self._theirs.align(self._base, edited=True)
        self._mine.align(self._base, edited=True)
        self._mine.align(self._theirs, edited=False, leaving=self._base.nodes)
        self._single, self._choices = single, choices
        self._clashes: dict[tuple[str, tuple[Key, ...], tuple[Key, ...]], Clash] = {}
        # One answer holds wherever a part is listed: a preferred title is among the titles too.
        self._stays: dict[Key, bool] = {}
        self._nodes = {TOP: Node()}
        self._pending = [TOP]
        self._reordered: list[list[Node]] = []

    def merged(self) -> Merged:
        while self._pending:
            self._fill(self._pending.pop())
        for parts in self._reordered:
            rerank(parts)
        top = self._nodes[TOP]
        return Merged(Description(top.nodes(SUBJECT)[0], top.nodes(LOOSE)), [*self._clashes.values()])

    def _value(self, key: Key) -> Value:
        if isinstance(key, Literal):
            return key
        if key not in self._nodes:
            base, mine, theirs = (each.nodes.get(key) for each in (self._base, self._mine, self._theirs))
            if mine and (not theirs or (base and base.id == theirs.id and not mine.is_blank)):
                # A blank node's label may mean another node in theirs.
                self._nodes[key] = Node("" if mine.is_blank else mine.id)
            else:
                self._nodes[key] = Node(self._theirs.nodes[key].id)
            self._pending.append(key)
        return self._nodes[key]

    def _fill(self, key: str) -> None:
        node = self._nodes[key]
        sides = [side for side in (self._mine, self._theirs) if key in side.nodes]
        predicates = {predicate for side in sides for predicate in side.nodes[key].statements}
        settled = self._title(key) if len(sides) > 1 else {}
        for predicate in sorted(predicates, key=lambda each: (each != BIB.hasPreferredTitle, each)):
            side = settled.get(predicate) if len(sides) > 1 else sides[0]
            keys = side.listed(key, predicate) if side else self._joined(key, predicate)
            node.set(predicate, map(self._value, keys))
            if predicate in RANKED and not side and self._is_rearranged(key, predicate, keys):
                self._reordered.append(node.nodes(predicate))

    def _lists(self, holder: str, predicate: str) -> tuple[list[Key], list[Key], list[Key]]:
        base, mine, theirs = (
            side.listed(holder, predicate) for side in (self._base, self._mine, self._theirs)
        )
        return base, mine, theirs

    def _is_rearranged(self, holder: str, predicate: str, keys: list[Key]) -> bool:
        base, *sides = self._lists(holder, predicate)
        return any(side not in (base, keys) for side in sides)

    def _title(self, key: str) -> dict[str, Version]:
        """A title's whole follows from its parts, so it is not weighed apart from them."""
        base, mine, theirs = self._lists(key, RDF.value)
        nodes = [side.nodes[key] for side in (self._mine, self._theirs)]
        if base in (mine, theirs) or mine == theirs or not any(each.nodes(DCTERMS.hasPart) for each in nodes):
            return {}
        if self._base.listed(key, DCTERMS.hasPart) and all(map(_follows_its_parts, nodes)):
            return {RDF.value: self._theirs}
        winner = self._mine if self._ask(key, RDF.value, key, mine, theirs) is Side.MINE else self._theirs
        return {RDF.value: winner, DCTERMS.hasPart: winner}

    def _joined(self, holder: str, predicate: str) -> list[Key]:
        base, mine, theirs = self._lists(holder, predicate)
        if is_bookkeeping(self._mine.nodes[holder], predicate):
            return mine if theirs == base else theirs
        if mine == theirs:
            return mine
        removed = set(base) - (set(mine) & set(theirs))
        for key in base:
            if key in removed:
                self._weigh_removal(holder, predicate, key)
        lost: set[Key] = set()
        for about, my_keys, their_keys in self._rivals(holder, predicate, base, mine, theirs):
            is_mine = self._ask(holder, predicate, about, my_keys, their_keys) is Side.MINE
            won, other = (my_keys, their_keys) if is_mine else (their_keys, my_keys)
            lost.update(key for key in other if key not in won)
            self._stays |= {key: key in won for key in (*won, *other) if self._is_part(key)}
        return [
            key
            for key in _interleaved(base, mine, theirs)
            if self._stays.get(key, key not in removed and key not in lost)
        ]

    def _is_part(self, key: Key) -> bool:
        return isinstance(key, str) and Node(key).is_part

    def _weigh_removal(self, holder: str, predicate: str, key: Key) -> None:
        """A clash, if one side did away with a node that the other changed."""
        keepers = [side for side in (self._mine, self._theirs) if key in side.nodes]
        if isinstance(key, Literal) or key in self._stays or len(keepers) != 1:
            return
        [keeper] = keepers
        is_changed = keeper.facts(keeper.nodes[key]) != self._base.facts(self._base.nodes[key])
        if is_changed and key in keeper.listed(holder, predicate):
            is_mine = keeper is self._mine
            chosen = self._ask(holder, predicate, key, [key] if is_mine else [], [] if is_mine else [key])
            self._stays[key] = (chosen is Side.MINE) == is_mine

    def _rivals(
        self, holder: str, predicate: str, base: list[Key], mine: list[Key], theirs: list[Key]
    ) -> Iterator[tuple[Key, list[Key], list[Key]]]:
        """What each side put in the place of the same value, or in the same field where that takes one."""
        if base in (mine, theirs):
            return
        ours, others = _replacements(base, mine, theirs), _replacements(base, theirs, mine)
        ours |= self._in_single_fields(self._mine, holder, predicate, {*base, *theirs})
        others |= self._in_single_fields(self._theirs, holder, predicate, {*base, *mine})
        for about, keys in ours.items():
            both = [*keys, *others[about]] if about in others else []
            if both and self._stays.keys().isdisjoint(both):
                yield about, keys, others[about]

    def _in_single_fields(
        self, side: Version, holder: str, predicate: str, known: Collection[Key]
    ) -> dict[Key, list[Key]]:
        node = side.nodes[holder]
        fields: dict[Key, list[Key]] = {}
        for value in node.values(predicate):
            if side.key(value) not in known and (field := self._single.get((node, predicate, value))):
                fields.setdefault(field, []).append(side.key(value))
        return fields

    def _ask(self, holder: str, predicate: str, about: Key, mine: list[Key], theirs: list[Key]) -> Side:
        """`about` is the value that both changed, or the field that both filled."""
        their_facts = (self._theirs.facts(self._theirs.nodes[key]) for key in theirs if isinstance(key, str))
        their_words = sorted(repr(fact) for facts in their_facts for fact in facts)
        # Nothing of mine goes into the id: new parts and Agents are named anew each time that a form is read.
        clash_id = digest(holder, predicate, repr(about), repr(theirs), *their_words)
        my_statements, their_statements = (
            [(side.nodes[holder], predicate, side.value(key)) for key in keys]
            for side, keys in ((self._mine, mine), (self._theirs, theirs))
        )
        clash = Clash(clash_id, my_statements, their_statements, self._choices.get(clash_id))
        # Whatever the property, so that a heading's label and its authoritative label are one question.
        return self._clashes.setdefault((holder, (*mine,), (*theirs,)), clash).chosen or Side.MINE


def _follows_its_parts(title: Node) -> bool:
    # A title in several scripts has a whole for each.
    wholes = title.values(RDF.value)
    return len(wholes) > 1 or wholes == [titles.joined(title)]


def _replacements(base: list[Key], side: list[Key], other: list[Key]) -> dict[Key, list[Key]]:
    """For each value that a side removed, what it alone put in that place."""
    kept, known = set(side), {*base, *other}
    found: dict[Key, list[Key]] = {}
    for _, start, end, side_start, side_end in SequenceMatcher(
        None, base, side, autojunk=False
    ).get_opcodes():
        gone = [key for key in base[start:end] if key not in kept]
        come = side[side_start:side_end]
        for place, key in enumerate(gone):
            found[key] = [
                each
                for each in (come[place : place + 1] if len(come) == len(gone) else come)
                if each not in known
            ]
    return found


def _interleaved(base: list[Key], mine: list[Key], theirs: list[Key]) -> list[Key]:
    """Every value of either side: in my order if I changed it, and otherwise in theirs."""
    old, kept = set(base), set(mine)
    is_moved = [key for key in mine if key in old] != [key for key in base if key in kept]
    order, other = ([*mine], theirs) if is_moved else ([*theirs], mine)
    placed, in_other, place = set(order), set(other), 0
    for key in other:
        if key in placed:
            place = order.index(key) + 1
            continue
        while place < len(order) and order[place] not in in_other:
            place += 1
        order.insert(place, key)
        place += 1
    return order
