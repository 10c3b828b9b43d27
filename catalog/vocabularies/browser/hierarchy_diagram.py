"""The layout of a term's hierarchy diagram: its ancestors in rows above it, and its children below."""

from dataclasses import dataclass

from django.utils.text import Truncator

from vocab.terms import Term, Vocabulary

from .class_tree import children
from .term_summary import TermSummary

_WIDTH, _MAX_BOX_WIDTH, _BOX_HEIGHT, _GAP = 380, 174, 24, 8
_ROW_HEIGHT, _CHILD_ROW_HEIGHT, _LETTER_WIDTH = 46, 30, 6.4
_MAX_ROWS, _MAX_PER_ROW, _MAX_CHILDREN = 5, 4, 8
_MIDDLE = _WIDTH // 2


@dataclass(frozen=True, slots=True)
class DiagramBox:
    """One term in the diagram, with its position and size."""

    entry: TermSummary
    centre: int
    y: int
    width: int = _MAX_BOX_WIDTH
    is_subject: bool = False
    height: int = _BOX_HEIGHT

    @property
    def x(self) -> int:
        return self.centre - self.width // 2

    @property
    def bottom(self) -> int:
        return self.y + self.height

    @property
    def text(self) -> str:
        return Truncator(self.entry.name.text).chars(int(self.width / _LETTER_WIDTH) - 1)


@dataclass(frozen=True, slots=True)
class HierarchyDiagram:
    """The boxes of a diagram, its lines as SVG paths, and the number of terms that did not fit."""

    boxes: list[DiagramBox]
    lines: list[str]
    left_out: int
    width: int = _WIDTH

    @property
    def height(self) -> int:
        return max(box.bottom for box in self.boxes) + 1


def build_diagram(term: Term, vocabulary: Vocabulary) -> HierarchyDiagram | None:
    """Lay out a term's diagram, or return None if it has no ancestors or children."""
    rows, below = _ancestor_rows(term.iri, vocabulary), children(term.iri, vocabulary)
    if not (rows or below):
        return None
    boxes: dict[str, DiagramBox] = {}
    for number, row in enumerate([*(row[:_MAX_PER_ROW] for row in rows), [term.iri]]):
        step = min(_WIDTH // len(row), _MAX_BOX_WIDTH + _GAP)
        for place, iri in enumerate(row):
            centre = _MIDDLE + step * (2 * place + 1 - len(row)) // 2
            boxes[iri] = DiagramBox(
                TermSummary.of(iri, vocabulary),
                centre,
                1 + number * _ROW_HEIGHT,
                step - _GAP,
                iri == term.iri,
            )
    lines = [
        f"M{box.centre} {box.y}L{boxes[parent].centre} {boxes[parent].bottom}"
        for iri, box in boxes.items()
        for parent in _parents(iri, vocabulary)
        if parent in boxes and boxes[parent].y < box.y
    ]

    subject, child_boxes = boxes[term.iri], []
    for place, child in enumerate(below[:_MAX_CHILDREN]):
        side = 1 if place % 2 else -1
        centre = _MIDDLE + side * (_MIDDLE - _MAX_BOX_WIDTH // 2 - 1)
        child_boxes.append(
            DiagramBox(
                TermSummary.of(child.iri, vocabulary),
                centre,
                subject.y + _ROW_HEIGHT + place // 2 * _CHILD_ROW_HEIGHT,
            )
        )
        lines.append(f"M{_MIDDLE} {subject.bottom}V{child_boxes[-1].y + _BOX_HEIGHT // 2}H{centre}")
    family = {term.iri, *(iri for row in rows for iri in row), *vocabulary.ancestors(term.iri)}
    return HierarchyDiagram(
        [*boxes.values(), *child_boxes], lines, len(family) - len(boxes) + len(below) - len(child_boxes)
    )


def _parents(iri: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    """Return a term's parents or, for an individual with none, its classes."""
    term = vocabulary.get(iri)
    return (term.parents or term.types) if term else ()


def _ancestor_rows(iri: str, vocabulary: Vocabulary) -> list[list[str]]:
    """Return the ancestors in rows, top first. Each is placed by its longest path, above its children."""
    heights: dict[str, int] = {}
    row = [iri]
    for height in range(_MAX_ROWS):
        row = list(dict.fromkeys(up for each in row for up in _parents(each, vocabulary) if up != iri))
        heights |= dict.fromkeys(row, height)
    levels = sorted(set(heights.values()), reverse=True)
    return [[each for each in heights if heights[each] == level] for level in levels]
