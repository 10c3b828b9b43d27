"""Simple Dublin Core, derived from an Instance's MARC record so that the two formats agree."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from string import ascii_lowercase

from catalog.crosswalks.marc.record import DataField, MarcRecord


@dataclass(frozen=True, slots=True)
class ElementRule:
    """The MARC fields and subfields that supply one Dublin Core element."""

    element: str
    tags: str
    codes: str
    joiner: str | None = " "
    """The text between subfields. With None, each subfield is a separate value."""
    second_indicators: str = ""
    """The second indicators that the rule applies to. If empty, it applies to all."""
    prefix: str = ""


_NAME = "abcdq"
_RULES = (
    ElementRule("title", "245", "abfgknps"),
    ElementRule("title", "130 240 246", "abnp"),
    ElementRule("creator", "100 110 111", _NAME),
    ElementRule("contributor", "700 710 711 720", _NAME),
    ElementRule("subject", "600 610 611 630 650 651", ascii_lowercase.replace("e", "")),
    ElementRule("subject", "050 082 653", "a", None),
    ElementRule("description", "250 500 502 504 505 511 520", "abgrt"),
    ElementRule("publisher", "260", "b", None),
    ElementRule("publisher", "264", "b", None, " 1"),
    ElementRule("date", "260", "c", None),
    ElementRule("date", "264", "c", None, " 01"),
    ElementRule("type", "655", "a"),
    ElementRule("format", "300", "abce"),
    ElementRule("format", "856", "q"),
    ElementRule("identifier", "020", "a", prefix="urn:isbn:"),
    ElementRule("identifier", "022", "a", prefix="urn:issn:"),
    ElementRule("identifier", "024", "a"),
    ElementRule("identifier", "856", "u", None, " 018"),
    ElementRule("source", "534 786", "at"),
    ElementRule("language", "041", "ad", None),
    ElementRule("relation", "440 490 830", "av"),
    ElementRule("relation", "760 762 765 767 770 772 773 774 775 776 777 780 785 787", "ast"),
    ElementRule("coverage", "522 662 752", "abcd", " -- "),
    ElementRule("rights", "506 540", "afu"),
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
_TRAILING_PUNCTUATION = re.compile(r"(?:\s+[/:;=+]|,|(?<=[0-9]{4})\.)\s*$")


def extract_elements(marc: MarcRecord, url: str) -> list[tuple[str, str]]:
    """Return the distinct (element, text) pairs for a MARC record, starting with its URL."""
    fields = [(_effective_tag(field), field) for field in marc.fields if isinstance(field, DataField)]
    found = [("identifier", url), ("type", _TYPES.get(marc.leader[6:7], ""))]
    for rule in _RULES:
        for tag, field in fields:
            if tag in rule.tags.split():
                found += _apply_rule(rule, field)
    fixed = marc.control("008")
    if (language := fixed[35:38]).isalpha():
        found.append(("language", language))
    if (year := fixed[7:11]).isdigit() and all(element != "date" for element, _ in found):
        found.append(("date", year))
    return [(element, text) for element, text in dict.fromkeys(found) if text]


def _effective_tag(field: DataField) -> str:
    """Return a field's tag or, for an 880 in another script, the tag that it is linked to."""
    return field.first("6")[:3] if field.tag == "880" else field.tag


def _apply_rule(rule: ElementRule, field: DataField) -> Iterator[tuple[str, str]]:
    if rule.second_indicators and field.indicators[1:] not in rule.second_indicators:
        return
    # An added entry with a title names another work, not a contributor to this one.
    element = "relation" if rule.element == "contributor" and field.first("t") else rule.element
    codes = rule.codes + "tnp" if element != rule.element else rule.codes
    texts = [
        f"-- {text}" if element == "subject" and code in _SUBDIVISIONS else text
        for code, text in field.subfields
        if code in codes
    ]
    for text in texts if rule.joiner is None else [rule.joiner.join(texts)]:
        if value := _TRAILING_PUNCTUATION.sub("", text).strip():
            yield element, rule.prefix + value.split()[0] if rule.prefix else value
