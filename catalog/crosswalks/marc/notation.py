"""A field as one line of text that a cataloguer can read and edit: ``245 10 $a Walden``."""

import re

from .record import ControlField, DataField, Field

Subfield = tuple[str, str]
"""A subfield's code and text."""

_DATA_FIELD = re.compile(r"(...) (..) \$(.+)", re.DOTALL)
_CONTROL_FIELD = re.compile(r"(00\w|[A-Z][A-Z\d]{2}) (.+)", re.DOTALL)
_FIXED_FIELD_TAGS = frozenset({"LDR", "006", "007", "008"})
_DOLLAR = "{dollar}"


def format_field(field: Field) -> str:
    """Return the field as a line, with ``#`` for a blank indicator or position."""
    if isinstance(field, ControlField):
        return f"{field.tag} {field.data.replace(' ', '#') if field.tag in _FIXED_FIELD_TAGS else field.data}"
    subfields = ""
    for code, text in field.subfields:
        subfields += f" ${code} {text.replace('$', _DOLLAR)}".rstrip() if text else f" ${code}"
    return f"{field.tag} {field.indicators.replace(' ', '#')}{subfields or ' '}"


def parse_field(line: str) -> Field | None:
    """Parse a line written by `format_field`. Return None if it is not a field."""
    if not line.startswith("00") and (match := _DATA_FIELD.fullmatch(line)):
        pieces = filter(None, match[3].split(" $"))
        subfields = [(piece[0], piece[1:].removeprefix(" ").replace(_DOLLAR, "$")) for piece in pieces]
        return DataField(match[1], match[2].replace("#", " "), subfields)
    if match := _CONTROL_FIELD.fullmatch(line):
        return ControlField(
            match[1], match[2].replace("#", " ") if match[1] in _FIXED_FIELD_TAGS else match[2]
        )
    return None
