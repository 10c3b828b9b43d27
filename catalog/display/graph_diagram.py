"""Laying out descriptions as an SVG diagram: an indented tree of nodes, joined by labelled lines."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from django.utils.text import Truncator

from catalog.description import Description, Kind, Literal, Node, Value
from catalog.description.normalisers import is_implied
from vocab.namespaces import BIB, RDF, VIVO, compact

from .names import DisplayName, NameResolver

_WIDTH, _INDENT, _ROW_HEIGHT = 380, 20, 42
_MAX_BOXES, _MAX_DEPTH, _LETTER_WIDTH = 120, 5, 6.4


@dataclass(frozen=True, slots=True)
class GraphBox:
    """One node of the diagram, with its position."""

    name: DisplayName
    style: str
    edge: str
    depth: int
    row: int
    line_from: int
    """The row of the box that this hangs from."""

    @property
    def x(self) -> int:
        return 1 + self.depth * _INDENT

    @property
    def y(self) -> int:
        return 16 + self.row * _ROW_HEIGHT

    @property
    def width(self) -> int:
        return _WIDTH - self.x - 1

    @property
    def text(self) -> str:
        return Truncator(self.name.text).chars(int(self.width / _LETTER_WIDTH) - 2)

    @property
    def line(self) -> str:
        """The SVG path that joins it to its parent."""
        return f"M{self.x - _INDENT // 2} {38 + self.line_from * _ROW_HEIGHT}V{self.y + 11}H{self.x}"


@dataclass(frozen=True, slots=True)
class GraphDiagram:
    """The boxes of a diagram, and whether some were left out."""

    boxes: list[GraphBox]
    is_cut: bool
    width: int = _WIDTH

    @property
    def height(self) -> int:
        return len(self.boxes) * _ROW_HEIGHT


def build_diagram(records: Iterable[tuple[Kind, Description]], names: NameResolver) -> GraphDiagram:
    """Lay out these descriptions one below another, up to a fixed number of boxes."""
    steps = (step for kind, description in records for step in _walk_tree(description.root, kind, names))
    boxes: list[GraphBox] = []
    last_at_depth: dict[int, int] = {}
    for row, (name, style, edge, depth) in enumerate(islice(steps, _MAX_BOXES + 1)):
        boxes.append(GraphBox(name, style, edge, depth, row, last_at_depth.get(depth - 1, row)))
        last_at_depth[depth] = row
    return GraphDiagram(boxes[:_MAX_BOXES], is_cut=len(boxes) > _MAX_BOXES)


def _walk_tree(root: Node, kind: Kind, names: NameResolver) -> Iterator[tuple[DisplayName, str, str, int]]:
    seen: set[Node] = set()

    def visit(value: Value, edge: str, depth: int) -> Iterator[tuple[DisplayName, str, str, int]]:
        if isinstance(value, Literal) or not (value.is_part or value is root):
            name = names.of(value)
            yield name, "literal" if isinstance(value, Literal) else name.kind or "outside", edge, depth
            return
        classes = [names.vocabulary.label(each) for each in value.types if each != BIB.Activity]
        yield DisplayName(", ".join(classes) or "Part"), kind if value is root else "part", edge, depth
        if value not in seen and depth < _MAX_DEPTH:
            seen.add(value)
            for predicate, below in value.pairs():
                if predicate not in {RDF.type, VIVO.rank} and not is_implied(root, value, predicate, below):
                    yield from visit(below, compact(predicate), depth + 1)

    return visit(root, "", 0)
