"""Validating and displaying Extended Date/Time Format (EDTF) dates, and building timestamps."""

import re
from datetime import datetime

from vocab.namespaces import XSD

from .graph import Literal

_COMMON_POINT = r"[0-9]{4}(?:-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|1[0-9]|2[0-8]))?)?[~?%]?"
_COMMON_EDTF = re.compile(rf"{_COMMON_POINT}(?:/\.\.)?|[0-9]{{2}}[0-9X]X")
_POINT = re.compile(r"(?P<year>-?[0-9]{4})(?P<rest>(?:-[0-9]{2}){0,2})(?P<mark>[~?%]?)")
_QUALIFIER_FORMATS = {"": "{}", "~": "c. {}", "?": "{}?", "%": "c. {}?"}
_MAX_LENGTH = 200


def build_timestamp(utc: datetime) -> Literal:
    """Return a UTC time as an xsd:dateTime literal."""
    return Literal(utc.strftime("%Y-%m-%dT%H:%M:%SZ"), datatype=XSD.dateTime)


def is_edtf(text: str) -> bool:
    if _COMMON_EDTF.fullmatch(text):
        return True
    # Building its grammar takes a noticeable moment, which most saves need not spend.
    from edtf import EDTFParseException, parse_edtf  # noqa: PLC0415

    try:
        return len(text) < _MAX_LENGTH and bool(parse_edtf(text))
    except (AttributeError, EDTFParseException, TypeError, ValueError):
        # The library's own code fails on some intervals that it half parses, such as ``../188X``.
        return False


def format_edtf(edtf: str, *, year_only: bool = False) -> str:
    """Format an EDTF date for display: ``0750~`` as “c. 750”. Forms with no customary wording are kept."""
    return "–".join(_format_point(each, year_only) for each in edtf.split("/"))


def _format_point(text: str, year_only: bool) -> str:
    if not (point := _POINT.fullmatch(text)):
        return "" if text == ".." else text
    year, rest = int(point["year"]), "" if year_only else point["rest"]
    # EDTF has a year 0, which is 1 BC.
    return _QUALIFIER_FORMATS[point["mark"]].format(f"{year}{rest}" if year > 0 else f"{1 - year}{rest} BC")
