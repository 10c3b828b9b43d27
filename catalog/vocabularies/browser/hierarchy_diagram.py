"""A term's family as a small picture: its ancestors in rows above it, its children below."""

from dataclasses import dataclass

from django.utils.text import Truncator

from vocab.terms import Term, Vocabulary

from .class_tree import children
from .term_summary import Entry

_WIDTH, _WIDEST_BOX, _BOX_HEIGHT, _GAP, _ROW, _CHILD_ROW, _LETTER = 380, 174, 24, 8, 46, 30, 6.4
_MOST_ROWS, _MOST_IN_A_ROW, _MOST_CHILDREN = 5, 4, 8
_MIDDLE = _WIDTH // 2


@dataclass(frozen=True, slots=True)
class Box:
    entry: Entry
    centre: int
    y: int
    width: int = _WIDEST_BOX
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
        return Truncator(self.entry.name.text).chars(int(self.width / _LETTER) - 1)


@dataclass(frozen=True, slots=True)
class Lineage:
    boxes: list[Box]
    lines: list[str]
    left_out: int
    width: int = _WIDTH

    @property
    def height(self) -> int:
        return max(box.bottom for box in self.boxes) + 1


def lineage(term: Term, vocabulary: Vocabulary) -> Lineage | None:
    """None for a term with nothing above or below it."""
    rows, below = _rows_above(term.iri, vocabulary), children(term.iri, vocabulary)
    if not (rows or below):
        return None
    boxes: dict[str, Box] = {}
    for number, row in enumerate([*(row[:_MOST_IN_A_ROW] for row in rows), [term.iri]]):
        step = min(_WIDTH // len(row), _WIDEST_BOX + _GAP)
        for place, iri in enumerate(row):
            centre = _MIDDLE + step * (2 * place + 1 - len(row)) // 2
            boxes[iri] = Box(
                Entry.of(iri, vocabulary), centre, 1 + number * _ROW, step - _GAP, iri == term.iri
            )
    lines = [
        f"M{box.centre} {box.y}L{boxes[parent].centre} {boxes[parent].bottom}"
        for iri, box in boxes.items()
        for parent in _above(iri, vocabulary)
        if parent in boxes and boxes[parent].y < box.y
    ]

    subject, young = boxes[term.iri], []
    for place, child in enumerate(below[:_MOST_CHILDREN]):
        side = 1 if place % 2 else -1
        centre = _MIDDLE + side * (_MIDDLE - _WIDEST_BOX // 2 - 1)
        young.append(Box(Entry.of(child.iri, vocabulary), centre, subject.y + _ROW + place // 2 * _CHILD_ROW))
        lines.append(f"M{_MIDDLE} {subject.bottom}V{young[-1].y + _BOX_HEIGHT // 2}H{centre}")
    family = {term.iri, *(iri for row in rows for iri in row), *vocabulary.ancestors(term.iri)}
    return Lineage([*boxes.values(), *young], lines, len(family) - len(boxes) + len(below) - len(young))


def _above(iri: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    """An individual with nothing broader hangs from its classes."""
    term = vocabulary.get(iri)
    return (term.parents or term.types) if term else ()


def _rows_above(iri: str, vocabulary: Vocabulary) -> list[list[str]]:
    """Top row first. An ancestor goes by its longest way up, so that it stands above all its children."""
    heights: dict[str, int] = {}
    row = [iri]
    for height in range(_MOST_ROWS):
        row = list(dict.fromkeys(up for each in row for up in _above(each, vocabulary) if up != iri))
        heights |= dict.fromkeys(row, height)
    levels = sorted(set(heights.values()), reverse=True)
    return [[each for each in heights if heights[each] == level] for level in levels]
