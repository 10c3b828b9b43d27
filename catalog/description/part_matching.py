"""Matching the parts of one revision to those of another, without relying on blank node labels."""

from collections import Counter, defaultdict, deque
from collections.abc import Container, Iterator

from vocab.namespaces import DCTERMS, OA, RDF, VIVO

from .graph import SUBJECT, Description, Literal, Node, Value, walk

ValueKey = str | Literal
"""A value's identity across aligned versions: a literal itself, or a node's key."""
Facts = frozenset[tuple[tuple[str, ValueKey], int]]

TOP, LOOSE = "top", "loose"
_ANNOTATION_STAMPS = frozenset({DCTERMS.creator, DCTERMS.created, DCTERMS.modified, OA.hasTarget})


def is_bookkeeping(holder: Node, predicate: str) -> bool:
    """Return whether the system writes this property, so that a change to it is not a user's edit."""
    return predicate == VIVO.rank or (predicate in _ANNOTATION_STAMPS and OA.Annotation in holder.types)


class KeyedVersion:
    """One revision's nodes, indexed by key. Each id must be one Node, as in a stored description."""

    def __init__(self, description: Description, name: str) -> None:
        top = Node(TOP, {SUBJECT: [description.root], LOOSE: [*description.loose]})
        self._keys = {
            node: f"_:{name}{number}" if node.is_blank else node.id for number, node in enumerate(walk(top))
        }
        self.nodes = {key: node for node, key in self._keys.items()}
        self._facts: dict[Node, Facts] = {}

    def key(self, value: Value) -> ValueKey:
        return value if isinstance(value, Literal) else self._keys[value]

    def value(self, key: ValueKey) -> Value:
        return key if isinstance(key, Literal) else self.nodes[key]

    def listed(self, holder: str, predicate: str) -> list[ValueKey]:
        """Return the keys of a property's values on the node whose key is `holder`."""
        return [*map(self.key, self.nodes[holder].values(predicate))] if holder in self.nodes else []

    def facts(self, start: Node) -> Facts:
        """Return all the literals and links in and below a node, unordered, with their counts."""
        if start not in self._facts:
            counts = Counter(
                (predicate, value if isinstance(value, Literal) else "" if value.is_part else value.id)
                for node in walk(start, stop=lambda node: node.id == SUBJECT)
                for predicate, value in node.pairs()
                if not is_bookkeeping(node, predicate)
            )
            self._facts[start] = frozenset(counts.items())
        return self._facts[start]

    def align(self, other: "KeyedVersion", *, edited: bool, leaving: Container[str] = ()) -> None:
        """Give this version's parts the keys of their counterparts in `other`.

        Parts with the same content are paired. With `edited`, the rest are paired by similarity. Parts whose
        keys are in `leaving` are not paired.
        """
        # An editor keeps a part's fragment id, but an import makes them all anew.
        ids_are_stable = any(
            node.is_part and not node.is_blank for key, node in self.nodes.items() if key in other.nodes
        )
        pending = deque(key for key in self.nodes if key in other.nodes)
        while pending:
            key = pending.popleft()
            for predicate in sorted(self.nodes[key].statements):
                ours = self._unmatched_parts(key, predicate, other, leaving)
                others = other._unmatched_parts(key, predicate, self, leaving) if ours else []
                pairs = dict(self._pair_identical(ours, others, other))
                if edited and others:
                    taken = set(pairs.values())
                    ours = [
                        each for each in ours if each not in pairs and (each.is_blank or not ids_are_stable)
                    ]
                    pairs |= self._pair_similar(ours, [each for each in others if each not in taken], other)
                for part, counterpart in pairs.items():
                    del self.nodes[self._keys[part]]
                    self._keys[part] = other._keys[counterpart]
                    self.nodes[self._keys[part]] = part
                    pending.append(self._keys[part])

    def _unmatched_parts(
        self, holder: str, predicate: str, other: "KeyedVersion", leaving: Container[str]
    ) -> list[Node]:
        return [
            part
            for part in self.nodes[holder].nodes(predicate)
            if part.is_part and self._keys[part] not in other.nodes and self._keys[part] not in leaving
        ]

    def _pair_identical(
        self, ours: list[Node], others: list[Node], other: "KeyedVersion"
    ) -> Iterator[tuple[Node, Node]]:
        waiting: defaultdict[Facts, deque[Node]] = defaultdict(deque)
        for part in others:
            waiting[other.facts(part)].append(part)
        for part in ours:
            if twins := waiting.get(self.facts(part)):
                yield part, twins.popleft()

    def _pair_similar(self, ours: list[Node], others: list[Node], other: "KeyedVersion") -> dict[Node, Node]:
        """Pair parts by shared facts. Those that share only their class go by label, then by position."""
        distinctive = {part: _distinctive_facts(self.facts(part)) for part in ours}
        distinctive |= {part: _distinctive_facts(other.facts(part)) for part in others}
        classes = {part: frozenset(part.types) for part in distinctive}
        similarity = {
            (part, each): (shared, part.id == each.id, -abs(place - other_place))
            for place, part in enumerate(ours)
            for other_place, each in enumerate(others)
            if (shared := len(distinctive[part] & distinctive[each])) or classes[part] == classes[each]
        }
        pairs: dict[Node, Node] = {}
        taken: set[Node] = set()
        for part, each in sorted(similarity, key=similarity.__getitem__, reverse=True):
            if part not in pairs and each not in taken:
                pairs[part] = each
                taken.add(each)
        return pairs


def _distinctive_facts(facts: Facts) -> set[tuple[str, ValueKey]]:
    return {(predicate, key) for (predicate, key), _ in facts if key and predicate != RDF.type}
