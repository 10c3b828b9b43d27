"""Telling which part of one revision is which of another, when blank nodes' labels cannot be trusted."""

from collections import Counter, defaultdict, deque
from collections.abc import Container, Iterator

from vocab.namespaces import DCTERMS, OA, RDF, VIVO

from .graph import SUBJECT, Description, Literal, Node, Value, walk

Key = str | Literal
"""A value, by a name that holds across the versions."""
Facts = frozenset[tuple[tuple[str, Key], int]]

TOP, LOOSE = "top", "loose"
_STAMPS = frozenset({DCTERMS.creator, DCTERMS.created, DCTERMS.modified, OA.hasTarget})


def is_bookkeeping(holder: Node, predicate: str) -> bool:
    """Whether the system writes this, so that a change to it is nobody's work."""
    return predicate == VIVO.rank or (predicate in _STAMPS and OA.Annotation in holder.types)


class Version:
    """One revision's nodes under their keys. Each id must be one Node, as in a stored description."""

    def __init__(self, description: Description, name: str) -> None:
        top = Node(TOP, {SUBJECT: [description.root], LOOSE: [*description.loose]})
        self._keys = {
            node: f"_:{name}{number}" if node.is_blank else node.id for number, node in enumerate(walk(top))
        }
        self.nodes = {key: node for node, key in self._keys.items()}
        self._facts: dict[Node, Facts] = {}

    def key(self, value: Value) -> Key:
        return value if isinstance(value, Literal) else self._keys[value]

    def value(self, key: Key) -> Value:
        return key if isinstance(key, Literal) else self.nodes[key]

    def listed(self, holder: str, predicate: str) -> list[Key]:
        return [*map(self.key, self.nodes[holder].values(predicate))] if holder in self.nodes else []

    def facts(self, start: Node) -> Facts:
        """All the text and links in and below a node, in no order."""
        if start not in self._facts:
            said = Counter(
                (predicate, value if isinstance(value, Literal) else "" if value.is_part else value.id)
                for node in walk(start, stop=lambda node: node.id == SUBJECT)
                for predicate, value in node.pairs()
                if not is_bookkeeping(node, predicate)
            )
            self._facts[start] = frozenset(said.items())
        return self._facts[start]

    def align(self, other: "Version", *, edited: bool, leaving: Container[str] = ()) -> None:
        """Give parts the keys of their counterparts: those that say the same and, if asked, `edited` ones."""
        # An editor keeps a part's fragment id, but an import makes them all anew.
        ids_hold = any(
            node.is_part and not node.is_blank for key, node in self.nodes.items() if key in other.nodes
        )
        pending = deque(key for key in self.nodes if key in other.nodes)
        while pending:
            key = pending.popleft()
            for predicate in sorted(self.nodes[key].statements):
                ours = self._unmatched(key, predicate, other, leaving)
                others = other._unmatched(key, predicate, self, leaving) if ours else []
                pairs = dict(self._alike(ours, others, other))
                if edited and others:
                    taken = set(pairs.values())
                    ours = [each for each in ours if each not in pairs and (each.is_blank or not ids_hold)]
                    pairs |= self._nearest(ours, [each for each in others if each not in taken], other)
                for part, counterpart in pairs.items():
                    del self.nodes[self._keys[part]]
                    self._keys[part] = other._keys[counterpart]
                    self.nodes[self._keys[part]] = part
                    pending.append(self._keys[part])

    def _unmatched(
        self, holder: str, predicate: str, other: "Version", leaving: Container[str]
    ) -> list[Node]:
        return [
            part
            for part in self.nodes[holder].nodes(predicate)
            if part.is_part and self._keys[part] not in other.nodes and self._keys[part] not in leaving
        ]

    def _alike(self, ours: list[Node], others: list[Node], other: "Version") -> Iterator[tuple[Node, Node]]:
        waiting: defaultdict[Facts, deque[Node]] = defaultdict(deque)
        for part in others:
            waiting[other.facts(part)].append(part)
        for part in ours:
            if twins := waiting.get(self.facts(part)):
                yield part, twins.popleft()

    def _nearest(self, ours: list[Node], others: list[Node], other: "Version") -> dict[Node, Node]:
        """By how much they share. Parts that share only their class are paired by label, then by place."""
        telling = {part: _telling(self.facts(part)) for part in ours}
        telling |= {part: _telling(other.facts(part)) for part in others}
        classes = {part: frozenset(part.types) for part in telling}
        likeness = {
            (part, each): (shared, part.id == each.id, -abs(place - other_place))
            for place, part in enumerate(ours)
            for other_place, each in enumerate(others)
            if (shared := len(telling[part] & telling[each])) or classes[part] == classes[each]
        }
        pairs: dict[Node, Node] = {}
        taken: set[Node] = set()
        for part, each in sorted(likeness, key=likeness.__getitem__, reverse=True):
            if part not in pairs and each not in taken:
                pairs[part] = each
                taken.add(each)
        return pairs


def _telling(facts: Facts) -> set[tuple[str, Key]]:
    return {(predicate, key) for (predicate, key), _ in facts if key and predicate != RDF.type}
