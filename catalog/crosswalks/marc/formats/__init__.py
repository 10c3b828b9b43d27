"""The formats in which MARC records travel. To add one, add a module and list its `FORMAT` here."""

from . import iso2709, marcjson, marcxml, mrk
from .base import BrokenRecordError, MarcFormat, NoRecordError
from .encodings import narrowed

__all__ = ["FORMATS", "BrokenRecordError", "MarcFormat", "NoRecordError", "format_of"]

FORMATS = {each.suffix: each for each in (marcxml.FORMAT, iso2709.FORMAT, mrk.FORMAT, marcjson.FORMAT)}
"""By suffix, the default first."""


def format_of(head: bytes) -> MarcFormat | None:
    """The format of a file that begins so, if it is MARC."""
    head = b"".join(narrowed([head]))
    return next((each for each in FORMATS.values() if each.recognises(head)), None)
