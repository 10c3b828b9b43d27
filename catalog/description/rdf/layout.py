"""The layout that all RDF writers share: statement order, blank node labels and nesting."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain, islice

from catalog.description.graph import Description, Literal, Node, collect_iris
from vocab.namespaces import BF, BIB, FOAF, PREFIXES, RDF, RDFS, split

_LEADING_PREDICATES = (
    RDF.type,
    RDF.value,
    RDFS.label,
    FOAF.name,
    BIB.hasPreferredTitle,
    BF.title,
    BIB.hasActivity,
)
_PREDICATE_ORDER = {predicate: place for place, predicate in enumerate(_LEADING_PREDICATES)} | {
    BF.adminMetadata: len(_LEADING_PREDICATES) + 1
}
# Parsers recurse, so a long rdf:List starts afresh at the top instead of nesting without end.
_MAX_NESTING = 12


@dataclass(slots=True)
class Tree:
    """A node with its nested statements or, if it has none, a reference to a node."""

    id: str
    """An IRI, a blank node's ``_:label``, or empty where no label is needed."""
    statements: dict[str, list["Tree | Literal"]] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Nesting:
    """Where each node is written out: once, as near the top level as it occurs."""

    tops: list[Node]
    homes: dict[Node, Node]
    """The parent within which each nested node is written. A writer may remove entries as it goes."""
    labelled: set[Node]
    """The nodes that need a label, being at the top level or referred to from elsewhere."""


class Layout:
    """One description, arranged for serialisation."""

    def __init__(self, description: Description, number: int) -> None:
        """Use `number` to keep blank node labels distinct from other descriptions' in the same file."""
        self.description = description
        self._stem = f"_:d{number}b"
        self._labels: dict[Node, str] = {}

    @cached_property
    def nodes(self) -> list[Node]:
        return list(self.description.walk())

    def subjects(self) -> dict[Node, str]:
        """Return the nodes that have statements, in the order of `nodes`, each with its IRI or label."""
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
        """Return the node's IRI, or a blank node label that is unique in the file."""
        if node.id and not node.id.startswith("_:"):
            return node.id
        return self._labels.get(node) or self._labels.setdefault(node, f"{self._stem}{len(self._labels) + 1}")

    @cached_property
    def iris(self) -> set[str]:
        return collect_iris(self.nodes)

    def prefixes(self) -> dict[str, str]:
        """Return the prefixes that this description uses, with their namespaces."""
        used = {parts[0] for parts in map(split, self.iris) if parts}
        return {prefix: PREFIXES[prefix] for prefix in sorted(used)}

    def nesting(self) -> Nesting:
        """Work out, breadth first, where each node is written."""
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
            if depth > _MAX_NESTING:
                tops += level
                labelled.update(level)
                depth = 0
        for node in tops:
            homes.pop(node, None)
        return Nesting(tops, homes, labelled)

    def trees(self) -> list[Tree]:
        """Return a tree for each top-level node, with its predicates in output order."""
        nesting = self.nesting()

        def tree(node: Node) -> Tree:
            label = "" if node.is_blank and node not in nesting.labelled else self.id(node)
            statements: dict[str, list[Tree | Literal]] = {}
            for predicate in sort_predicates(*node.statements):
                branches = statements[predicate] = []
                for value in node.statements[predicate]:
                    if type(value) is not Node:
                        branches.append(value)
                    elif nesting.homes.get(value) is node:
                        del nesting.homes[value]
                        branches.append(tree(value))
                    else:
                        branches.append(Tree(self.id(value), {}))
            return Tree(label, statements)

        return list(map(tree, nesting.tops))


@lru_cache(maxsize=8192)
def sort_predicates(*predicates: str) -> tuple[str, ...]:
    """Return the predicates in output order: the leading ones, the rest by IRI, then admin metadata."""
    return tuple(
        sorted(predicates, key=lambda each: (_PREDICATE_ORDER.get(each, len(_LEADING_PREDICATES)), each))
    )


def lay_out(descriptions: Iterable[Description]) -> tuple[dict[str, str], Iterator[Layout]]:
    """Return the prefixes to declare, and a layout for each description.

    One description gets just the prefixes it uses. A stream gets all, since they are written first.
    """
    layouts = (Layout(description, number) for number, description in enumerate(descriptions, start=1))
    first = list(islice(layouts, 2))
    return first[0].prefixes() if len(first) == 1 else dict(sorted(PREFIXES.items())), chain(first, layouts)
