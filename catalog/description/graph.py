"""The in-memory form of a record: a small RDF graph whose values keep their order.

A node's id takes one of these forms. None contains this site's host name, so the base URL can change.

====================  ==========================================
``#it``               the resource that the record describes
``#t4k9x``            a part of the record
``_:b1``, or empty    a blank node
``/works/7k2m9x#it``  something else on this site
``http://…``          something outside
====================  ==========================================
"""

# Conversions spend much of their time here, and on short lists a loop is twice as fast as a comprehension.
# ruff: noqa: PERF401

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import final

from msgspec import Struct

from vocab.namespaces import RDF

SUBJECT = "#it"
_TYPE = RDF.type


# Structs, because a dataclass takes three times as long to make, compare or hash, and a record has hundreds.
@final
class Literal(Struct, frozen=True, gc=False):
    """An RDF literal: text, with a language or a datatype or neither."""

    text: str
    language: str = ""
    datatype: str = ""


@final
class Node(Struct, eq=False):
    """A resource and its statements, by predicate. A bare link is a node with no statements."""

    id: str = ""
    statements: dict[str, list[Value]] = {}

    def __repr__(self) -> str:
        return f"<Node {self.id or 'blank'}>"

    @property
    def is_blank(self) -> bool:
        return not self.id or self.id.startswith("_:")

    @property
    def is_part(self) -> bool:
        """Whether this node exists only within its record: it is blank, or has a fragment id."""
        return self.is_blank or (self.id.startswith("#") and self.id != SUBJECT)

    @property
    def types(self) -> list[str]:
        return self.iris(_TYPE)

    def values(self, predicate: str) -> list[Value]:
        return self.statements.get(predicate, [])

    def nodes(self, predicate: str) -> list[Node]:
        found = []
        for value in self.statements.get(predicate, ()):
            if type(value) is Node:
                found.append(value)
        return found

    def iris(self, predicate: str) -> list[str]:
        """Return the ids of the property's values, except for literals and blank nodes."""
        found = []
        for value in self.statements.get(predicate, ()):
            if type(value) is Node and value.id and value.id[0] != "_":
                found.append(value.id)
        return found

    def literals(self, predicate: str) -> list[Literal]:
        found = []
        for value in self.statements.get(predicate, ()):
            if type(value) is Literal:
                found.append(value)
        return found

    def literal(self, *predicates: str) -> Literal | None:
        """Return the first literal of the first of these properties that has one."""
        for predicate in predicates:
            for value in self.statements.get(predicate, ()):
                if type(value) is Literal:
                    return value
        return None

    def text(self, *predicates: str) -> str:
        """Return the text of `literal(*predicates)`, or an empty string."""
        return literal.text if (literal := self.literal(*predicates)) else ""

    def pairs(self) -> Iterator[tuple[str, Value]]:
        """Yield each statement as a predicate and a value."""
        return ((predicate, value) for predicate, values in self.statements.items() for value in values)

    def add(self, predicate: str, *values: Value) -> Node:
        """Append values to a property, and return this node for chaining."""
        if predicate in self.statements:
            self.statements[predicate] += values
        elif values:
            self.statements[predicate] = [*values]
        return self

    def set(self, predicate: str, values: Iterable[Value]) -> None:
        """Replace a property's values. With no values, remove the property."""
        if kept := [*values]:
            self.statements[predicate] = kept
        else:
            self.statements.pop(predicate, None)

    def keep(self, wanted: Callable[[Value], bool]) -> bool:
        """Remove the values that are not `wanted`, and return whether there were any."""
        dropped = False
        for predicate, values in list(self.statements.items()):
            if not all(map(wanted, values)):
                self.set(predicate, filter(wanted, values))
                dropped = True
        return dropped


Value = Literal | Node


def describe(*types: str, id: str = "") -> Node:  # noqa: A002 - the same name as the field it fills
    """Build a node that has these classes."""
    classes: list[Value] = []
    for each in types:
        classes.append(Node(each))
    return Node(id, {_TYPE: classes} if classes else {})


def walk(*starts: Node, stop: Callable[[Node], bool] | None = None) -> Iterator[Node]:
    """Yield each node reachable from `starts` once, depth first, skipping others for which `stop` is true."""
    seen: set[Node] = set()
    pending: list[Value] = [*reversed(starts)]
    while pending:
        node = pending.pop()
        if type(node) is Node and node not in seen and not (stop and stop(node) and node not in starts):
            seen.add(node)
            yield node
            if node.statements:
                below: list[Value] = []
                for values in node.statements.values():
                    below += values
                below.reverse()
                pending += below


def find_linked_nodes(nodes: Iterable[Node]) -> set[Node]:
    """Return the nodes that these nodes link to directly."""
    return {
        value
        for node in nodes
        for values in node.statements.values()
        for value in values
        if type(value) is Node
    }


def find_top_nodes(nodes: Iterable[Node]) -> list[Node]:
    """Return the fewest of these nodes from which all the others can be reached."""
    nodes = list(nodes)
    found: list[Node] = []
    reached: set[Node] = set()
    for node in sorted(nodes, key=find_linked_nodes(nodes).__contains__):
        if node not in reached:
            found.append(node)
            reached.update(walk(node, stop=reached.__contains__))
    return found


@dataclass(eq=False, slots=True)
class Description:
    """One record's graph: its `root` node, and any `loose` nodes that cannot be reached from the root."""

    root: Node
    loose: list[Node] = field(default_factory=list)

    def walk(self) -> Iterator[Node]:
        return walk(self.root, *self.loose)

    def by_id(self) -> dict[str, Node]:
        return {node.id: node for node in self.walk() if node.id}

    def copied(self) -> tuple[Description, dict[Node, Node]]:
        """Return a deep copy, and a map from each original node to its copy."""
        copies = {node: Node(node.id) for node in self.walk()}
        copy_statements(copies, copies)
        return Description(copies[self.root], [copies[node] for node in self.loose]), copies

    def rename(self, spelling: Callable[[str], str]) -> None:
        """Replace every IRI with `spelling(iri)`, in place."""
        rewrite_iris(list(self.walk()), spelling)


def copy_statements(nodes: Iterable[Node], copies: dict[Node, Node]) -> None:
    """Copy each node's statements onto its entry in `copies`, redirecting links to the copies."""
    for node in nodes:
        if node.statements:
            statements = copies[node].statements
            for predicate, values in node.statements.items():
                copied = statements[predicate] = []
                for value in values:
                    copied.append(copies[value] if type(value) is Node else value)


def collect_iris(nodes: list[Node]) -> set[str]:
    """Return the IRIs of these nodes, their properties and their datatypes."""
    return _node_iris(nodes) | _term_iris(nodes)


def rewrite_iris(nodes: list[Node], spelling: Callable[[str], str]) -> None:
    """Replace the IRI of every node, property and datatype with `spelling(iri)`, in place."""
    terms = _term_iris(nodes)
    if not (new := {iri: spelled for iri in _node_iris(nodes) | terms if (spelled := spelling(iri)) != iri}):
        return
    for node in nodes:
        node.id = new.get(node.id, node.id)
    if terms.isdisjoint(new):
        return
    for node in nodes:
        statements, node.statements = node.statements, {}
        for predicate, values in statements.items():
            node.add(new.get(predicate, predicate), *(_rewrite_datatype(value, new) for value in values))


def _node_iris(nodes: list[Node]) -> set[str]:
    return {node.id for node in nodes if node.id and node.id[0] != "_"}


def _term_iris(nodes: list[Node]) -> set[str]:
    """Return the IRIs of the properties and datatypes that these nodes use."""
    terms: set[str] = set()
    for node in nodes:
        if statements := node.statements:
            terms.update(statements)
            for values in statements.values():
                for value in values:
                    if type(value) is Literal and value.datatype:
                        terms.add(value.datatype)
    return terms


def collect_literals(nodes: Iterable[Node]) -> list[Literal]:
    return [
        value
        for node in nodes
        for values in node.statements.values()
        for value in values
        if type(value) is Literal
    ]


def _rewrite_datatype(value: Value, new: dict[str, str]) -> Value:
    if isinstance(value, Literal) and value.datatype in new:
        return Literal(value.text, value.language, new[value.datatype])
    return value
