"""The MARC file formats. To add one, add a module and list its `FORMAT` here."""

from . import iso2709, marcjson, marcxml, mrk
from .base import BrokenRecordError, DeletedRecordError, MarcFormat
from .encodings import normalise_unicode_stream

__all__ = ["FORMATS", "BrokenRecordError", "DeletedRecordError", "MarcFormat", "detect_format"]

FORMATS = {each.suffix: each for each in (marcxml.FORMAT, iso2709.FORMAT, mrk.FORMAT, marcjson.FORMAT)}
"""The formats by file suffix, the default first."""


def detect_format(head: bytes) -> MarcFormat | None:
    """Return the MARC format of a file that begins with these bytes, or None."""
    head = b"".join(normalise_unicode_stream([head]))
    return next((each for each in FORMATS.values() if each.recognises(head)), None)
