"""008/06-14 (type of date, Date 1 and Date 2), to and from the Extended Date/Time Format."""

import re

from .field_layout import DERIVED

_YEAR = re.compile(r"\d[\du]{3}")
_EDTF_YEAR = re.compile(r"[\[{]?([\dX]{4})")
_RANGE_TYPES = "cdikmqu"
_MASK = DERIVED * 4
_BEFORE_THE_COMMON_ERA, _UNKNOWN = "b        ", "nuuuuuuuu"


def read(coded: str) -> tuple[str, str]:
    """Return the EDTF date, or "" if there is none, and the nine characters with that date masked."""
    kind, first, second = coded[0], coded[1:5], coded[5:9]
    if not _YEAR.fullmatch(first):
        return "", coded
    start = first.replace("u", "X")
    if kind not in _RANGE_TYPES or not (_YEAR.fullmatch(second) or second == "uuuu"):
        return start, (DERIVED if kind == "s" else kind) + _MASK + second
    end = ".." if second == "9999" else second.replace("u", "X")
    return (f"{start}~/{end}~" if kind == "q" and end != ".." else f"{start}/{end}"), kind + _MASK * 2


def write(edtf: str, kept: str, *, is_serial: bool, copyright_year: str) -> str:
    """Return 008/06-14 for an EDTF date. `kept` is those positions in the stored layout, or ""."""
    start, is_range, end = edtf.partition("/")
    first, second = _to_marc_year(start), "9999" if end in ("..", "") else _to_marc_year(end)
    if not (first or is_range):
        if kept and DERIVED not in kept:
            return kept
        return _BEFORE_THE_COMMON_ERA if edtf.startswith("-") else _UNKNOWN
    first, kind = first or "uuuu", kept[:1].replace(DERIVED, "s")
    if is_range:
        if not kind or kind not in _RANGE_TYPES or (kind in "cd" and (kind == "c") != (second == "9999")):
            kind = ("c" if second == "9999" else "d") if is_serial else "q" if "~" in edtf else "m"
        return kind + first + (second or "uuuu")
    if kind and DERIVED not in kept[5:]:
        return kind + first + kept[5:]
    if is_serial:
        return f"u{first}uuuu"
    return f"t{first}{copyright_year}" if copyright_year else f"s{first}    "


def _to_marc_year(edtf: str) -> str:
    return match[1].replace("X", "u") if (match := _EDTF_YEAR.match(edtf)) else ""
