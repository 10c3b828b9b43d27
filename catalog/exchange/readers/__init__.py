"""Readers that turn files into records. Each file goes to the first reader that recognises its content."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace

from catalog.crosswalks.rda import Mapping
from catalog.description.files.decoder import OUT_OF_MEMORY, UnreadableError
from catalog.exchange.streams import File, Span
from catalog.exchange.units import Position, Refusal, Unit
from vocab.terms import Vocabulary

from . import workers
from .base import Piece, Reader, Reading, RefusedPiece, units_of
from .marc import MarcReader
from .rda import RdaReader

__all__ = ["READERS", "File", "Piece", "Reader", "Reading", "read_pieces", "read_units"]

READERS: tuple[type[Reader], ...] = (MarcReader, RdaReader)
"""The last accepts any file, and reads BIBFRAME and bibliotek-o as well as RDA."""


def read_units(
    files: Iterable[File | Refusal],
    vocabulary: Vocabulary,
    processes: int = 1,
    mapping: Mapping | None = None,
) -> Generator[Unit, None, None]:
    """Parse files into groups of bibliotek-o records, and refusals.

    Units come lazily and always in the same order, so that a job can resume by skipping those it has stored.
    """
    share = 0.0
    for piece, units in workers.results(units_of, read_pieces(files, mapping), vocabulary, processes):
        span = Span(share, max(share, piece.share))
        share = span.end
        for number, unit in enumerate(units, start=1):
            yield replace(unit, share=span.at(number / len(units)))


def read_pieces(files: Iterable[File | Refusal], mapping: Mapping | None = None) -> Iterator[Piece]:
    """Split files into numbered pieces, without parsing them."""
    for number, piece in enumerate(_split_files(files, mapping), start=1):
        piece.number = number
        yield piece


def _split_files(files: Iterable[File | Refusal], mapping: Mapping | None) -> Iterator[Piece]:
    readers = [reader(mapping) for reader in READERS]
    for file in files:
        if isinstance(file, Refusal):
            yield RefusedPiece(file.position, cause=file.cause)
            continue
        try:
            yield from next(reader for reader in readers if reader.recognises(file)).pieces(file)
        except UnreadableError as error:
            yield RefusedPiece(Position(file.name), share=file.span.end, cause=str(error))
        except MemoryError:
            yield RefusedPiece(Position(file.name), share=file.span.end, cause=OUT_OF_MEMORY)
    for reader in readers:
        yield from reader.finish()
