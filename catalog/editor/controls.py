"""The controls of a form, as the templates read them."""

from __future__ import annotations

from dataclasses import dataclass
from dataclasses import field as attribute
from functools import cache, lru_cache
from typing import NamedTuple
from urllib.parse import urlencode

from django.urls import reverse

from catalog.description.kinds import parse_record_id
from catalog.description.legacy import LEGACY_DATATYPE
from catalog.description.normalisers import QUALIFYING_PROPERTIES
from catalog.display.names import DisplayName
from catalog.profiles.fields import Display, Field, Widget
from vocab.namespaces import BIB, compact

from .hidden_inputs import ControlType, ValueSlot, box_id
from .subject_headings import SUBDIVISIONS

_path = cache(reverse)  # A large form calls it thousands of times.
_MAX_LINE_LENGTH = 64
_QUALIFIERS = QUALIFYING_PROPERTIES | {BIB.hasSource}
_SUBDIVIDABLE = frozenset({ControlType.LOOKUP, ControlType.PART, ControlType.TEXT})


@dataclass(frozen=True, slots=True)
class AddButton:
    """A button that adds a value to a list."""

    field: Field
    holder: str
    box_id: str
    term: str = ""
    """The role, scheme or purpose to start with, if not the field's own."""

    @property
    def url(self) -> str:
        term = f"&{urlencode({'term': self.term})}" if self.term else ""
        return f"{_url('editor:add-value', field=self.field.id)}&holder={self.holder}{term}"

    @property
    def swap(self) -> str:
        return "afterbegin" if Display.FIRST in self.field.display else "beforeend"


class FieldFrame(NamedTuple):
    """What is shown around a field's values. It is the same in every record, so its HTML is cached."""

    field: Field
    addable: tuple[Field, ...]
    """Those of the field and its shortcuts that have an Add button here."""
    term_url: str = ""
    """The URL of the page that explains the field's property."""
    derived: str = ""

    def __hash__(self) -> int:
        # A whole Field is slow to hash, and its id nearly always distinguishes it.
        return hash(self.field.id)

    @property
    def classes(self) -> str:
        flags = [str(flag.name).lower() for flag in self.field.display]
        traits = {"single": not self.field.repeatable, "mandatory": self.field.mandatory}
        return " ".join([self.field.widget, *flags, *(name for name, holds in traits.items() if holds)])


@dataclass(slots=True, eq=False)
class FieldBox:
    """A field of one record or part, with a row for each value."""

    frame: FieldFrame
    holder: str
    rows: list[ValueRow] = attribute(default_factory=list)

    @property
    def field(self) -> Field:
        return self.frame.field

    @property
    def id(self) -> str:
        return box_id(self.holder, self.field)

    @property
    def add_buttons(self) -> list[AddButton]:
        return [AddButton(each, self.holder, self.id) for each in self.frame.addable]

    @property
    def is_folded(self) -> bool:
        return Display.FOLDED in self.field.display

    @property
    def has_content(self) -> bool:
        """Whether it has a value that does more than qualify its part."""
        is_filled = any(row.slot.id or row.boxes or row.name.text.strip() for row in self.rows)
        return is_filled and self.field.predicate not in _QUALIFIERS


@dataclass(slots=True)
class ValueRow:
    """The control for one value, with the fields within it if it is a part."""

    slot: ValueSlot
    holder: str
    field: Field
    label: str
    """What a screen reader calls its box."""
    name: DisplayName
    options: tuple[tuple[str, str], ...] = ()
    boxes: list[FieldBox] = attribute(default_factory=list)
    folded: list[FieldBox] = attribute(default_factory=list)
    folded_add_buttons: list[AddButton] = attribute(default_factory=list)
    cleanup_url: str = ""
    """The URL of its entry in the clean-up queue, if it has one."""
    lines: list[FieldBox] = attribute(default_factory=list)
    """A subdivided heading's main term and its subdivisions."""
    is_bare: bool = False
    """Whether its More section would show only what is in view already."""

    @property
    def key(self) -> str:
        return self.slot.key

    @property
    def is_statement(self) -> bool:
        return self.field.widget is Widget.STATEMENT and self.slot.control is not ControlType.CHOOSER

    @property
    def is_paragraph(self) -> bool:
        # A one-line box would drop the line ends.
        text = self.name.text
        return self.field.widget is Widget.PARAGRAPH or "\n" in text or len(text) > _MAX_LINE_LENGTH

    @property
    def takes_language(self) -> bool:
        return bool(self.name.language) or not (self.slot.datatype or self.field.datatype)

    @property
    def is_legacy(self) -> bool:
        return self.slot.datatype == LEGACY_DATATYPE

    @property
    def hides_legacy(self) -> bool:
        """Whether its More section contains legacy text."""
        return _has_legacy(self.folded)

    @property
    def other_datatype(self) -> str:
        """The short name of its datatype, unless that is the field's own."""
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
        return bool(parse_record_id(self.slot.id)) and not self.name.url

    @property
    def direction(self) -> str:
        # An empty box must follow whatever is typed into it.
        return "rtl" if self.name.direction == "rtl" else "auto"

    @property
    def stamp(self) -> str:
        """The text of a value that the system sets, with a timestamp cut to its date."""
        return self.name.text.partition("T")[0] if self.slot.datatype else self.name.text

    @property
    def placeholder(self) -> str:
        if self.slot.control is ControlType.CHOOSER:
            return (
                "How is it related? Such as “translation of”"
                if self.field.constraint
                else "Property name or IRI"
            )
        return "https://" if self.field.sources in {(), ("iri",)} else "Type to search"

    @property
    def subdivide_url(self) -> str:
        if "subdivisions" not in self.field.sources or self.lines or self.slot.control not in _SUBDIVIDABLE:
            return ""
        return f"{_url('lookups:subdivide', field=self.field.id)}&holder={self.holder}&key={self.key}"

    @property
    def subdivision_buttons(self) -> list[tuple[str, str]]:
        return [
            (kind.label, f"{_url('lookups:add-subdivision', kind=kind.mads_class)}&holder={self.key}")
            for kind in SUBDIVISIONS.values()
        ]

    @property
    def suggest_url(self) -> str:
        address = _url("editor:suggest", field=self.field.id, predicate=self.slot.predicate)
        return f"{address}&holder={self.holder}"


@lru_cache(maxsize=2048)
def _url(route: str, **query: str) -> str:
    """Return a cached URL. Keys differ in every form and need no quoting, so callers append them."""
    return f"{_path(route)}?{urlencode(query)}"


def _has_legacy(boxes: list[FieldBox]) -> bool:
    return any(row.is_legacy or _has_legacy(row.boxes + row.folded) for box in boxes for row in box.rows)
