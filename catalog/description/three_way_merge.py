"""Three-way merge of two concurrent edits of one description, value by value."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import StrEnum, auto

from vocab.namespaces import BIB, DCTERMS, RDF

from . import titles
from .digests import digest
from .graph import SUBJECT, Description, Literal, Node, Value
from .part_matching import LOOSE, TOP, KeyedVersion, ValueKey, is_bookkeeping
from .ranks import RANKED_PROPERTIES, rerank

Statement = tuple[Node, str, Value]


class Side(StrEnum):
    """One of the two edits being merged."""

    MINE = auto()
    THEIRS = auto()


@dataclass(frozen=True, slots=True)
class MergeConflict:
    """Two incompatible changes. A side with no statements removed what the other changed."""

    id: str
    """Changes whenever their value does, so that a choice never overrides a value unseen."""
    mine: list[Statement]
    theirs: list[Statement]
    chosen: Side | None


@dataclass(frozen=True, slots=True)
class MergeResult:
    """A merged description and its conflicts."""

    description: Description
    """Has my value wherever a conflict is unresolved."""
    clashes: list[MergeConflict]


def merge(
    base: Description,
    mine: Description,
    theirs: Description,
    *,
    single: Mapping[Statement, str] | None = None,
    choices: Mapping[str, Side] | None = None,
) -> MergeResult:
    """Merge `mine` and `theirs`, which are both edits of `base`.

    `single` maps each statement in a single-valued field to that field. `choices` resolves conflicts, by
    conflict id. Where both sides changed a title's parts, the full title is left as theirs, for the caller to
    rebuild.
    """
    return _Merger(base, mine, theirs, single or {}, choices or {}).run()


class _Merger:
    """The state of one three-way merge."""

    def __init__(
        self,
        base: Description,
        mine: Description,
        theirs: Description,
        single: Mapping[Statement, str],
        choices: Mapping[str, Side],
    ) -> None:
        self._base, self._mine = KeyedVersion(base, "base"), KeyedVersion(mine, Side.MINE)
        self._theirs = KeyedVersion(theirs, Side.THEIRS)
        self._theirs.align(self._base, edited=True)
        self._mine.align(self._base, edited=True)
        self._mine.align(self._theirs, edited=False, leaving=self._base.nodes)
        self._single, self._choices = single, choices
        self._conflicts: dict[tuple[str, tuple[ValueKey, ...], tuple[ValueKey, ...]], MergeConflict] = {}
        # One decision applies wherever a part is listed: a preferred title is among the titles too.
        self._stays: dict[ValueKey, bool] = {}
        self._nodes = {TOP: Node()}
        self._pending = [TOP]
        self._reordered: list[list[Node]] = []

    def run(self) -> MergeResult:
        while self._pending:
            self._fill(self._pending.pop())
        for parts in self._reordered:
            rerank(parts)
        top = self._nodes[TOP]
        return MergeResult(Description(top.nodes(SUBJECT)[0], top.nodes(LOOSE)), [*self._conflicts.values()])

    def _value(self, key: ValueKey) -> Value:
        """Return the merged value for a key. A new node is queued to be filled."""
        if isinstance(key, Literal):
            return key
        if key not in self._nodes:
            base, mine, theirs = (each.nodes.get(key) for each in (self._base, self._mine, self._theirs))
            has_same_id = base and theirs and base.id == theirs.id
            if mine and (not theirs or (has_same_id and not (mine.is_blank and theirs.is_blank))):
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
        settled = self._resolve_title(key) if len(sides) > 1 else {}
        for predicate in sorted(predicates, key=lambda each: (each != BIB.hasPreferredTitle, each)):
            side = settled.get(predicate) if len(sides) > 1 else sides[0]
            keys = side.listed(key, predicate) if side else self._merge_values(key, predicate)
            node.set(predicate, map(self._value, keys))
            if predicate in RANKED_PROPERTIES and not side and self._is_rearranged(key, predicate, keys):
                self._reordered.append(node.nodes(predicate))

    def _lists(self, holder: str, predicate: str) -> tuple[list[ValueKey], list[ValueKey], list[ValueKey]]:
        base, mine, theirs = (
            side.listed(holder, predicate) for side in (self._base, self._mine, self._theirs)
        )
        return base, mine, theirs

    def _is_rearranged(self, holder: str, predicate: str, keys: list[ValueKey]) -> bool:
        base, *sides = self._lists(holder, predicate)
        return any(side not in (base, keys) for side in sides)

    def _resolve_title(self, key: str) -> dict[str, KeyedVersion]:
        """Return which side supplies a title's text and parts. They depend on each other, so go together."""
        base, mine, theirs = self._lists(key, RDF.value)
        nodes = [side.nodes[key] for side in (self._mine, self._theirs)]
        if base in (mine, theirs) or mine == theirs or not any(each.nodes(DCTERMS.hasPart) for each in nodes):
            return {}
        if self._base.listed(key, DCTERMS.hasPart) and all(map(_matches_its_parts, nodes)):
            return {RDF.value: self._theirs}
        winner = (
            self._mine
            if self._record_conflict(key, RDF.value, key, mine, theirs) is Side.MINE
            else self._theirs
        )
        return {RDF.value: winner, DCTERMS.hasPart: winner}

    def _merge_values(self, holder: str, predicate: str) -> list[ValueKey]:
        """Return the keys of one property's merged values."""
        base, mine, theirs = self._lists(holder, predicate)
        if is_bookkeeping(self._mine.nodes[holder], predicate):
            return mine if theirs == base else theirs
        if mine == theirs:
            return mine
        removed = set(base) - (set(mine) & set(theirs))
        for key in base:
            if key in removed:
                self._check_removal(holder, predicate, key)
        lost: set[ValueKey] = set()
        for about, my_keys, their_keys in self._find_competing_values(holder, predicate, base, mine, theirs):
            is_mine = self._record_conflict(holder, predicate, about, my_keys, their_keys) is Side.MINE
            won, other = (my_keys, their_keys) if is_mine else (their_keys, my_keys)
            lost.update(key for key in other if key not in won)
            self._stays |= {key: key in won for key in (*won, *other) if self._is_part(key)}
        return [
            key
            for key in _interleave(base, mine, theirs)
            if self._stays.get(key, key not in removed and key not in lost)
        ]

    def _is_part(self, key: ValueKey) -> bool:
        return isinstance(key, str) and Node(key).is_part

    def _check_removal(self, holder: str, predicate: str, key: ValueKey) -> None:
        """Record a conflict if one side removed a node that the other changed."""
        keepers = [side for side in (self._mine, self._theirs) if key in side.nodes]
        if isinstance(key, Literal) or key in self._stays or len(keepers) != 1:
            return
        [keeper] = keepers
        is_changed = keeper.facts(keeper.nodes[key]) != self._base.facts(self._base.nodes[key])
        if is_changed and key in keeper.listed(holder, predicate):
            is_mine = keeper is self._mine
            chosen = self._record_conflict(
                holder, predicate, key, [key] if is_mine else [], [] if is_mine else [key]
            )
            self._stays[key] = (chosen is Side.MINE) == is_mine

    def _find_competing_values(
        self, holder: str, predicate: str, base: list[ValueKey], mine: list[ValueKey], theirs: list[ValueKey]
    ) -> Iterator[tuple[ValueKey, list[ValueKey], list[ValueKey]]]:
        """Yield what each side put in place of the same value, or in the same single-valued field."""
        if base in (mine, theirs):
            return
        ours, others = _find_replacements(base, mine, theirs), _find_replacements(base, theirs, mine)
        ours |= self._in_single_fields(self._mine, holder, predicate, {*base, *theirs})
        others |= self._in_single_fields(self._theirs, holder, predicate, {*base, *mine})
        for about, keys in ours.items():
            both = [*keys, *others[about]] if about in others else []
            if both and self._stays.keys().isdisjoint(both):
                yield about, keys, others[about]

    def _in_single_fields(
        self, side: KeyedVersion, holder: str, predicate: str, known: Collection[ValueKey]
    ) -> dict[ValueKey, list[ValueKey]]:
        node = side.nodes[holder]
        fields: dict[ValueKey, list[ValueKey]] = {}
        for value in node.values(predicate):
            if side.key(value) not in known and (field := self._single.get((node, predicate, value))):
                fields.setdefault(field, []).append(side.key(value))
        return fields

    def _record_conflict(
        self, holder: str, predicate: str, about: ValueKey, mine: list[ValueKey], theirs: list[ValueKey]
    ) -> Side:
        """Record a conflict and return the side that wins. `about` is the contested value or field."""
        their_facts = (self._theirs.facts(self._theirs.nodes[key]) for key in theirs if isinstance(key, str))
        their_words = sorted(repr(fact) for facts in their_facts for fact in facts)
        # Nothing of mine goes into the id: new parts and Agents are named anew each time that a form is read.
        conflict_id = digest(holder, predicate, repr(about), repr(theirs), *their_words)
        my_statements, their_statements = (
            [(side.nodes[holder], predicate, side.value(key)) for key in keys]
            for side, keys in ((self._mine, mine), (self._theirs, theirs))
        )
        conflict = MergeConflict(conflict_id, my_statements, their_statements, self._choices.get(conflict_id))
        # Whatever the property, so that a heading's label and its authoritative label are one conflict.
        return self._conflicts.setdefault((holder, (*mine,), (*theirs,)), conflict).chosen or Side.MINE


def _matches_its_parts(title: Node) -> bool:
    # A title in several scripts has a full title for each.
    full_titles = title.values(RDF.value)
    return len(full_titles) > 1 or full_titles == [titles.build_from_parts(title)]


def _find_replacements(
    base: list[ValueKey], side: list[ValueKey], other: list[ValueKey]
) -> dict[ValueKey, list[ValueKey]]:
    """Map each value that `side` removed to the values that it alone put in that position."""
    kept, known = set(side), {*base, *other}
    found: dict[ValueKey, list[ValueKey]] = {}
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


def _interleave(base: list[ValueKey], mine: list[ValueKey], theirs: list[ValueKey]) -> list[ValueKey]:
    """Return every value of either side: in my order if I changed it, and otherwise in theirs."""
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
