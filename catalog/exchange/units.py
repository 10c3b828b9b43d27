"""What reading yields and importing takes: groups of records, and refusals."""

from dataclasses import dataclass, field

from catalog.description.splitter import Found


@dataclass(frozen=True, slots=True)
class Position:
    file: str
    """As it was given; within an archive, ``records.zip/one.rdf``."""
    place: str = ""
    """Where in the file, such as “record 12” or “line 40”; empty for the whole of it."""

    def __str__(self) -> str:
        return f"{self.file}, {self.place}" if self.place else self.file


@dataclass(frozen=True, slots=True)
class Refusal:
    """A file, or a record of one, that cannot be used."""

    position: Position
    cause: str
    label: str = ""
    skipped: bool = False
    """Whether it is sound, but is not a bibliographic record: a holdings record, say."""
    share: float = field(default=0, compare=False)


@dataclass(frozen=True, slots=True)
class Group:
    """A Work with its Instances, Items and Agents. They are stored together or not at all."""

    position: Position
    records: list[Found]
    format: str = ""
    """What was recognised, such as “BIBFRAME in RDF/XML”."""
    notices: list[str] = field(default_factory=list)
    """What had to be mended or assumed, and what was not mapped."""
    share: float = field(default=0, compare=False)
    """How much of all the input has been read with it, from 0 to 1."""

    @property
    def label(self) -> str:
        return self.records[0].label


Unit = Group | Refusal
