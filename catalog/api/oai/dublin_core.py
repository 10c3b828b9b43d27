"""Simple Dublin Core, read off an Instance's MARC record so that the two formats agree."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from string import ascii_lowercase

from catalog.crosswalks.marc.record import DataField, MarcRecord


@dataclass(frozen=True, slots=True)
class Rule:
    element: str
    tags: str
    codes: str
    joiner: str | None = " "
    """None makes a value of each subfield."""
    second_indicators: str = ""
    """Those that the field must have, if any."""
    prefix: str = ""


_NAME = "abcdq"
_RULES = (
    Rule("title", "245", "abfgknps"),
    Rule("title", "130 240 246", "abnp"),
    Rule("creator", "100 110 111", _NAME),
    Rule("contributor", "700 710 711 720", _NAME),
    Rule("subject", "600 610 611 630 650 651", ascii_lowercase.replace("e", "")),
    Rule("subject", "050 082 653", "a", None),
    Rule("description", "250 500 502 504 505 511 520", "abgrt"),
    Rule("publisher", "260", "b", None),
    Rule("publisher", "264", "b", None, " 1"),
    Rule("date", "260", "c", None),
    Rule("date", "264", "c", None, " 01"),
    Rule("type", "655", "a"),
    Rule("format", "300", "abce"),
    Rule("format", "856", "q"),
    Rule("identifier", "020", "a", prefix="urn:isbn:"),
    Rule("identifier", "022", "a", prefix="urn:issn:"),
    Rule("identifier", "024", "a"),
    Rule("identifier", "856", "u", None, " 018"),
    Rule("source", "534 786", "at"),
    Rule("language", "041", "ad", None),
    Rule("relation", "440 490 830", "av"),
    Rule("relation", "760 762 765 767 770 772 773 774 775 776 777 780 785 787", "ast"),
    Rule("coverage", "522 662 752", "abcd", " -- "),
    Rule("rights", "506 540", "afu"),
)
# DCMI types, by the leader's type of record.
_TYPES = {
    **dict.fromkeys("acdt", "Text"),
    **dict.fromkeys("efk", "StillImage"),
    **dict.fromkeys("ij", "Sound"),
    **dict.fromkeys("op", "Collection"),
    "g": "MovingImage",
    "m": "Software",
    "r": "PhysicalObject",
}
_SUBDIVISIONS = "vxyz"
_DANGLING = re.compile(r"(?:\s+[/:;=+]|,|(?<=[0-9]{4})\.)\s*$")


def elements(marc: MarcRecord, url: str) -> list[tuple[str, str]]:
    """Pairs of element and text, each once."""
    fields = [(_tag(field), field) for field in marc.fields if isinstance(field, DataField)]
    found = [("identifier", url), ("type", _TYPES.get(marc.leader[6:7], ""))]
    for rule in _RULES:
        for tag, field in fields:
            if tag in rule.tags.split():
                found += _values(rule, field)
    fixed = marc.control("008")
    if (language := fixed[35:38]).isalpha():
        found.append(("language", language))
    if (year := fixed[7:11]).isdigit() and all(element != "date" for element, _ in found):
        found.append(("date", year))
    return [(element, text) for element, text in dict.fromkeys(found) if text]


def _tag(field: DataField) -> str:
    """A field in another script counts as the one that it stands beside."""
    return field.first("6")[:3] if field.tag == "880" else field.tag


def _values(rule: Rule, field: DataField) -> Iterator[tuple[str, str]]:
    if rule.second_indicators and field.indicators[1:] not in rule.second_indicators:
        return
    # An added entry with a title names another work, not somebody who had a hand in this one.
    element = "relation" if rule.element == "contributor" and field.first("t") else rule.element
    codes = rule.codes + "tnp" if element != rule.element else rule.codes
    texts = [
        f"-- {text}" if element == "subject" and code in _SUBDIVISIONS else text
        for code, text in field.subfields
        if code in codes
    ]
    for text in texts if rule.joiner is None else [rule.joiner.join(texts)]:
        if value := _DANGLING.sub("", text).strip():
            yield element, rule.prefix + value.split()[0] if rule.prefix else value
