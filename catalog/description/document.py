"""Converting a description to and from the JSON document that Postgres stores.

Nodes sit side by side and name each other by id, so shared parts, cycles and long lists need no
special form. A value is a string (a node's id) or an object (a literal)::

    {"format": 1, "subject": "#it", "nodes": {
        "#it": {"http://…/title": ["#t4k9x"]},
        "#t4k9x": {"http://…#value": [{"text": "Walden", "language": "en"}]}}}
"""

from collections.abc import Container
from itertools import count
from typing import TypedDict

import msgspec

from .graph import Description, Literal, Node, find_top_nodes, walk

FORMAT_VERSION = 1

StoredValue = str | dict[str, str]
_Statements = dict[str, list[StoredValue]]


class Document(TypedDict):
    """A stored description: its format version, its root's id, and each node's statements by id."""

    format: int
    subject: str
    nodes: dict[str, _Statements]


class RawDocument(TypedDict):
    """A document whose nodes are still undecoded JSON."""

    format: int
    subject: str
    nodes: dict[str, msgspec.Raw]


class UnknownFormatError(ValueError):
    """The document was written by a later release."""


def to_document(description: Description) -> Document:
    """Serialise a description, merging nodes that share an id and dropping duplicate values."""
    ids = _assign_ids(description)
    nodes: dict[str, _Statements] = {}
    for node, node_id in ids.items():
        if not node.statements:
            continue
        statements = nodes.get(node_id, {})
        for predicate, values in node.statements.items():
            stored = statements.get(predicate, [])
            for value in values:
                stored.append(ids[value] if type(value) is Node else _encode_literal(value))
            if stored:
                statements[predicate] = stored if len(stored) == 1 else _deduplicate(stored)
        if statements:
            nodes[node_id] = statements
    return {"format": FORMAT_VERSION, "subject": ids[description.root], "nodes": nodes}


def from_document(document: Document) -> Description:
    """Build a description from a document, with one Node object for each id."""
    if document["format"] != FORMAT_VERSION:
        raise UnknownFormatError(f"This record is in format {document['format']}: upgrade Pressmark.")
    nodes = {node_id: Node(node_id) for node_id in (document["subject"], *sorted(document["nodes"]))}
    for node_id, stored_statements in document["nodes"].items():
        statements = nodes[node_id].statements
        for predicate in sorted(stored_statements):
            values = statements[predicate] = []
            for stored in stored_statements[predicate]:
                if isinstance(stored, str):
                    values.append(nodes.get(stored) or nodes.setdefault(stored, Node(stored)))
                else:
                    values.append(Literal(**stored))
    return _build_description(nodes[document["subject"]], nodes)


def build_excerpt(document: Document | RawDocument, predicates: Container[str]) -> Document:
    """Return a document with only these properties of the root, and the nodes that they lead to."""
    subject, nodes = document["subject"], document["nodes"]
    statements = {
        name: values
        for name, values in _decode_statements(nodes.get(subject, {})).items()
        if name in predicates
    }
    kept, waiting = {subject: statements}, [statements]
    while waiting:
        for values in waiting.pop().values():
            for value in values:
                if isinstance(value, str) and value in nodes and value not in kept:
                    kept[value] = _decode_statements(nodes[value])
                    waiting.append(kept[value])
    return {"format": document["format"], "subject": subject, "nodes": kept}


def _decode_statements(statements: _Statements | msgspec.Raw) -> _Statements:
    return msgspec.json.decode(statements) if isinstance(statements, msgspec.Raw) else statements


def copy_description(description: Description) -> Description:
    """Return a copy equal to `from_document(to_document(description))`, without building the document."""
    ids = _assign_ids(description)
    nodes = {node_id: Node(node_id) for node_id in ids.values()}
    for node, node_id in ids.items():
        if not node.statements:
            continue
        statements = nodes[node_id].statements
        merging = bool(statements)
        for predicate in sorted(node.statements):
            values = [nodes[ids[each]] if type(each) is Node else each for each in node.statements[predicate]]
            if merging or len(values) > 1:
                values = list(dict.fromkeys([*statements.get(predicate, ()), *values]))
            if values:
                statements[predicate] = values
        if merging:
            nodes[node_id].statements = dict(sorted(statements.items()))
    root = nodes[ids[description.root]]
    return _build_description(root, nodes) if description.loose else Description(root)


def _deduplicate(values: list[StoredValue]) -> list[StoredValue]:
    return [*{each if isinstance(each, str) else tuple(each.items()): each for each in values}.values()]


def _assign_ids(description: Description) -> dict[Node, str]:
    nodes = list(description.walk())
    taken = {node.id for node in nodes}
    free_labels = (label for number in count(1) if (label := f"_:b{number}") not in taken)
    return {node: node.id or next(free_labels) for node in nodes}


def _build_description(root: Node, nodes: dict[str, Node]) -> Description:
    reached = set(walk(root))
    unreached = (node for node in nodes.values() if node.statements and node not in reached)
    return Description(root, find_top_nodes(sorted(unreached, key=lambda node: node.id)))


def _encode_literal(literal: Literal) -> StoredValue:
    stored = {"text": literal.text}
    if literal.language:
        stored["language"] = literal.language
    if literal.datatype:
        stored["datatype"] = literal.datatype
    return stored
