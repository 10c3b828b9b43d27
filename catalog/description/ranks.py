"""Reading and assigning vivo:rank, by which bibliotek-o states the order of parts in RDF."""

from functools import lru_cache
from math import inf

from vocab.namespaces import BIB, DCTERMS, VIVO, XSD

from .graph import Literal, Node, Value

RANKED_PROPERTIES = (BIB.hasActivity, DCTERMS.hasPart)


def get_rank(value: Value) -> int | None:
    stated = value.literal(VIVO.rank) if type(value) is Node else None
    return _parse_rank(stated.text) if stated else None


def sort_by_rank(values: list[Value]) -> list[Value]:
    """Return the ranked values in rank order, followed by the others in their existing order."""
    return sorted(values, key=_sort_key) if len(values) > 1 else [*values]


def renumber(parts: list[Node]) -> None:
    """Rank the parts from 1, in the order given."""
    for number, part in enumerate(parts, start=1):
        part.statements[VIVO.rank] = [build_rank(number)]


def rerank(nodes: list[Node]) -> None:
    """Renumber the parts among these nodes, unless none of them has a rank."""
    parts = [each for each in nodes if each.is_part]
    if any(get_rank(each) is not None for each in parts):
        renumber(parts)


@lru_cache(maxsize=256)
def build_rank(number: int) -> Literal:
    return Literal(str(number), datatype=XSD.int)


@lru_cache(maxsize=256)
def _parse_rank(text: str) -> int | None:
    text = text.strip()
    return int(text) if text.isdecimal() and len(text) < 10 else None


def _sort_key(value: Value) -> float:
    return inf if (number := get_rank(value)) is None else number
