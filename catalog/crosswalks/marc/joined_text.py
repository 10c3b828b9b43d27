"""Text that BIBFRAME has as one string and MARC as several subfields.

A splitter divides the string again. Where it would go wrong, the subfields are stored as MADS elements, which
are used only while they still join up to the same text.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter

from catalog.description.graph import Literal, Node, Value
from vocab.namespaces import BF, BFLC, MADS, RDF

from .notation import Subfield
from .punctuation import strip_end_mark

Splitter = Callable[[str], list[Subfield]]
"""A function that divides a string into subfields."""
_TEXT = itemgetter(1)


def as_subfield_a(text: str) -> list[Subfield]:
    """Return the text undivided, as $a. This is the default splitter."""
    return [("a", text)]


def build_splitter(pattern: str) -> Splitter:
    """Build a splitter from a pattern. Each group's name is a subfield code, plus a digit if repeated."""
    compiled = re.compile(pattern)
    groups = [(name[0], number) for name, number in compiled.groupindex.items()]

    def split(text: str) -> list[Subfield]:
        if not (match := compiled.fullmatch(text)):
            return as_subfield_a(text)
        return [(code, piece.strip()) for code, number in groups if (piece := match[number])]

    return split


def join_subfields(subfields: Iterable[Subfield]) -> str:
    return " ".join(map(_TEXT, subfields))


def read(node: Node, predicate: str, subfields: list[Subfield], split: Splitter) -> None:
    """Add the subfields to the node as one literal, and as elements too if `split` cannot recover them."""
    text = subfields[0][1] if len(subfields) == 1 else join_subfields(subfields)
    node.add(predicate, Literal(text))
    if split(text) != subfields:
        node.add(MADS.elementList, build_rdf_list([_build_element(code, piece) for code, piece in subfields]))


def _build_element(code: str, text: str) -> Node:
    statements: dict[str, list[Value]] = {
        RDF.type: [Node(MADS.Element)],
        BF.code: [Literal(code)],
        MADS.elementValue: [Literal(text)],
    }
    return Node("", statements)


def write(node: Node, text: str, codes: str, split: Splitter) -> list[Subfield]:
    """Divide text into subfields by its stored elements, or else its bflc:marcKey, or else `split`."""
    for start in node.nodes(MADS.elementList):
        subfields = [(each.text(BF.code), each.text(MADS.elementValue)) for each in iter_rdf_list(start)]
        if join_subfields(subfields) == text and all(
            len(code) == 1 and code in codes for code, _ in subfields
        ):
            return subfields
    return split_by_marc_key(node, text, codes) or split(text)


def split_by_marc_key(node: Node, text: str, codes: str) -> list[Subfield]:
    """Return the subfields in the node's bflc:marcKey if they still match the text, or else []."""
    for key in node.literals(BFLC.marcKey):
        pieces = [(piece[0], piece[1:].strip()) for piece in key.text.split("$")[1:] if piece]
        pieces = [piece for piece in pieces if piece[0] in codes]
        if pieces and strip_end_mark(join_subfields(pieces)) == strip_end_mark(text):
            return [*pieces[:-1], (pieces[-1][0], strip_end_mark(pieces[-1][1]))]
    return []


def build_rdf_list(nodes: list[Node]) -> Node:
    rest = Node(RDF.nil)
    for node in reversed(nodes):
        rest = Node("", {RDF.first: [node], RDF.rest: [rest]})
    return rest


def iter_rdf_list(cell: Node) -> Iterator[Node]:
    """Yield the members of an RDF list, stopping if it loops."""
    seen = set()
    while cell not in seen and RDF.first in cell.statements:
        seen.add(cell)
        yield from cell.nodes(RDF.first)
        cell = next(iter(cell.nodes(RDF.rest)), cell)
