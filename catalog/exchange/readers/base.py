"""The interface of a reader, and the conversion of what it reads into units to import."""

import logging
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field

from catalog.crosswalks.bibframe import from_bibframe
from catalog.crosswalks.rda import RdaMapping
from catalog.description import Description, Node
from catalog.description.files.decoder import OUT_OF_MEMORY
from catalog.description.splitter import FoundRecord, split_records
from catalog.exchange.import_units import FilePosition, ImportUnit, RecordGroup, Refusal
from catalog.exchange.streams import InputFile
from vocab.terms import Vocabulary


@dataclass(frozen=True, slots=True)
class SubjectOrigin:
    """Where a subject was described, in a graph that joins several files."""

    position: FilePosition
    notices: list[str]
    is_record: bool
    """Whether the subject is certainly a record, however few statements it has."""


@dataclass(frozen=True, slots=True)
class ParsedGraph:
    """One parsed graph, in BIBFRAME or bibliotek-o, with the source's IRIs."""

    position: FilePosition
    description: Description
    format: str
    notices: list[str] = field(default_factory=list)
    subjects: list[Node] = field(default_factory=list)
    """The subjects in file order, where the format has an order."""
    origins: dict[Node, SubjectOrigin] = field(default_factory=dict)
    is_bibframe: bool = False
    """Whether a mapping has just produced it, so that it is already finished BIBFRAME."""

    @property
    def certain_records(self) -> set[Node]:
        return {node for node, origin in self.origins.items() if origin.is_record}


@dataclass(slots=True)
class Piece(ABC):
    """The unparsed part of a file that makes one graph. It may be parsed in another process."""

    position: FilePosition
    data: bytes = b""
    share: float = 0
    """The fraction of all the input that has been read at its end, from 0 to 1."""
    number: int = 0
    """Its position among all the pieces of a run, from 1."""

    @abstractmethod
    def read(self, vocabulary: Vocabulary) -> Iterator[ParsedGraph | Refusal]:
        """Parse the data, yielding at most one graph and any refusals."""


@dataclass(slots=True, kw_only=True)
class RefusedPiece(Piece):
    """A placeholder for a file that could not be read, which keeps its refusal in order."""

    cause: str

    def read(self, vocabulary: Vocabulary) -> Iterator[Refusal]:
        yield Refusal(self.position, self.cause)


class Reader(ABC):
    """The reader of one family of formats. Each run makes its own, so it may defer files until `finish`."""

    def __init__(self, mapping: RdaMapping | None = None) -> None:
        self.mapping = mapping
        """A library's own RDA rules, which take precedence over the built-in ones."""

    @abstractmethod
    def recognises(self, file: InputFile) -> bool:
        """Return whether this reader handles the file, judging by its `head` alone."""

    @abstractmethod
    def pieces(self, file: InputFile) -> Iterator[Piece]:
        """Split a file into pieces, in a repeatable order. An UnreadableError refuses the rest of it."""

    def finish(self) -> Iterator[Piece]:
        """Yield the pieces that were deferred until every file had been seen."""
        return iter(())


def parse_units(piece: Piece, vocabulary: Vocabulary) -> list[ImportUnit]:
    """Parse a piece into groups of bibliotek-o records, turning any exception into a refusal."""
    try:
        return [
            unit for reading in piece.read(vocabulary) for unit in _split_into_groups(reading, vocabulary)
        ]
    except Exception as error:  # noqa: BLE001 - it must not stop the records after it
        return [refusal_for_error(piece.position, error)]


def refusal_for_error(position: FilePosition, error: Exception) -> Refusal:
    """Return a refusal for an unexpected exception, and log it unless memory ran out."""
    if isinstance(error, MemoryError):
        return Refusal(position, OUT_OF_MEMORY)
    logging.getLogger(__name__).error("Could not convert %s", position, exc_info=error)
    return Refusal(position, f"converting it failed, through a fault in Pressmark: {error!r}")


def _split_into_groups(reading: ParsedGraph | Refusal, vocabulary: Vocabulary) -> list[ImportUnit]:
    """Convert a graph to bibliotek-o, and split it into groups of records."""
    if isinstance(reading, Refusal):
        return [reading]
    from_bibframe(reading.description, vocabulary)
    subjects = [node for node in reading.description.walk() if node.statements]
    groups = split_records(subjects, vocabulary, reading.certain_records)
    if not groups:
        return [Refusal(reading.position, "it describes no Work, Instance, Item or Agent")]
    if reading.origins:
        return list(_groups_with_origins(groups, reading))
    position, numbered = reading.position, len(groups) > 1 and not reading.position.place
    return [
        RecordGroup(
            FilePosition(position.file, f"record {number}") if numbered else position,
            records,
            reading.format,
            reading.notices if number == 1 else [],
        )
        for number, records in enumerate(groups, start=1)
    ]


def _groups_with_origins(groups: list[list[FoundRecord]], reading: ParsedGraph) -> Iterator[RecordGroup]:
    """Yield each group with the position and notices of its own records. The first gets any other notices."""
    named = {node.id: origin for node, origin in reading.origins.items() if node.id}
    iris = {each.source_iri for records in groups for each in records} & named.keys()
    stray = [
        each for node, origin in reading.origins.items() if node.id not in iris for each in origin.notices
    ]
    for records in groups:
        origins = [named[each.source_iri] for each in records if each.source_iri in named]
        notices = [*(each for origin in origins for each in origin.notices), *stray]
        position = origins[0].position if origins else reading.position
        yield RecordGroup(position, records, reading.format, list(dict.fromkeys(notices)))
        stray = []
