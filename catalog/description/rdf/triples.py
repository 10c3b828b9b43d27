"""Turtle and N-Triples.

Oxigraph checks and spells each IRI, once. Handing it every triple took several times as long as this.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from json.encoder import encode_basestring

import pyoxigraph as ox

from catalog.description.envelope import Framing
from catalog.description.graph import Description, Literal, Node
from vocab.namespaces import RDF, split

from .layout import Layout, in_order, lay_out

Spelling = Callable[[str], str]
_NEXT_PROPERTY = " ;\n\t"


def n_triples(descriptions: Iterable[Description]) -> Iterator[bytes]:
    return map(n_triples_part, lay_out(descriptions)[1])


def n_triples_part(layout: Layout) -> bytes:
    names = _subjects(layout, _whole)
    lines: list[str] = []
    for node, subject in names.items():
        if said := node.statements:
            for predicate in in_order(*said):
                start = f"{subject} {_whole(predicate)} "
                for each in said[predicate]:
                    if type(each) is Node:
                        lines += (start, names.get(each) or _whole(each.id) or layout.id(each), " .\n")
                    else:
                        lines += (start, _literal(each, _whole), " .\n")
    return "".join(lines).encode()


def turtle(descriptions: Iterable[Description]) -> Iterator[bytes]:
    prefixes, layouts = lay_out(descriptions)
    return turtle_framing(prefixes).around(map(turtle_part, layouts))


def turtle_framing(prefixes: dict[str, str]) -> Framing:
    return Framing("".join(f"@prefix {prefix}: <{base}> .\n" for prefix, base in prefixes.items()).encode())


def turtle_part(layout: Layout) -> bytes:
    names = _subjects(layout, _short)
    words: list[str] = []
    for node, subject in names.items():
        if said := node.statements:
            opening = f"\n{subject} "
            for predicate, verb in _verbs(*said):
                before = opening + verb
                for each in said[predicate]:
                    if type(each) is Node:
                        words += (before, names.get(each) or _short(each.id) or layout.id(each))
                    else:
                        words += (before, _literal(each, _short))
                    opening, before = _NEXT_PROPERTY, " , "
            if opening is _NEXT_PROPERTY:
                words.append(" .\n")
    return "".join(words).encode()


def _subjects(layout: Layout, spell: Spelling) -> dict[Node, str]:
    return {node: name if name.startswith("_:") else spell(name) for node, name in layout.subjects().items()}


def _literal(literal: Literal, spell: Spelling) -> str:
    # Every string of JSON is one of Turtle and N-Triples too.
    text = encode_basestring(literal.text)
    if literal.language:
        return f"{text}@{_checked(literal.language)}"
    return f"{text}^^{spell(literal.datatype)}" if literal.datatype else text


@lru_cache(maxsize=1024)
def _checked(language: str) -> str | None:
    return ox.Literal("", language=language).language


@lru_cache(maxsize=8192)
def _whole(iri: str) -> str:
    """Nothing for a blank node, which only a layout can name."""
    return str(ox.NamedNode(iri)) if iri and not iri.startswith("_:") else ""


@lru_cache(maxsize=8192)
def _short(iri: str) -> str:
    return ":".join(parts) if (parts := split(iri)) else _whole(iri)


@lru_cache(maxsize=4096)
def _verbs(*predicates: str) -> tuple[tuple[str, str], ...]:
    return tuple((each, "a " if each == RDF.type else f"{_short(each)} ") for each in in_order(*predicates))
