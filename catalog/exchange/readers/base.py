"""What a reader of one family of formats has to do."""

import logging
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field

from catalog.crosswalks.bibframe import from_bibframe
from catalog.crosswalks.rda import Mapping
from catalog.description import Description, Node
from catalog.description.files.decoder import OUT_OF_MEMORY
from catalog.description.splitter import Found, split
from catalog.exchange.streams import File
from catalog.exchange.units import Group, Position, Refusal, Unit
from vocab.terms import Vocabulary


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a subject was described, in a graph that joins several files."""

    position: Position
    notices: list[str]
    is_record: bool
    """Whether it is one for certain, however little is said of it."""


@dataclass(frozen=True, slots=True)
class Reading:
    """One graph, in BIBFRAME or bibliotek-o, with the source's IRIs."""

    position: Position
    description: Description
    format: str
    notices: list[str] = field(default_factory=list)
    subjects: list[Node] = field(default_factory=list)
    """In the order of the file, if it has one."""
    origins: dict[Node, Origin] = field(default_factory=dict)
    is_bibframe: bool = False
    """Whether a mapping has just made it, so that as BIBFRAME it is finished."""

    @property
    def certain_records(self) -> set[Node]:
        return {node for node, origin in self.origins.items() if origin.is_record}


@dataclass(slots=True)
class Piece(ABC):
    """As much of a file as makes one graph, not yet parsed. It may be read in another process."""

    position: Position
    data: bytes = b""
    share: float = 0
    """How much of all the input ends with it, from 0 to 1."""
    number: int = 0
    """Among all the pieces of a run."""

    @abstractmethod
    def read(self, vocabulary: Vocabulary) -> Iterator[Reading | Refusal]:
        """At most one graph."""


@dataclass(slots=True, kw_only=True)
class RefusedPiece(Piece):
    cause: str

    def read(self, vocabulary: Vocabulary) -> Iterator[Refusal]:
        yield Refusal(self.position, self.cause)


class Reader(ABC):
    """One is made for each run, so it may hold files back until it has seen them all."""

    def __init__(self, mapping: Mapping | None = None) -> None:
        self.mapping = mapping
        """A library's own rules for RDA, which come before the built-in ones."""

    @abstractmethod
    def recognises(self, file: File) -> bool:
        """From its `head` alone."""

    @abstractmethod
    def pieces(self, file: File) -> Iterator[Piece]:
        """In an order that is the same each time. An UnreadableError refuses the rest of the file."""

    def finish(self) -> Iterator[Piece]:
        """What could not be read until every file had been seen."""
        return iter(())


def units_of(piece: Piece, vocabulary: Vocabulary) -> list[Unit]:
    try:
        return [unit for reading in piece.read(vocabulary) for unit in _divided(reading, vocabulary)]
    except Exception as error:  # noqa: BLE001 - it must not stop the records after it
        return [fault(piece.position, error)]


def fault(position: Position, error: Exception) -> Refusal:
    """For whatever a stranger's file provokes that we did not foresee."""
    if isinstance(error, MemoryError):
        return Refusal(position, OUT_OF_MEMORY)
    logging.getLogger(__name__).error("Could not convert %s", position, exc_info=error)
    return Refusal(position, f"converting it failed, through a fault in Pressmark: {error!r}")


def _divided(reading: Reading | Refusal, vocabulary: Vocabulary) -> list[Unit]:
    """A graph's records, in bibliotek-o."""
    if isinstance(reading, Refusal):
        return [reading]
    from_bibframe(reading.description, vocabulary)
    subjects = [node for node in reading.description.walk() if node.statements]
    groups = split(subjects, vocabulary, reading.certain_records)
    if not groups:
        return [Refusal(reading.position, "it describes no Work, Instance, Item or Agent")]
    if reading.origins:
        return list(_traced(groups, reading))
    position, numbered = reading.position, len(groups) > 1 and not reading.position.place
    return [
        Group(
            Position(position.file, f"record {number}") if numbered else position,
            records,
            reading.format,
            reading.notices if number == 1 else [],
        )
        for number, records in enumerate(groups, start=1)
    ]


def _traced(groups: list[list[Found]], reading: Reading) -> Iterator[Group]:
    """Each group with the file and the notices of its own records. The first takes any others."""
    named = {node.id: origin for node, origin in reading.origins.items() if node.id}
    iris = {each.source_iri for records in groups for each in records} & named.keys()
    stray = [
        each for node, origin in reading.origins.items() if node.id not in iris for each in origin.notices
    ]
    for records in groups:
        origins = [named[each.source_iri] for each in records if each.source_iri in named]
        notices = [*(each for origin in origins for each in origin.notices), *stray]
        position = origins[0].position if origins else reading.position
        yield Group(position, records, reading.format, list(dict.fromkeys(notices)))
        stray = []
