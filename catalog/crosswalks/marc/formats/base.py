"""The interface of a MARC file format, and splitting a stream into records without parsing them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from catalog.crosswalks.marc.record import DataField, MarcRecord
from catalog.description.envelope import Envelope

from .encodings import normalise_unicode_stream
from .repair import repair_record

MAX_RECORD_BYTES = 16 * 1024 * 1024
MAX_SUBFIELDS = 50_000
"""The limit for one record, which is more than binary MARC has room for."""

_MAX_BOUNDARY_BYTES = 1024


class BrokenRecordError(ValueError):
    """One record cannot be read. The message says why."""


class DeletedRecordError(ValueError):
    """An OAI-PMH response has a deletion notice in place of a record."""


@dataclass(frozen=True, slots=True)
class MarcFormat:
    """A MARC file format: how to detect, split, parse and serialise it.

    Functions that take a list of notices append to it whatever they had to repair, assume or leave out.
    """

    suffix: str
    name: str
    media_type: str
    recognises: Callable[[bytes], bool]
    split: Callable[[Iterable[bytes]], Iterator[bytes]]
    parse: Callable[[bytes, list[str]], MarcRecord]
    serialise: Callable[[MarcRecord, list[str]], bytes]
    framing: Envelope

    def pieces(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        """Yield each record's bytes. They are parsed separately, so a broken one affects no other."""
        return self.split(normalise_unicode_stream(blocks))

    def read(self, piece: bytes, notices: list[str]) -> MarcRecord:
        """Parse and repair one record. Raise `BrokenRecordError` if it is unreadable or too large."""
        if len(piece) > MAX_RECORD_BYTES:
            raise BrokenRecordError(f"it is larger than {MAX_RECORD_BYTES // 2**20} MB")
        record = self.parse(piece, notices)
        if len(piece) > MAX_SUBFIELDS and _count_subfields(record) > MAX_SUBFIELDS:
            raise BrokenRecordError(f"it has more than {MAX_SUBFIELDS:,} subfields")
        record = repair_record(record, notices)
        if not record.fields:
            raise BrokenRecordError("it has no MARC fields")
        return record

    def write(self, record: MarcRecord, notices: list[str]) -> bytes:
        """Repair one record and serialise it in UTF-8, to go within the `framing`."""
        return self.serialise(repair_record(record, notices), notices)


def _count_subfields(record: MarcRecord) -> int:
    return sum(len(field.subfields) if isinstance(field, DataField) else 1 for field in record.fields)


def split_stream(blocks: Iterable[bytes], places: Callable[[bytes], Iterable[int]]) -> Iterator[bytes]:
    """Yield the stream in pieces, split at the offsets that `places` finds in any stretch of it.

    An oversized piece is truncated, but is still long enough to be rejected as too large.
    """
    buffer, searched, is_oversized = b"", 0, False
    for block in chain(filter(None, blocks), [b""]):
        buffer, start = buffer + block, 0
        # A long piece would otherwise be searched from its start again for every block.
        if block and len(buffer) < min(2 * searched, MAX_RECORD_BYTES):
            continue
        for place in places(buffer):
            if place > start:
                if not is_oversized:
                    yield buffer[start:place]
                start, is_oversized = place, False
        buffer = buffer[start:]
        if len(buffer) > MAX_RECORD_BYTES and not is_oversized:
            yield buffer
            is_oversized = True
        buffer = buffer[-_MAX_BOUNDARY_BYTES:] if is_oversized else buffer
        searched = len(buffer)
    if buffer and not is_oversized:
        yield buffer
