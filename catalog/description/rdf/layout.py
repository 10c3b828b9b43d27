"""What the writers share: the order of statements, the labels of blank nodes, and what nests where."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain, islice

from catalog.description.graph import Description, Literal, Node, iris_in
from vocab.namespaces import BF, BIB, FOAF, PREFIXES, RDF, RDFS, split

_LEADING = (RDF.type, RDF.value, RDFS.label, FOAF.name, BIB.hasPreferredTitle, BF.title, BIB.hasActivity)
_PLACE = {predicate: place for place, predicate in enumerate(_LEADING)} | {
    BF.adminMetadata: len(_LEADING) + 1
}
# Parsers recurse, so a long rdf:List starts afresh at the top instead of nesting without end.
_DEEPEST = 12


@dataclass(slots=True)
class Tree:
    """A node where it is written out, or, with no statements, where it is only named."""

    id: str
    """An IRI, a blank node's ``_:label``, or empty where no label is needed."""
    statements: dict[str, list["Tree | Literal"]] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Nesting:
    """Each node is written out once, as near the top as it occurs."""

    tops: list[Node]
    homes: dict[Node, Node]
    """The node within which each of the others is written. A writer may take each out as it writes it."""
    labelled: set[Node]
    """Those that are also named away from where they are written."""


class Layout:
    def __init__(self, description: Description, number: int) -> None:
        """`number` keeps this description's blank nodes apart from those of others in the same file."""
        self.description = description
        self._stem = f"_:d{number}b"
        self._labels: dict[Node, str] = {}

    @cached_property
    def nodes(self) -> list[Node]:
        return list(self.description.walk())

    def subjects(self) -> dict[Node, str]:
        """The nodes that say something, in the order of `nodes`, each with its id or label."""
        found: dict[Node, str] = {}
        pending = [*reversed(self.description.loose), self.description.root]
        while pending:
            node = pending.pop()
            if node not in found:
                found[node] = self.id(node)
                below = []
                for values in node.statements.values():
                    for value in values:
                        if type(value) is Node and value.statements:
                            below.append(value)  # noqa: PERF401 - a comprehension for each node is slower
                pending += below[::-1]
        return found

    def id(self, node: Node) -> str:
        if node.id and not node.id.startswith("_:"):
            return node.id
        return self._labels.get(node) or self._labels.setdefault(node, f"{self._stem}{len(self._labels) + 1}")

    @cached_property
    def iris(self) -> set[str]:
        return iris_in(self.nodes)

    def prefixes(self) -> dict[str, str]:
        used = {parts[0] for parts in map(split, self.iris) if parts}
        return {prefix: PREFIXES[prefix] for prefix in sorted(used)}

    def nesting(self) -> Nesting:
        tops = list(dict.fromkeys([self.description.root, *self.description.loose]))
        homes: dict[Node, Node] = {}
        labelled, level, depth = set(tops), list(tops), 0
        while level:
            below = []
            for node in level:
                for values in node.statements.values():
                    for value in values:
                        if type(value) is Node and value.statements:
                            if value in homes or value in labelled:
                                labelled.add(value)
                            else:
                                homes[value] = node
                                below.append(value)
            level, depth = below, depth + 1
            if depth > _DEEPEST:
                tops += level
                labelled.update(level)
                depth = 0
        for node in tops:
            homes.pop(node, None)
        return Nesting(tops, homes, labelled)

    def trees(self) -> list[Tree]:
        nesting = self.nesting()

        def tree(node: Node) -> Tree:
            label = "" if node.is_blank and node not in nesting.labelled else self.id(node)
            said: dict[str, list[Tree | Literal]] = {}
            for predicate in in_order(*node.statements):
                branches = said[predicate] = []
                for value in node.statements[predicate]:
                    if type(value) is not Node:
                        branches.append(value)
                    elif nesting.homes.get(value) is node:
                        del nesting.homes[value]
                        branches.append(tree(value))
                    else:
                        branches.append(Tree(self.id(value), {}))
            return Tree(label, said)

        return list(map(tree, nesting.tops))


@lru_cache(maxsize=8192)
def in_order(*predicates: str) -> tuple[str, ...]:
    return tuple(sorted(predicates, key=lambda each: (_PLACE.get(each, len(_LEADING)), each)))


def lay_out(descriptions: Iterable[Description]) -> tuple[dict[str, str], Iterator[Layout]]:
    """The prefixes to declare, and a layout for each description.

    One description gets just the prefixes it uses. A stream gets all, since they are written first.
    """
    layouts = (Layout(description, number) for number, description in enumerate(descriptions, start=1))
    first = list(islice(layouts, 2))
    return first[0].prefixes() if len(first) == 1 else dict(sorted(PREFIXES.items())), chain(first, layouts)
