"""What each format provides, and cutting a stream into records without parsing them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from catalog.crosswalks.marc.record import DataField, MarcRecord
from catalog.description.envelope import Framing

from .encodings import narrowed
from .repair import mended

LONGEST_PIECE = 16 * 1024 * 1024
MOST_SUBFIELDS = 50_000
"""More than binary MARC has room for."""

_LONGEST_BOUNDARY = 1024


class BrokenRecordError(ValueError):
    """One record cannot be read. The message says why."""


class NoRecordError(ValueError):
    """An envelope says, in place of a record, that it has been deleted."""


@dataclass(frozen=True, slots=True)
class MarcFormat:
    """The functions that take a list add to it what they had to mend, assume or leave out."""

    suffix: str
    name: str
    media_type: str
    recognises: Callable[[bytes], bool]
    split: Callable[[Iterable[bytes]], Iterator[bytes]]
    parse: Callable[[bytes, list[str]], MarcRecord]
    serialise: Callable[[MarcRecord, list[str]], bytes]
    framing: Framing

    def pieces(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        """Each record's bytes. They are parsed apart, so that a broken one costs only itself."""
        return self.split(narrowed(blocks))

    def read(self, piece: bytes, notices: list[str]) -> MarcRecord:
        if len(piece) > LONGEST_PIECE:
            raise BrokenRecordError(f"it is larger than {LONGEST_PIECE // 2**20} MB")
        record = self.parse(piece, notices)
        if len(piece) > MOST_SUBFIELDS and _subfields_in(record) > MOST_SUBFIELDS:
            raise BrokenRecordError(f"it has more than {MOST_SUBFIELDS:,} subfields")
        record = mended(record, notices)
        if not record.fields:
            raise BrokenRecordError("it has no MARC fields")
        return record

    def write(self, record: MarcRecord, notices: list[str]) -> bytes:
        """One valid record, in UTF-8, to go within the `framing`."""
        return self.serialise(mended(record, notices), notices)


def _subfields_in(record: MarcRecord) -> int:
    return sum(len(field.subfields) if isinstance(field, DataField) else 1 for field in record.fields)


def cut(blocks: Iterable[bytes], places: Callable[[bytes], Iterable[int]]) -> Iterator[bytes]:
    """The stream in pieces, cut at the offsets that `places` finds in any stretch of it.

    Of a piece that is too long, only enough is given to show that it is.
    """
    held, searched, is_excess = b"", 0, False
    for block in chain(filter(None, blocks), [b""]):
        held, start = held + block, 0
        # A long piece would otherwise be searched from its start again for every block.
        if block and len(held) < min(2 * searched, LONGEST_PIECE):
            continue
        for place in places(held):
            if place > start:
                if not is_excess:
                    yield held[start:place]
                start, is_excess = place, False
        held = held[start:]
        if len(held) > LONGEST_PIECE and not is_excess:
            yield held
            is_excess = True
        held = held[-_LONGEST_BOUNDARY:] if is_excess else held
        searched = len(held)
    if held and not is_excess:
        yield held
