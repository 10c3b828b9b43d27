"""A fast path for MARCXML, which benchmarks/fast_paths.py measures against the parser.

Regular expressions read the plain form that nearly every system writes. They match only well-formed XML, and
a record with anything else in it is left to the parser in `marcxml`.
"""

import re
from functools import lru_cache

from catalog.crosswalks.marc.record import ControlField, DataField, Field, MarcRecord

from .repair import LEADER_TAGS

_SPACE = r"[ \t\n]"
_NAME = r"[A-Za-z][\w.:-]*+"
_ATTRIBUTE = re.compile(rf'{_SPACE}++({_NAME})="([^"<&\t\n]*+)"', re.ASCII)
_ATTRIBUTES = re.compile(rf"(?:{_ATTRIBUTE.pattern})*+{_SPACE}*+", re.ASCII)
_START = re.compile(r"<((?:[A-Za-z]\w*:)?)record([^>]*)>", re.ASCII)
_ALL_BUT_CONTROLS = b"\t\n" + bytes(range(0x20, 0x100))
_OTHER_REFERENCE = re.compile(r"&(?!(?:lt|gt|quot|apos|amp);)")
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'", "&amp;": "&"}


def scan_record(text: str) -> MarcRecord | None:
    """Return the record in this XML, or None if it needs the parser."""
    if not (start := _START.match(text)) or _parse_attributes(start[2]) is None or not _is_plain(text):
        return None
    element, subfield = _compile_patterns(start[1])
    leader, fields, place = "", list[Field](), start.end()
    while found := element.match(text, place):
        place = found.end()
        attributes, content, name, control_attributes, data = found.groups()
        if (labels := _parse_tag_and_indicators(control_attributes if name else attributes)) is None:
            return None
        if not name:
            subfields = subfield.findall(content)
            if "&" in content:
                subfields = [(code, _resolve_entities(each)) for code, each in subfields]
            fields.append(DataField(labels[0], labels[1], subfields))
        elif name == "leader" or labels[0] in LEADER_TAGS:
            leader = leader or _resolve_entities(data)
        else:
            fields.append(ControlField(labels[0], _resolve_entities(data)))
    is_whole = text[place:].strip(" \t\n") == f"</{start[1]}record>"
    return MarcRecord(leader, fields) if is_whole and fields else None


def _is_plain(text: str) -> bool:
    """Return whether the text has no forbidden characters, and no references but XML's five entities."""
    return not (
        text.encode(errors="replace").translate(None, _ALL_BUT_CONTROLS)
        or "\ufffe" in text
        or "\uffff" in text
        or ("]" in text and "]]>" in text)
        or ("&" in text and _OTHER_REFERENCE.search(text))
    )


@lru_cache(maxsize=8)
def _compile_patterns(prefix: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Return the patterns for a whole field, and for the code and text of a subfield."""
    subfield = rf'<{prefix}subfield code="[a-zA-Z0-9]">[^<]*+</{prefix}subfield>{_SPACE}*+'
    data = rf"<{prefix}datafield([^>]*+)>{_SPACE}*+((?:{subfield})++)</{prefix}datafield>"
    control = rf"<{prefix}(?P<name>leader|controlfield)([^>]*+)>([^<]*+)</{prefix}(?P=name)>"
    return re.compile(rf"{_SPACE}*+(?:{data}|{control})"), re.compile(r' code="(.)">([^<]*+)')


@lru_cache(maxsize=2048)
def _parse_tag_and_indicators(attributes: str) -> tuple[str, str] | None:
    if (given := _parse_attributes(attributes)) is None:
        return None
    indicators = "".join(given.get(each, "").strip()[:1] or " " for each in ("ind1", "ind2"))
    return given.get("tag", "").strip(), indicators


@lru_cache(maxsize=64)
def _parse_attributes(text: str) -> dict[str, str] | None:
    """Return the attributes by name, or None if any is repeated or is not in the plain form."""
    pairs = _ATTRIBUTE.findall(text)
    return dict(pairs) if _ATTRIBUTES.fullmatch(text) and len(dict(pairs)) == len(pairs) else None


def _resolve_entities(text: str) -> str:
    if "&" in text:
        for reference, character in _ENTITIES.items():
            text = text.replace(reference, character)
    return text
