"""Readers that turn files into records. Each file goes to the first reader that recognises its content."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace

from catalog.crosswalks.rda import RdaMapping
from catalog.description.files.decoder import OUT_OF_MEMORY, UnreadableError
from catalog.exchange.import_units import FilePosition, ImportUnit, Refusal
from catalog.exchange.streams import InputFile, Span
from vocab.terms import Vocabulary

from . import workers
from .base import ParsedGraph, Piece, Reader, RefusedPiece, parse_units
from .marc import MarcReader
from .rda import RdaReader

__all__ = ["READERS", "InputFile", "ParsedGraph", "Piece", "Reader", "read_pieces", "read_units"]

READERS: tuple[type[Reader], ...] = (MarcReader, RdaReader)
"""The last accepts any file, and reads BIBFRAME and bibliotek-o as well as RDA."""


def read_units(
    files: Iterable[InputFile | Refusal],
    vocabulary: Vocabulary,
    processes: int = 1,
    mapping: RdaMapping | None = None,
) -> Generator[ImportUnit, None, None]:
    """Parse files into groups of bibliotek-o records, and refusals.

    Units come lazily and always in the same order, so that a job can resume by skipping those it has stored.
    """
    share = 0.0
    for piece, units in workers.map_pieces(parse_units, read_pieces(files, mapping), vocabulary, processes):
        span = Span(share, max(share, piece.share))
        share = span.end
        for number, unit in enumerate(units, start=1):
            yield replace(unit, share=span.at(number / len(units)))


def read_pieces(files: Iterable[InputFile | Refusal], mapping: RdaMapping | None = None) -> Iterator[Piece]:
    """Split files into numbered pieces, without parsing them."""
    for number, piece in enumerate(_split_files(files, mapping), start=1):
        piece.number = number
        yield piece


def _split_files(files: Iterable[InputFile | Refusal], mapping: RdaMapping | None) -> Iterator[Piece]:
    readers = [reader(mapping) for reader in READERS]
    for file in files:
        if isinstance(file, Refusal):
            yield RefusedPiece(file.position, cause=file.cause)
            continue
        try:
            yield from next(reader for reader in readers if reader.recognises(file)).pieces(file)
        except UnreadableError as error:
            yield RefusedPiece(FilePosition(file.name), share=file.span.end, cause=str(error))
        except MemoryError:
            yield RefusedPiece(FilePosition(file.name), share=file.span.end, cause=OUT_OF_MEMORY)
    for reader in readers:
        yield from reader.finish()
