"""Content hashes that do not depend on syntax, statement order or blank node labels."""

import hashlib
from collections.abc import Mapping

from .graph import Node


def digest(*texts: str) -> str:
    """Return a 128-bit hash of these texts, in hexadecimal."""
    return hashlib.blake2b("\0".join(texts).encode(), digest_size=16).hexdigest()


def content_digest(ids: Mapping[Node, str], names: Mapping[Node, str]) -> str:
    """Hash the statements of the nodes in `ids`, under those ids. `names` identifies other linked nodes."""
    known = {node: name for node, name in ids.items() if name} | dict(names)
    # A blank node is named by the hash of its statements, so the nodes that it links to must come first.
    # Nodes come from the top down, so backwards nearly all are ready at the first try.
    blanks = waiting = [node for node, name in ids.items() if not name][::-1]
    while waiting:
        left = []
        for node in waiting:
            try:
                known[node] = _digest_statements(node, known)
            except KeyError:
                left.append(node)
        if len(left) == len(waiting):
            break
        waiting = left
    # Those in or above a cycle have no such order, and go unnamed.
    known |= dict.fromkeys(waiting, "")
    rest = [*waiting, *(node for node, name in ids.items() if name and node.statements)]
    return digest(
        *sorted(
            [
                *map(known.__getitem__, blanks),
                *(known[node] + _digest_statements(node, known) for node in rest),
            ]
        )
    )


def _digest_statements(node: Node, names: dict[Node, str]) -> str:
    statements = {
        f"{predicate} {names[value]}"
        if type(value) is Node
        else f'{predicate} "{value.text}"{value.language} {value.datatype}'
        for predicate, values in node.statements.items()
        for value in values
    }
    return digest(*sorted(statements))
