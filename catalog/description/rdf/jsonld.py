"""Writing JSON-LD that nests as the record does, with its context inline."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain
from typing import Any

import msgspec

from catalog.description.envelope import Envelope
from catalog.description.graph import Description, Literal
from vocab.namespaces import PREFIXES, RDF, compact

from .layout import Layout, Tree, lay_out

Json = dict[str, Any]
_compact = lru_cache(maxsize=8192)(compact)


def write_stream(descriptions: Iterable[Description]) -> Iterator[bytes]:
    """Yield a JSON-LD document in chunks. A single node object is written without ``@graph``."""
    prefixes, layouts = lay_out(descriptions)
    objects = (node_object for layout in layouts for node_object in _node_objects(layout, prefixes))
    first, second = next(objects, None), next(objects, None)
    if first and not second and "@context" not in first:
        yield f"{_dump({'@context': prefixes} | first)}\n".encode()
        return
    every = filter(None, chain([first, second], objects))
    yield from build_envelope(prefixes).around(_dump(each, depth=2).encode() for each in every)


def build_envelope(prefixes: dict[str, str]) -> Envelope:
    opening = f'{{\n  "@context": {_dump(prefixes, depth=1).lstrip()},\n  "@graph": [\n'
    return Envelope(opening.encode(), b",\n", b"\n  ]\n}\n")


def write_part(layout: Layout) -> bytes:
    """Serialise one description as members of the envelope's ``@graph``."""
    return ",\n".join(_dump(each, depth=2) for each in _node_objects(layout, PREFIXES)).encode()


def _node_objects(layout: Layout, prefixes: Mapping[str, str]) -> Iterator[Json]:
    # An IRI whose scheme is spelled like a prefix would be expanded by the reader.
    misleading = any(iri.partition(":")[0] in prefixes for iri in layout.iris)
    for tree in layout.trees():
        if misleading:
            yield {"@context": None} | build_node_object(tree, shorten=False)
        else:
            yield build_node_object(tree)


def build_node_object(tree: Tree, *, shorten: bool = True) -> Json:
    """Build the JSON-LD node object for a tree. With `shorten`, IRIs are compacted with prefixes."""
    name = _compact if shorten else str
    found: Json = {"@id": name(tree.id)} if tree.id else {}
    for predicate, values in tree.statements.items():
        for value in values:
            key = name(predicate)
            written: Json | str
            if isinstance(value, Literal):
                written = _value_object(value, name)
            elif predicate == RDF.type and not value.statements:
                key, written = "@type", name(value.id)
            else:
                written = build_node_object(value, shorten=shorten)
            _add_value(found, key, written)
    return found


def _value_object(literal: Literal, name: Callable[[str], str]) -> Json | str:
    if literal.language:
        return {"@value": literal.text, "@language": literal.language}
    return {"@value": literal.text, "@type": name(literal.datatype)} if literal.datatype else literal.text


def _add_value(found: Json, key: str, value: Json | str) -> None:
    """Add a value under a key, using an array only when the key has several."""
    if key not in found:
        found[key] = value
    elif isinstance(found[key], list):
        found[key].append(value)
    else:
        found[key] = [found[key], value]


def _dump(data: object, depth: int = 0) -> str:
    text = msgspec.json.format(msgspec.json.encode(data), indent=2).decode()
    margin = "  " * depth
    return margin + text.replace("\n", f"\n{margin}")
