"""Binary MARC (ISO 2709). Terminators are trusted over lengths, which editing and re-encoding corrupt."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

from catalog.crosswalks.marc.record import MarcRecord
from catalog.description.envelope import Envelope

from .base import BrokenRecordError, MarcFormat, split_stream
from .encodings import decode_record, resolve_marc8_escapes
from .iso2709_limits import (
    DIRECTORY_ENTRY_LENGTH,
    LEADER_LENGTH,
    MAX_FIELD_LENGTH,
    MAX_RECORD_LENGTH,
    encode_field,
    fit_record,
    record_length,
)
from .repair import parse_delimited_field

_END_OF_FIELD = b"\x1e"
_END_OF_RECORD = re.compile(b"\x1d")
_END_OF_DIRECTORY = re.compile(rb"\d{9}\x1e")
_START_OF_RECORD = re.compile(rb"\d{5}[a-z]{2}[ -~]{3}22\d{5}[ -~]{3}45[ -~]{2}(?=\d{12})")
# Line ends, block padding, DOS's end of file, and the byte-order marks of files that were joined.
_PADDING = b"\r\n\t\x00\x1a\x1d\xef\xbb\xbf"


def recognises(head: bytes) -> bool:
    return _END_OF_FIELD in head and bool(_END_OF_DIRECTORY.search(head))


def split(blocks: Iterable[bytes]) -> Iterator[bytes]:
    for piece in split_stream(blocks, lambda data: (end.end() for end in _END_OF_RECORD.finditer(data))):
        if piece.startswith(b"%05d" % len(piece)):
            yield piece
            continue
        # A record that was cut short runs into the next.
        starts = [0, *(start.start() for start in _START_OF_RECORD.finditer(piece)), len(piece)]
        parts = (piece[start:end].lstrip(_PADDING) for start, end in pairwise(starts))
        yield from (part for part in parts if part.strip(_PADDING + b" "))


def parse(piece: bytes, notices: list[str]) -> MarcRecord:
    head, found, body = piece.partition(_END_OF_FIELD)
    heading = head.decode("latin-1").replace("\r", "").replace("\n", "")
    leader, directory = heading[:LEADER_LENGTH], heading[LEADER_LENGTH:]
    if not found or not directory:
        raise BrokenRecordError(f"it has no directory of fields; it begins {heading[:LEADER_LENGTH]!r}")
    if len(directory) % DIRECTORY_ENTRY_LENGTH:
        raise BrokenRecordError(f"its leader or directory is damaged; it begins {leader!r}")
    entries = [
        directory[start : start + DIRECTORY_ENTRY_LENGTH]
        for start in range(0, len(directory), DIRECTORY_ENTRY_LENGTH)
    ]
    data = _END_OF_FIELD.join(_extract_fields(entries, body))
    texts = resolve_marc8_escapes(decode_record(data, notices), leader).split("\x1e")
    if len(texts) != len(entries):
        raise BrokenRecordError("its fields cannot be told apart")
    return MarcRecord(
        leader, [parse_delimited_field(e[:3], text, "\x1f") for e, text in zip(entries, texts, strict=True)]
    )


def _extract_fields(entries: list[str], body: bytes) -> list[bytes]:
    """Return each field's bytes in directory order, which need not be the order in which they are stored."""
    *contents, rest = body.split(_END_OF_FIELD)
    if rest.endswith(b"\x1d") and len(contents) == len(entries) - 1 and rest.strip(_PADDING):
        contents.append(rest[:-1])
    starts = [entry[7:] for entry in entries]
    if len(contents) == len(entries) and starts == sorted(starts):
        return contents
    by_offset = dict(zip(accumulate((len(each) + 1 for each in contents), initial=0), contents, strict=False))
    placed = [by_offset[int(start)] for start in starts if start.isdecimal() and int(start) in by_offset]
    if len(placed) == len(set(starts)) == len(entries):
        return placed
    if len(contents) == len(entries):
        return contents
    number = contents[0].decode("latin-1").strip() if contents and entries[0].startswith("001") else ""
    which = f" (001 {number})" if number else ""
    raise BrokenRecordError(f"its directory lists {len(entries)} fields, but it has {len(contents)}{which}")


def serialise(record: MarcRecord, notices: list[str]) -> bytes:
    contents = list(map(encode_field, record.fields))
    if record_length(contents) > MAX_RECORD_LENGTH or any(len(each) > MAX_FIELD_LENGTH for each in contents):
        record = fit_record(record, notices)
        contents = list(map(encode_field, record.fields))
    starts = accumulate(map(len, contents), initial=0)
    directory = "".join(
        f"{field.tag}{len(content):04}{start:05}"
        for field, content, start in zip(record.fields, contents, starts, strict=False)
    )
    base = LEADER_LENGTH + len(directory) + 1
    leader = f"{record_length(contents):05}{record.leader[5:12]}{base:05}{record.leader[17:]}"
    return b"".join([f"{leader}{directory}\x1e".encode(), *contents, b"\x1d"])


FORMAT = MarcFormat("mrc", "binary MARC", "application/marc", recognises, split, parse, serialise, Envelope())
