"""MARC-in-JSON: one record, an array of records, or a sequence of them."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from catalog.crosswalks.marc.record import ControlField, DataField, Field, MarcRecord
from catalog.description.envelope import Envelope

from .base import BrokenRecordError, MarcFormat, split_stream
from .encodings import decode_record, resolve_marc8_escapes

_OTHER_MEMBER = rb'"[^"]*"\s*:\s*(?:"[^"]*"|[\w.+-]+|\{[^{}]*\}|\[[^][{}]*\])\s*,\s*'
_KEY = re.compile(rb'"(?:leader|fields)"\s*:')
# Counting brackets would let one that is missing swallow the rest of the file.
_START = re.compile(rb"\{\s*(?:%b){0,20}?%b" % (_OTHER_MEMBER, _KEY.pattern))
_DECODER = json.JSONDecoder(strict=False)


def recognises(head: bytes) -> bool:
    return head.lstrip().startswith((b"{", b"[")) and b'"fields"' in head and bool(_START.search(head))


def split(blocks: Iterable[bytes]) -> Iterator[bytes]:
    return filter(
        _KEY.search, split_stream(blocks, lambda data: (start.start() for start in _START.finditer(data)))
    )


def parse(piece: bytes, notices: list[str]) -> MarcRecord:
    text = decode_record(piece, notices, may_be_marc_8=False).lstrip()
    try:
        found, end = _DECODER.raw_decode(text)
    except json.JSONDecodeError as error:
        near = " ".join(text[max(0, error.pos - 40) : error.pos + 20].split())
        raise BrokenRecordError(f"it is not valid JSON: {error.msg}, near “{near}”") from None
    except (RecursionError, ValueError):
        raise BrokenRecordError("it is nested too deeply, or has an endless number") from None
    if _KEY.search(text[end:].encode()):
        notices.append("what follows it looks like a record, but could not be read")
    try:
        fields = [_parse_field(tag, value) for each in found["fields"] for tag, value in each.items()]
        return MarcRecord(_parse_text(found.get("leader")), fields)
    except (AttributeError, KeyError, TypeError):
        raise BrokenRecordError("its “fields” are not laid out as MARC-in-JSON has them") from None


def _parse_field(tag: str, value: Any) -> Field:
    if not isinstance(value, dict):
        return ControlField(tag.strip(), _parse_text(value))
    indicators = "".join(_parse_text(value.get(each)).strip()[:1] or " " for each in ("ind1", "ind2"))
    subfields = [(code, _parse_text(text)) for each in value["subfields"] for code, text in each.items()]
    return DataField(tag.strip(), indicators, subfields)


def _parse_text(value: object) -> str:
    if isinstance(value, dict | list):
        raise TypeError
    return "" if value is None else resolve_marc8_escapes(str(value))


def serialise(record: MarcRecord, notices: list[str]) -> bytes:
    fields = [{field.tag: _serialise_field(field)} for field in record.fields]
    return json.dumps({"leader": record.leader, "fields": fields}, ensure_ascii=False).encode()


def _serialise_field(field: Field) -> object:
    if isinstance(field, ControlField):
        return field.data
    subfields = [{code: text} for code, text in field.subfields]
    return {"ind1": field.indicators[0], "ind2": field.indicators[1], "subfields": subfields}


_FRAMING = Envelope(b"[\n", b",\n", b"\n]\n")
FORMAT = MarcFormat("json", "MARC-in-JSON", "application/json", recognises, split, parse, serialise, _FRAMING)
