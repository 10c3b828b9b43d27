"""The controls of a form, as the templates read them."""

from __future__ import annotations

from dataclasses import dataclass
from dataclasses import field as attribute
from functools import cache, lru_cache
from typing import NamedTuple
from urllib.parse import urlencode

from django.urls import reverse

from catalog.description.kinds import record_id_in
from catalog.description.legacy import LEGACY
from catalog.description.normalisers import SCAFFOLDING
from catalog.display.names import Name
from catalog.profiles.fields import Display, Field, Widget
from vocab.namespaces import BIB, compact

from .hidden_inputs import Control, Slot, box_id
from .subject_headings import SUBDIVISIONS

_path = cache(reverse)  # A large form asks thousands of times.
_LONGEST_LINE = 64
_QUALIFYING = SCAFFOLDING | {BIB.hasSource}
_PLAIN = frozenset({Control.LOOKUP, Control.PART, Control.TEXT})


@dataclass(frozen=True, slots=True)
class Adder:
    """A button that adds a value to a list."""

    field: Field
    holder: str
    box_id: str
    term: str = ""
    """The role, scheme or purpose to start with, if not the field's own."""

    @property
    def url(self) -> str:
        term = f"&{urlencode({'term': self.term})}" if self.term else ""
        return f"{_address('editor:add-value', field=self.field.id)}&holder={self.holder}{term}"

    @property
    def swap(self) -> str:
        return "afterbegin" if Display.FIRST in self.field.display else "beforeend"


class Frame(NamedTuple):
    """All that is shown around a field's values, whatever holds them."""

    field: Field
    addable: tuple[Field, ...]
    """The field and its shortcuts, as far as they have Add buttons here."""
    term_url: str = ""
    """Where its property is explained."""
    derived: str = ""

    def __hash__(self) -> int:
        # A whole Field is slow to hash, and its id nearly always tells it from the others.
        return hash(self.field.id)

    @property
    def classes(self) -> str:
        flags = [str(flag.name).lower() for flag in self.field.display]
        traits = {"single": not self.field.repeatable, "mandatory": self.field.mandatory}
        return " ".join([self.field.widget, *flags, *(name for name, holds in traits.items() if holds)])


@dataclass(slots=True, eq=False)
class Box:
    """A field, with its values."""

    frame: Frame
    holder: str
    rows: list[Row] = attribute(default_factory=list)

    @property
    def field(self) -> Field:
        return self.frame.field

    @property
    def id(self) -> str:
        return box_id(self.holder, self.field)

    @property
    def adders(self) -> list[Adder]:
        return [Adder(each, self.holder, self.id) for each in self.frame.addable]

    @property
    def is_folded(self) -> bool:
        return Display.FOLDED in self.field.display

    @property
    def says_something(self) -> bool:
        """Whether it has a value that does more than qualify its part."""
        is_filled = any(row.slot.id or row.boxes or row.name.text.strip() for row in self.rows)
        return is_filled and self.field.predicate not in _QUALIFYING


@dataclass(slots=True)
class Row:
    """One value."""

    slot: Slot
    holder: str
    field: Field
    label: str
    """What a screen reader calls its box."""
    name: Name
    options: tuple[tuple[str, str], ...] = ()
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
        if "subdivisions" not in self.field.sources or self.lines or self.slot.control not in _PLAIN:
            return ""
        return f"{_address('lookups:subdivide', field=self.field.id)}&holder={self.holder}&key={self.key}"

    @property
    def subdivision_adders(self) -> list[tuple[str, str]]:
        return [
            (kind.label, f"{_address('lookups:add-subdivision', kind=kind.among)}&holder={self.key}")
            for kind in SUBDIVISIONS.values()
        ]

    @property
    def suggest_url(self) -> str:
        address = _address("editor:suggest", field=self.field.id, predicate=self.slot.predicate)
        return f"{address}&holder={self.holder}"


@lru_cache(maxsize=2048)
def _address(route: str, **query: str) -> str:
    """Keys differ in every form and need no quoting, so they are added afterwards."""
    return f"{_path(route)}?{urlencode(query)}"


def _holds_legacy(boxes: list[Box]) -> bool:
    return any(row.is_legacy or _holds_legacy(row.boxes + row.folded) for box in boxes for row in box.rows)
