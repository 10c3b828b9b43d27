"""Repairs malformed MARC records. The same rules apply to every format, in reading and in writing."""

import re
import string
import unicodedata

from catalog.crosswalks.marc.record import ControlField, DataField, Field, MarcRecord
from catalog.description.text import clean_text

from .marc8 import UNKNOWN

LEADER_TAGS = frozenset({"LDR", "000"})

_BOOK_LEADER = "00000nam a2200000   4500"
_FOREIGN_FIELD = "886"
_STAND_INS_FOR_BLANK = "#^\\\N{NO-BREAK SPACE}"
_TO_BLANKS = str.maketrans(dict.fromkeys(_STAND_INS_FOR_BLANK, " "))
# Text formats lose the trailing blanks of these fixed fields.
_MIN_LENGTHS = {"006": 18, "007": 0, "008": 40}
_LCCN_TAG = "010"
# MARC-8 has these double marks in halves. Converters differ on whether to join them.
_JOIN_HALF_MARKS = str.maketrans({"\ufe20": "\u0361", "\ufe21": "", "\ufe22": "\u0360", "\ufe23": ""})
_INDICATORS = frozenset(string.digits + string.ascii_lowercase + " ")
_INDICATOR_PAIRS = frozenset(first + second for first in _INDICATORS for second in _INDICATORS)
_DATA_TAGS = frozenset(f"{number:03}" for number in range(10, 1000))
_NEEDS_REPAIR = re.compile(f"[{UNKNOWN}{''.join(map(chr, _JOIN_HALF_MARKS))}]")
_CODES = frozenset(string.digits + string.ascii_letters + string.punctuation) - {"@", "|"}
_LINE_BREAK = re.compile(r"(?<! ) *+[\t\n\x85\u2028\u2029]\s*")
_NOT_A_CODE = re.compile(r"[^A-Za-z0-9 ]")
_LEADER_WITHOUT_LENGTH = re.compile(r"[a-z]{2}.{3}22")


def is_control_tag(tag: str) -> bool:
    return tag.startswith("00") and tag != "000"


def parse_delimited_field(tag: str, text: str, delimiter: str) -> Field:
    """Parse a field as binary MARC and MarcEdit have it: two indicators, then delimited subfields."""
    if is_control_tag(tag):
        return ControlField(tag, text)
    indicators, *parts = text.split(delimiter)
    subfields = [(part[:1], part[1:]) for part in parts]
    if len(indicators) != 2:
        if not parts and len(indicators) <= 3:
            return ControlField(tag, text)
        if indicators[2:].strip(f" {_STAND_INS_FOR_BLANK}"):
            start = 2 if re.match(r"[\d #\\]{2}", indicators) else 0
            return DataField(tag, indicators[:start].ljust(2), [("", indicators[start:]), *subfields])
    return DataField(tag, indicators[:2].ljust(2), subfields)


def repair_record(record: MarcRecord, notices: list[str]) -> MarcRecord:
    """Return a well-formed version of the record, adding notices of what was repaired.

    The leader's lengths are set to zeros, since they depend on the format and the encoding.
    """
    found: list[str] = []
    leader = _repair_leader(record.leader, found)
    fields = [
        field
        for each in record.fields
        if (field := each if _is_valid_data_field(each) else _repair_field(each, found))
    ]
    notices.extend(dict.fromkeys(found))
    return MarcRecord(leader, fields)


def _repair_leader(given: str, notices: list[str]) -> str:
    leader = given if len(given) == len(_BOOK_LEADER) else given.strip()
    if _LEADER_WITHOUT_LENGTH.match(leader):
        leader = _BOOK_LEADER[:5] + leader
    if not leader.strip():
        notices.append("it has no leader, and was taken for a book")
        return _BOOK_LEADER
    if len(leader) not in {len(_BOOK_LEADER), len(_BOOK_LEADER) - 1}:
        notices.append(f"its leader has {len(given)} characters, not 24; check the type of record")
    codes = _NOT_A_CODE.sub(" ", leader).ljust(len(_BOOK_LEADER))
    status, record_type, rest = codes[5].lower(), codes[6].lower(), codes[7:9].lower()
    if not record_type.isalpha():
        notices.append("its leader gives no type of record, so it was taken for text")
        record_type = "a"
    return f"00000{status}{record_type}{rest}a2200000{codes[17:20]}4500"


def _is_valid_data_field(field: Field) -> bool:
    """Return whether this is a data field that needs no repair. Nearly all are, and need not be rebuilt."""
    if not (
        isinstance(field, DataField) and field.tag in _DATA_TAGS and field.indicators in _INDICATOR_PAIRS
    ):
        return False
    for code, text in field.subfields:
        if not (code in _CODES and text and text[-1] != " " and text.isprintable()):
            return False
        if not text.isascii() and (_NEEDS_REPAIR.search(text) or not unicodedata.is_normalized("NFC", text)):
            return False
    return bool(field.subfields)


def _repair_field(field: Field, notices: list[str]) -> Field | None:
    """Return the field repaired, or None if it is empty. One with an invalid tag becomes an 886."""
    tag = field.tag
    if not (len(tag) == 3 and tag.isascii() and tag.isalnum() and tag not in LEADER_TAGS):
        notices.append(f"“{tag}” is not a tag; its field is kept in an {_FOREIGN_FIELD}")
        content = [("b", field.data)] if isinstance(field, ControlField) else field.subfields
        return _repair_field(DataField(_FOREIGN_FIELD, "2 ", [("a", tag), *content]), notices)
    if is_control_tag(tag):
        data = field.data if isinstance(field, ControlField) else " ".join(t for _, t in field.subfields)
        data = _repair_text(data, tag, notices).rstrip()
        if tag in _MIN_LENGTHS:
            data = data.translate(_TO_BLANKS).rstrip().ljust(_MIN_LENGTHS[tag])
        return ControlField(tag, data) if data.strip() else None
    if isinstance(field, ControlField):
        field = DataField(tag, "  ", [("a", field.data)])
    subfields = []
    for code, given in field.subfields:
        whole = _repair_text(given, tag, notices)
        if text := whole.rstrip():
            text = whole if tag == _LCCN_TAG else text
            subfields.append(
                (code, text) if code in _CODES else _repair_subfield_code(code, text, tag, notices)
            )
    return DataField(tag, _repair_indicators(field, notices), subfields) if subfields else None


def _repair_indicators(field: DataField, notices: list[str]) -> str:
    if field.indicators in _INDICATOR_PAIRS:
        return field.indicators
    given = field.indicators.translate(_TO_BLANKS).ljust(2)
    valid = "".join(each if each in _INDICATORS else " " for each in given.lower()[:2])
    if valid != given:
        notices.append(f"{field.tag}: the indicators “{given}” are not valid, and became “{valid}”")
    return valid


def _repair_subfield_code(code: str, text: str, tag: str, notices: list[str]) -> tuple[str, str]:
    if (bare := unicodedata.normalize("NFD", code.strip())[:1]) in _CODES:
        subfield = bare, text
    elif code in {" ", UNKNOWN} and re.match(r"[a-z0-9]" if code == UNKNOWN else r"[a-z0-9] ", text):
        subfield = text[0], text[1:].lstrip() or text
    else:
        subfield = "a", _repair_text(code + text, tag, notices).lstrip()
    if subfield[0] != code.strip():
        notices.append(
            f"{tag}: “{code}” is not a subfield code, so “{subfield[1][:40]}” is in ${subfield[0]}"
        )
    return subfield


def _repair_text(text: str, tag: str, notices: list[str]) -> str:
    if text.isascii() and text.isprintable():
        return text
    if UNKNOWN in text:
        notices.append(f"{tag}: characters that could not be read are shown as {UNKNOWN}")
    text = clean_text(text.translate(_JOIN_HALF_MARKS) if _NEEDS_REPAIR.search(text) else text)
    return text if text.isprintable() else _LINE_BREAK.sub(" ", text.strip("\n"))
