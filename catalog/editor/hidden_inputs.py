"""The hidden inputs that describe a form's records and values to the server.

Each value has a random key and one hidden input, named after the key of whatever holds it. A browser
sends inputs in page order, so moving or removing a value needs no request and no renumbering.
"""

import random
import re
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Self

import msgspec
from django.core.exceptions import BadRequest

from catalog.description import Kind
from catalog.description.kinds import RECORD_ID_PATTERN
from catalog.profiles.fields import Field

_KEY = re.compile(r"[0-9a-z]{1,20}")


class ControlType(StrEnum):
    """The kind of control that shows a value."""

    TEXT = auto()
    SELECT = auto()
    LOOKUP = auto()
    PART = auto()
    REFERENCE = auto()
    """Refers to a node whose statements are shown elsewhere in the form."""
    FIXED = auto()
    CHOOSER = auto()
    """Asks which property a new statement has."""


class DescribedAt(StrEnum):
    """Where the form holds what the record says of a link, such as a heading's label."""

    NOWHERE = ""
    HERE = auto()
    ELSEWHERE = auto()


class JsonInput:
    """A mixin for objects that travel as JSON in a hidden input."""

    __slots__ = ()

    def pack(self) -> str:
        return msgspec.json.encode(self).decode()

    @classmethod
    def unpack(cls, text: str) -> Self:
        try:
            return msgspec.json.decode(text, type=cls)
        except (RecursionError, ValueError):
            raise BadRequest("The form is damaged.") from None


class ValueSlot(msgspec.Struct, JsonInput, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """The hidden input of one value: its key, control, field and stored state."""

    key: str
    control: ControlType
    field: str
    predicate: str = ""
    position: int = -1
    id: str = ""
    shown: str = ""
    """A link's label, for detecting that its input is untouched; or a fixed literal's text."""
    language: str = ""
    datatype: str = ""
    described: DescribedAt = DescribedAt.NOWHERE

    def __post_init__(self) -> None:
        validate_key(self.key)


@dataclass(frozen=True, slots=True)
class RecordHeader(JsonInput):
    """The hidden input of one record: which it is, and the revision that it started from."""

    id: str
    kind: Kind
    revision: int = 0
    """The revision that the form was opened on; 0 for a new record."""
    copy_of: str = ""
    copied_revision: int = 0

    def __post_init__(self) -> None:
        if not re.fullmatch(RECORD_ID_PATTERN, self.id):
            raise ValueError(self.id)

    @property
    def key(self) -> str:
        return f"r{self.id}"


def new_key() -> str:
    """Return a random key for a value. It need only be unique within its form."""
    return f"k{random.getrandbits(48):012x}"


def validate_key(text: str) -> str:
    """Return the text if it is a well-formed key, or else raise BadRequest."""
    if not _KEY.fullmatch(text):
        raise BadRequest("The form is damaged.")
    return text


def box_id(holder_key: str, field: Field) -> str:
    """Return the id of the element that holds a field's values."""
    return f"{holder_key}-{field.name}"
