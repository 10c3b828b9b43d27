"""The MARC file formats. To add one, add a module and list its `FORMAT` here."""

from . import iso2709, marcjson, marcxml, mrk
from .base import BrokenRecordError, MarcFormat, NoRecordError
from .encodings import narrowed

__all__ = ["FORMATS", "BrokenRecordError", "MarcFormat", "NoRecordError", "format_of"]

FORMATS = {each.suffix: each for each in (marcxml.FORMAT, iso2709.FORMAT, mrk.FORMAT, marcjson.FORMAT)}
"""The formats by file suffix, the default first."""


def format_of(head: bytes) -> MarcFormat | None:
    """Return the MARC format of a file that begins with these bytes, or None."""
    head = b"".join(narrowed([head]))
    return next((each for each in FORMATS.values() if each.recognises(head)), None)
