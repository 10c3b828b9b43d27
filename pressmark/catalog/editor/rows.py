"""Arranged values as form controls, ready for the templates."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from dataclasses import field as attribute
from functools import cache

from django.urls import reverse
from django.utils.http import urlencode

from pressmark.catalog.description import SUBJECT, Literal, Node
from pressmark.catalog.description.kinds import record_id_in
from pressmark.catalog.description.legacy import LEGACY
from pressmark.catalog.description.normalise import SCAFFOLDING
from pressmark.catalog.display.facts import entry_label
from pressmark.catalog.display.names import Name, Names
from pressmark.catalog.profiles.arrangement import Entry, Group
from pressmark.catalog.profiles.fields import LISTED, Display, Field, Widget, says
from pressmark.vocab.namespaces import BIB, MADS, compact

from . import subdividing
from .headings import SUBDIVISIONS, blank_id
from .wire import Control, Described, Slot, box_id, new_key

_path = cache(reverse)  # A large form asks thousands of times.
_LONGEST_LINE = 64
_QUALIFYING = SCAFFOLDING | {BIB.hasSource}
_PICKED = frozenset({Control.LOOKUP, Control.SELECT})
_BLANK_CONTROLS = {
    Widget.SELECT: Control.SELECT,
    Widget.LOOKUP: Control.LOOKUP,
    Widget.STATEMENT: Control.CHOOSER,
}


@dataclass(frozen=True, slots=True)
class Adder:
    """A button that adds a value to a list."""

    field: Field
    holder: str
    box_id: str

    @property
    def url(self) -> str:
        return f"{_path('editor:add-value')}?{urlencode({'field': self.field.id, 'holder': self.holder})}"

    @property
    def swap(self) -> str:
        return "afterbegin" if Display.FIRST in self.field.display else "beforeend"


@dataclass(slots=True)
class Box:
    """A field, with its values."""

    id: str
    field: Field
    rows: list[Row]
    adders: list[Adder]
    term_url: str
    """Where its property is explained."""
    derived: str = ""

    @property
    def is_folded(self) -> bool:
        return Display.FOLDED in self.field.display

    @property
    def says_something(self) -> bool:
        """Whether it has a value that does more than qualify its part."""
        is_filled = any(row.slot.id or row.boxes or row.name.text.strip() for row in self.rows)
        return is_filled and self.field.predicate not in _QUALIFYING

    @property
    def classes(self) -> str:
        flags = [str(flag.name).lower() for flag in self.field.display]
        traits = {"single": not self.field.repeatable, "mandatory": self.field.mandatory}
        return " ".join([self.field.widget, *flags, *(name for name, holds in traits.items() if holds)])


@dataclass(slots=True)
class Row:
    """One value."""

    slot: Slot
    holder: str
    field: Field
    label: str
    """What a screen reader calls its box."""
    name: Name
    options: list[tuple[str, str]] = attribute(default_factory=list)
    boxes: list[Box] = attribute(default_factory=list)
    folded: list[Box] = attribute(default_factory=list)
    folded_adders: list[Adder] = attribute(default_factory=list)
    cleanup_url: str = ""
    """Its entry in the clean-up queue, if it has one."""
    lines: list[Box] = attribute(default_factory=list)
    """A subdivided heading's main term and its subdivisions."""
    is_bare: bool = False
    """Whether its More would show only what is in view already."""

    @property
    def key(self) -> str:
        return self.slot.key

    @property
    def is_statement(self) -> bool:
        return self.field.widget is Widget.STATEMENT and self.slot.control is not Control.CHOOSER

    @property
    def is_paragraph(self) -> bool:
        # A one-line box would drop the line ends.
        text = self.name.text
        return self.field.widget is Widget.PARAGRAPH or "\n" in text or len(text) > _LONGEST_LINE

    @property
    def takes_language(self) -> bool:
        return bool(self.name.language) or not (self.slot.datatype or self.field.datatype)

    @property
    def is_legacy(self) -> bool:
        return self.slot.datatype == LEGACY

    @property
    def hides_legacy(self) -> bool:
        """Whether something behind its More needs cleaning up."""
        return _holds_legacy(self.folded)

    @property
    def odd_datatype(self) -> str:
        datatype = self.slot.datatype
        return "" if datatype.startswith(self.field.datatype or " ") else compact(datatype).rpartition(":")[2]

    @property
    def is_link(self) -> bool:
        return bool(self.slot.id) and not self.slot.id.startswith(("#", "_:"))

    @property
    def is_term(self) -> bool:
        return self.name.url.startswith(_path("vocab:index"))

    @property
    def term_finder(self) -> str:
        return _path("vocab:term-by-iri")

    @property
    def is_new_record(self) -> bool:
        return bool(record_id_in(self.slot.id)) and not self.name.url

    @property
    def direction(self) -> str:
        # An empty box must follow whatever is typed into it.
        return "rtl" if self.name.direction == "rtl" else "auto"

    @property
    def stamp(self) -> str:
        return self.name.text.partition("T")[0] if self.slot.datatype else self.name.text

    @property
    def placeholder(self) -> str:
        if self.slot.control is Control.CHOOSER:
            return (
                "How is it related? Such as “translation of”"
                if self.field.constraint
                else "Property name or IRI"
            )
        return "https://" if self.field.sources in {(), ("iri",)} else "Type to search"

    @property
    def subdivide_url(self) -> str:
        is_plain = self.slot.control in {Control.LOOKUP, Control.PART, Control.TEXT} and not self.lines
        query = {"field": self.field.id, "holder": self.holder, "key": self.key}
        is_offered = is_plain and "subdivisions" in self.field.sources
        return f"{_path('lookups:subdivide')}?{urlencode(query)}" if is_offered else ""

    @property
    def subdivision_adders(self) -> list[tuple[str, str]]:
        path = _path("lookups:add-subdivision")
        return [
            (kind.label, f"{path}?{urlencode({'holder': self.key, 'kind': kind.among})}")
            for kind in SUBDIVISIONS.values()
        ]

    @property
    def suggest_url(self) -> str:
        query = {"field": self.field.id, "holder": self.holder, "predicate": self.slot.predicate}
        return f"{_path('editor:suggest')}?{urlencode(query)}"


class RowMaker:
    def __init__(
        self,
        names: Names,
        settled: Collection[str] = (),
        queued: Mapping[tuple[str, Literal], str] | None = None,
    ) -> None:
        """Links to the `settled` IRIs join records that are being made together, and cannot be changed.

        `queued` gives the address in the clean-up queue of a property's legacy literal.
        """
        self._names, self._settled, self._queued = names, settled, queued or {}

    def boxes(self, groups: list[Group], holder: str, label: str = "") -> list[Box]:
        shortcuts = [group.field for group in groups if group.field.widget is Widget.SHORTCUT]
        boxes = []
        for group in groups:
            field = group.field
            if field.widget is Widget.SHORTCUT:
                continue
            own = [each for each in shortcuts if each.predicate == field.predicate and not field.match]
            box = Box(box_id(holder, field), field, [], [], self._term_url(field))
            box.adders = [Adder(each, holder, box.id) for each in (field, *own) if _can_add(each)]
            inherited = label if Display.BARE in field.display and field.widget is not Widget.SELECT else ""
            box.rows = [
                self.row(entry, holder, self.label(entry, own) or inherited) for entry in group.entries
            ]
            boxes.append(box)
        return boxes

    def row(self, entry: Entry, holder: str, label: str = "") -> Row:
        if lines := subdividing.laid_flat(entry):
            return self._heading(entry, lines, holder, label)
        if entry.predicate == subdividing.LINE:
            return self._line(entry, holder)
        row = self._row(entry, holder, label, self._control(entry))
        is_term = entry.predicate == subdividing.TERM
        row.is_bare = is_term and subdividing.is_bare(entry.value)
        groups = [group for group in entry.groups if _is_wanted(group)]
        boxes = self.boxes(groups, row.key, "" if is_term else row.label)
        if is_term or (row.is_link and not row.is_new_record):
            row.folded = [box for box in boxes if box.rows or box.field.widget is Widget.STATEMENT]
        else:
            _lay_out(boxes, row)
        return row

    def _heading(self, entry: Entry, lines: list[Group], holder: str, label: str) -> Row:
        row = self._row(entry, holder, label, Control.PART)
        row.lines = self.boxes(lines, row.key)
        for group in entry.groups:
            is_source = group.field.predicate == BIB.hasSource and _is_wanted(group)
            if is_source or (group.entries and group.field.predicate != MADS.componentList):
                (row.boxes if is_source else row.folded).extend(self.boxes([group], row.key, row.label))
        return row

    def _line(self, entry: Entry, holder: str) -> Row:
        row = self._row(entry, holder, "", Control.PART)
        row.boxes = self.boxes(entry.groups, row.key)
        [kind] = row.boxes[0].rows
        kinds = dict(subdividing.kinds_for(entry))
        kind.options = [*kinds.items(), *(each for each in kind.options if each[0] not in kinds)]
        kind.label = f"Kind of {row.label.lower()}"
        return row

    def _row(self, entry: Entry, holder: str, label: str, control: Control) -> Row:
        value, name = entry.value, self._names.of(entry.value)
        if entry.predicate == subdividing.TERM and isinstance(value, Node):
            # Only a part with an id is kept when its box is untouched.
            value.id = value.id or (blank_id() if value.statements else "")
            name = name if value.id else replace(name, text="")
        literal = value if isinstance(value, Literal) else Literal("")
        slot = Slot(
            key=new_key(),
            control=control,
            field=entry.field.id,
            predicate=entry.predicate,
            position=-1 if entry.position is None else entry.position,
            id=value.id if isinstance(value, Node) else "",
            shown=name.text
            if control is Control.LOOKUP
            else literal.text
            if control is Control.FIXED
            else "",
            language=literal.language,
            datatype=literal.datatype,
            described=_described(entry) if control in _PICKED else Described.NOWHERE,
        )
        label = label or (
            entry_label(entry, self._names.vocabulary) if entry.predicate else entry.field.label
        )
        row = Row(slot, holder, entry.field, label, name)
        row.cleanup_url = self._queued.get((entry.predicate, literal), "")
        if control is Control.SELECT:
            choices = {iri: term.label for iri, term in entry.field.choices(self._names.vocabulary).items()}
            row.options = list((choices | ({slot.id: name.text} if slot.id else {})).items())
        return row

    def label(self, entry: Entry, shortcuts: list[Field]) -> str:
        """A value that a shortcut could have made goes by the shortcut's name: Subtitle, Translator."""
        return next(
            (each.label for each in shortcuts if says(entry.value, each.default, self._names.vocabulary)), ""
        )

    def _term_url(self, field: Field) -> str:
        return Name.of_term(field.predicate, self._names.vocabulary).url

    def _control(self, entry: Entry) -> Control:
        value, widget = entry.value, entry.field.widget
        if widget in {Widget.HIDDEN, Widget.STAMP}:
            return Control.FIXED
        if isinstance(value, Literal):
            if entry.position is not None and not value.text.strip():
                return Control.FIXED  # An empty box would drop it.
            is_blank = not value.text and not (widget is Widget.STATEMENT and entry.predicate)
            return _BLANK_CONTROLS.get(widget, Control.TEXT) if is_blank else Control.TEXT
        if value.id in self._settled and not entry.groups:
            return Control.FIXED
        if not self._is_picked(value, entry):
            return Control.PART if entry.groups else Control.REFERENCE
        return Control.SELECT if widget is Widget.SELECT else Control.LOOKUP

    def _is_picked(self, node: Node, entry: Entry) -> bool:
        """Whether this is a link that a box can stand for, whatever the record goes on to say of it."""
        if entry.predicate == subdividing.TERM:
            return True
        if node.is_part or node.id == SUBJECT:
            return not (node.id or node.statements or entry.groups)
        if not node.statements:
            return not entry.groups
        is_new_record = record_id_in(node.id) and node.id not in self._names.local
        is_listed = entry.field is LISTED
        return entry.field.widget in _BLANK_CONTROLS and not (is_new_record or is_listed)


def _described(entry: Entry) -> Described:
    if entry.groups:
        return Described.HERE
    return (
        Described.ELSEWHERE if isinstance(entry.value, Node) and entry.value.statements else Described.NOWHERE
    )


def _holds_legacy(boxes: list[Box]) -> bool:
    return any(row.is_legacy or _holds_legacy(row.boxes + row.folded) for box in boxes for row in box.rows)


def _is_wanted(group: Group) -> bool:
    return bool(group.entries) or Display.IMPORTED not in group.field.display


def _can_add(field: Field) -> bool:
    return field.widget not in {Widget.HIDDEN, Widget.STAMP} and Display.QUIET not in field.display


def _lay_out(boxes: list[Box], row: Row) -> None:
    for box in boxes:
        _place(box, row)
    if not any(box.says_something for box in row.boxes):
        filled = [box for box in row.folded if box.says_something]
        unfolded = [box for box in filled if Display.UNREAD not in box.field.display] or filled
        row.folded = [box for box in row.folded if box not in unfolded]
        row.boxes += unfolded
    row.boxes.sort(key=lambda box: not box.rows)


def _place(box: Box, row: Row) -> None:
    """What is filled in, or usually wanted, stays in view. The rest goes behind More."""
    display = box.field.display
    offered = Display.OFFER in display and box.field.widget is not Widget.STATEMENT
    if not (box.rows or box.adders or Display.QUIET in display):
        return
    if box.is_folded or not (box.rows or offered or Display.QUIET in display):
        row.folded.append(box)
        return
    row.boxes.append(box)
    seldom = [
        each for each in box.adders if each.field is not box.field and Display.OFFER not in each.field.display
    ]
    row.folded_adders += seldom
    box.adders = [each for each in box.adders if each not in seldom]
