"""Dates: cataloguers' in the Extended Date/Time Format, and the system's own."""

import re
from datetime import datetime

from vocab.namespaces import XSD

from .graph import Literal

_PLAIN_POINT = r"[0-9]{4}(?:-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|1[0-9]|2[0-8]))?)?[~?%]?"
_PLAIN = re.compile(rf"{_PLAIN_POINT}(?:/\.\.)?|[0-9]{{2}}[0-9X]X")
_POINT = re.compile(r"(?P<year>-?[0-9]{4})(?P<rest>(?:-[0-9]{2}){0,2})(?P<mark>[~?%]?)")
_MARKS = {"": "{}", "~": "c. {}", "?": "{}?", "%": "c. {}?"}
_LONGEST = 200


def timestamp(utc: datetime) -> Literal:
    return Literal(utc.strftime("%Y-%m-%dT%H:%M:%SZ"), datatype=XSD.dateTime)


def is_edtf(text: str) -> bool:
    if _PLAIN.fullmatch(text):
        return True
    # Building its grammar takes a noticeable moment, which most saves need not spend.
    from edtf import EDTFParseException, parse_edtf  # noqa: PLC0415

    try:
        return len(text) < _LONGEST and bool(parse_edtf(text))
    except (AttributeError, EDTFParseException, TypeError, ValueError):
        # The library's own code fails on some intervals that it half parses, such as ``../188X``.
        return False


def readable(edtf: str, *, year_only: bool = False) -> str:
    """``0750~`` as “c. 750”. Forms with no customary reading stay as they are."""
    return "–".join(_readable_point(each, year_only) for each in edtf.split("/"))


def _readable_point(text: str, year_only: bool) -> str:
    if not (point := _POINT.fullmatch(text)):
        return "" if text == ".." else text
    year, rest = int(point["year"]), "" if year_only else point["rest"]
    # EDTF has a year 0, which is 1 BC.
    return _MARKS[point["mark"]].format(f"{year}{rest}" if year > 0 else f"{1 - year}{rest} BC")
