"""Parsing free-text dates from catalog records into the Extended Date/Time Format (EDTF)."""

import re
from datetime import date

_YEAR = r"([12][0-9]{3})"
_YEAR_RULES = (
    (_YEAR, r"\1"),
    (rf"{_YEAR} ?\?", r"\1?"),
    (rf"(?:ca\.?|circa|approximately|about) ?{_YEAR}", r"\1~"),
    (r"([12][0-9]{2})(?:[-ux]|0'?s)", r"\1X"),
    (r"([12][0-9])(?:--|uu|xx)", r"\1XX"),
    (rf"{_YEAR} ?[-–/] ?(?:9999)?", r"\1/.."),
    (rf"{_YEAR} ?[-–/] ?(?:uuuu|xxxx)", r"\1/"),
    (rf"{_YEAR} ?[-–/] ?{_YEAR}", r"\1/\2"),
    (rf"between {_YEAR} and {_YEAR}", r"[\1..\2]"),
    (rf"{_YEAR} or {_YEAR}", r"[\1,\2]"),
    (rf"not before {_YEAR}", r"[\1..]"),
    (rf"not after {_YEAR}", r"[..\1]"),
)
# Spelled out, because `strptime` would follow the server's locale.
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_DAY, _MONTH = r"(?P<day>[0-9]{1,2})", r"(?P<month>[a-z]{3,9})\.?"
_CALENDAR_PATTERNS = (
    rf"{_MONTH}(?: {_DAY})?,? (?P<year>{_YEAR})",
    rf"{_DAY} {_MONTH},? (?P<year>{_YEAR})",
    rf"(?P<year>{_YEAR}) {_MONTH}(?: {_DAY})?",
    rf"(?P<year>{_YEAR})-?(?P<month>[01][0-9])-?(?P<day>[0-3][0-9])",
)


def parse_date(text: str) -> str:
    """Return the date in EDTF, or an empty string if it is unrecognised or ambiguous.

    “c1987” is not parsed, because it dates a copyright and not the resource.
    """
    bare = " ".join(text.lower().replace("[", "").replace("]", "").split()).rstrip(".,")
    for pattern, edtf in _YEAR_RULES:
        if match := re.fullmatch(pattern, bare):
            return match.expand(edtf) if list(match.groups()) == sorted(match.groups()) else ""
    return next(
        (_format_calendar_date(match) for each in _CALENDAR_PATTERNS if (match := re.fullmatch(each, bare))),
        "",
    )


def _format_calendar_date(match: re.Match[str]) -> str:
    named = (number for number, name in enumerate(_MONTHS, 1) if name.startswith(match["month"]))
    try:
        day = date(int(match["year"]), next(named, 0) or int(match["month"]), int(match["day"] or 1))
    except ValueError:
        return ""
    return day.isoformat() if match["day"] else f"{day:%Y-%m}"
