"""A file's content as blocks, so that no more of it is in memory than a reader wants."""

import io
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, chain, pairwise

from catalog.description.files.archives import BLOCK
from catalog.description.files.decoder import (
    GZIP,
    MAX_BYTES,
    MAX_RATIO,
    BombError,
    TooLargeError,
    TooManyLayersError,
    UnreadableError,
)

_GZIP_HEADER = 16 + zlib.MAX_WBITS


@dataclass(frozen=True, slots=True)
class Span:
    """Where something lies within all of the input, which runs from 0 to 1."""

    start: float = 0
    end: float = 1

    def at(self, fraction: float) -> float:
        return self.start + (self.end - self.start) * min(1, fraction)

    def divided(self, sizes: Iterable[int]) -> list["Span"]:
        ends = list(accumulate(sizes, initial=0))
        total = ends[-1] or 1
        return [Span(self.at(start / total), self.at(end / total)) for start, end in pairwise(ends)]


WHOLE = Span()


@dataclass(slots=True)
class File:
    """A file's content, out of any archive and uncompressed. It can be read once, and before the next."""

    name: str
    head: bytes
    """Enough to recognise it by."""
    rest: Iterable[bytes] = ()
    span: Span = WHOLE
    fraction_read: Callable[[], float] = lambda: 1
    """Of the bytes as they are stored, since a gzipped file does not tell its length."""
    _given: int = 0

    def blocks(self) -> Iterator[bytes]:
        for block in chain([self.head], self.rest):
            self._given += len(block)
            yield block

    def beginning(self, size: int) -> bytes:
        """More than `size` bytes, if there are more."""
        return _gathered(self.blocks(), size + 1)

    def whole(self) -> bytes:
        if len(data := self.beginning(MAX_BYTES)) > MAX_BYTES:
            raise TooLargeError(MAX_BYTES)
        return data

    def share_at(self, offset: int) -> float:
        return self.span.at(self.fraction_read() * min(1, offset / (self._given or 1)))


@dataclass(slots=True)
class Allowance:
    """How many more bytes a file may unpack to. Its layers and members all draw on the one."""

    left: int

    def drawn(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        for block in blocks:
            self.left -= len(block)
            if self.left < 0:
                raise BombError
            yield block


def opened(name: str, stored: Iterable[bytes], size: int, span: Span, allowance: Allowance) -> File:
    """`size` is that of the `stored` blocks together, or 0 if it is not known."""
    read = 0

    def counted() -> Iterator[bytes]:
        nonlocal read
        for block in stored:
            read += len(block)
            if not size:
                allowance.left += len(block) * MAX_RATIO
            yield block

    rest = counted()
    head = next(rest, b"")
    # A download is sometimes compressed again by the server.
    for _ in range(2):
        if head.startswith(GZIP):
            rest = allowance.drawn(_gunzipped(chain([head], rest)))
            head = _gathered(rest, BLOCK)
    if head.startswith(GZIP):
        raise TooManyLayersError
    return File(name, head, rest, span, lambda: read / size if size else 0)


def _gathered(blocks: Iterator[bytes], size: int) -> bytes:
    # Unlike a bytearray, it gives up its bytes without copying them.
    data = io.BytesIO()
    while data.tell() < size and (block := next(blocks, None)) is not None:
        data.write(block)
    return data.getvalue()


def _gunzipped(blocks: Iterable[bytes]) -> Iterator[bytes]:
    inflater = zlib.decompressobj(_GZIP_HEADER)
    try:
        for block in blocks:
            # Gzipped files may be joined, or padded with zeros.
            data = block
            while data := data.lstrip(b"\0") if inflater.eof else data:
                inflater = zlib.decompressobj(_GZIP_HEADER) if inflater.eof else inflater
                yield inflater.decompress(data, BLOCK)
                data = inflater.unused_data if inflater.eof else inflater.unconsumed_tail
        yield inflater.flush()
    except zlib.error as error:
        raise UnreadableError(f"its gzip compression is damaged ({error})") from None
    if not inflater.eof:
        raise UnreadableError("its gzip compression is damaged (it breaks off before its end)")
