"""Writing Turtle and N-Triples.

Oxigraph validates and formats each IRI, once. Passing it every triple takes several times as long.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from json.encoder import encode_basestring

import pyoxigraph as ox

from catalog.description.envelope import Envelope
from catalog.description.graph import Description, Literal, Node
from vocab.namespaces import RDF, split

from .layout import Layout, lay_out, sort_predicates

IriFormatter = Callable[[str], str]
_NEXT_PROPERTY = " ;\n\t"


def write_n_triples(descriptions: Iterable[Description]) -> Iterator[bytes]:
    return map(write_n_triples_part, lay_out(descriptions)[1])


def write_n_triples_part(layout: Layout) -> bytes:
    names = _subjects(layout, _full_iri)
    lines: list[str] = []
    for node, subject in names.items():
        if statements := node.statements:
            for predicate in sort_predicates(*statements):
                start = f"{subject} {_full_iri(predicate)} "
                for each in statements[predicate]:
                    if type(each) is Node:
                        lines += (start, names.get(each) or _full_iri(each.id) or layout.id(each), " .\n")
                    else:
                        lines += (start, _literal(each, _full_iri), " .\n")
    return "".join(lines).encode()


def write_turtle(descriptions: Iterable[Description]) -> Iterator[bytes]:
    prefixes, layouts = lay_out(descriptions)
    return build_turtle_envelope(prefixes).around(map(write_turtle_part, layouts))


def build_turtle_envelope(prefixes: dict[str, str]) -> Envelope:
    return Envelope("".join(f"@prefix {prefix}: <{base}> .\n" for prefix, base in prefixes.items()).encode())


def write_turtle_part(layout: Layout) -> bytes:
    names = _subjects(layout, _compact_iri)
    words: list[str] = []
    for node, subject in names.items():
        if statements := node.statements:
            opening = f"\n{subject} "
            for predicate, verb in _verbs(*statements):
                before = opening + verb
                for each in statements[predicate]:
                    if type(each) is Node:
                        words += (before, names.get(each) or _compact_iri(each.id) or layout.id(each))
                    else:
                        words += (before, _literal(each, _compact_iri))
                    opening, before = _NEXT_PROPERTY, " , "
            if opening is _NEXT_PROPERTY:
                words.append(" .\n")
    return "".join(words).encode()


def _subjects(layout: Layout, format_iri: IriFormatter) -> dict[Node, str]:
    return {
        node: name if name.startswith("_:") else format_iri(name) for node, name in layout.subjects().items()
    }


def _literal(literal: Literal, format_iri: IriFormatter) -> str:
    # Every JSON string is also a valid string in Turtle and N-Triples.
    text = encode_basestring(literal.text)
    if literal.language:
        return f"{text}@{_validate_language(literal.language)}"
    return f"{text}^^{format_iri(literal.datatype)}" if literal.datatype else text


@lru_cache(maxsize=1024)
def _validate_language(language: str) -> str | None:
    return ox.Literal("", language=language).language


@lru_cache(maxsize=8192)
def _full_iri(iri: str) -> str:
    """Return the IRI in angle brackets, or "" for a blank node, which a layout must label."""
    return str(ox.NamedNode(iri)) if iri and not iri.startswith("_:") else ""


@lru_cache(maxsize=8192)
def _compact_iri(iri: str) -> str:
    return ":".join(parts) if (parts := split(iri)) else _full_iri(iri)


@lru_cache(maxsize=4096)
def _verbs(*predicates: str) -> tuple[tuple[str, str], ...]:
    """Return the predicates in output order, each with its Turtle form."""
    return tuple(
        (each, "a " if each == RDF.type else f"{_compact_iri(each)} ")
        for each in sort_predicates(*predicates)
    )
