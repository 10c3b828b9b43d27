"""Streaming of a file's content in blocks, with decompression and a limit on its expansion."""

import io
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, chain, pairwise

from catalog.description.files.archives import BLOCK_SIZE
from catalog.description.files.decoder import (
    GZIP_SIGNATURE,
    MAX_BYTES,
    MAX_RATIO,
    DecompressionBombError,
    TooLargeError,
    TooManyLayersError,
    UnreadableError,
)

_GZIP_HEADER = 16 + zlib.MAX_WBITS


@dataclass(frozen=True, slots=True)
class Span:
    """A range within the whole input, which runs from 0 to 1. It is used to report progress."""

    start: float = 0
    end: float = 1

    def at(self, fraction: float) -> float:
        """Return the point that lies `fraction` of the way through this span."""
        return self.start + (self.end - self.start) * min(1, fraction)

    def divided(self, sizes: Iterable[int]) -> list["Span"]:
        """Split this span into consecutive spans, in proportion to `sizes`."""
        ends = list(accumulate(sizes, initial=0))
        total = ends[-1] or 1
        return [Span(self.at(start / total), self.at(end / total)) for start, end in pairwise(ends)]


WHOLE = Span()


@dataclass(slots=True)
class InputFile:
    """A file's content, extracted and decompressed. It can be read once, and only before the next file."""

    name: str
    head: bytes
    """The first block, which is enough to detect the format."""
    rest: Iterable[bytes] = ()
    span: Span = WHOLE
    fraction_read: Callable[[], float] = lambda: 1
    """Returns how much of the stored bytes has been read, since gzip does not give the full length."""
    _bytes_yielded: int = 0

    def blocks(self) -> Iterator[bytes]:
        for block in chain([self.head], self.rest):
            self._bytes_yielded += len(block)
            yield block

    def beginning(self, size: int) -> bytes:
        """Read and return more than `size` bytes, or the whole file if it has no more."""
        return _read_at_least(self.blocks(), size + 1)

    def whole(self) -> bytes:
        """Read and return all the content, or raise TooLargeError."""
        if len(data := self.beginning(MAX_BYTES)) > MAX_BYTES:
            raise TooLargeError(MAX_BYTES)
        return data

    def share_at(self, offset: int) -> float:
        """Return the fraction of all the input that has been read at this offset in the file."""
        return self.span.at(self.fraction_read() * min(1, offset / (self._bytes_yielded or 1)))


@dataclass(slots=True)
class DecompressionBudget:
    """How many more bytes a file may decompress to. All its layers and members share one budget."""

    left: int

    def drawn(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        """Yield the blocks, charging each to the budget, and raise BombError once it is exceeded."""
        for block in blocks:
            self.left -= len(block)
            if self.left < 0:
                raise DecompressionBombError
            yield block


def open_stream(
    name: str, stored: Iterable[bytes], size: int, span: Span, allowance: DecompressionBudget
) -> InputFile:
    """Wrap stored blocks as a file, removing up to two layers of gzip.

    `size` is the total size of the `stored` blocks, or 0 if it is unknown.
    """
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
        if head.startswith(GZIP_SIGNATURE):
            rest = allowance.drawn(_gunzip(chain([head], rest)))
            head = _read_at_least(rest, BLOCK_SIZE)
    if head.startswith(GZIP_SIGNATURE):
        raise TooManyLayersError
    return InputFile(name, head, rest, span, lambda: read / size if size else 0)


def _read_at_least(blocks: Iterator[bytes], size: int) -> bytes:
    # Unlike a bytearray, it gives up its bytes without copying them.
    data = io.BytesIO()
    while data.tell() < size and (block := next(blocks, None)) is not None:
        data.write(block)
    return data.getvalue()


def _gunzip(blocks: Iterable[bytes]) -> Iterator[bytes]:
    inflater = zlib.decompressobj(_GZIP_HEADER)
    try:
        for block in blocks:
            # Gzipped files may be joined, or padded with zeros.
            data = block
            while data := data.lstrip(b"\0") if inflater.eof else data:
                inflater = zlib.decompressobj(_GZIP_HEADER) if inflater.eof else inflater
                yield inflater.decompress(data, BLOCK_SIZE)
                data = inflater.unused_data if inflater.eof else inflater.unconsumed_tail
        yield inflater.flush()
    except zlib.error as error:
        raise UnreadableError(f"its gzip compression is damaged ({error})") from None
    if not inflater.eof:
        raise UnreadableError("its gzip compression is damaged (it breaks off before its end)")
