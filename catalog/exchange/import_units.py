"""The units that readers yield and the importer takes: groups of records, and refusals."""

from dataclasses import dataclass, field

from catalog.description.splitter import FoundRecord


@dataclass(frozen=True, slots=True)
class FilePosition:
    """A place in the input, for reports."""

    file: str
    """The file's name as it was given; within an archive, ``records.zip/one.rdf``."""
    place: str = ""
    """Where in the file, such as “record 12” or “line 40”; empty for the whole of it."""

    def __str__(self) -> str:
        return f"{self.file}, {self.place}" if self.place else self.file


@dataclass(frozen=True, slots=True)
class Refusal:
    """A file, or a record of one, that cannot be used."""

    position: FilePosition
    cause: str
    label: str = ""
    skipped: bool = False
    """Whether it is valid, but is not a bibliographic record: a holdings record, for example."""
    share: float = field(default=0, compare=False)


@dataclass(frozen=True, slots=True)
class RecordGroup:
    """A Work with its Instances, Items and Agents. They are stored together or not at all."""

    position: FilePosition
    records: list[FoundRecord]
    format: str = ""
    """The format that was detected, such as “BIBFRAME in RDF/XML”."""
    notices: list[str] = field(default_factory=list)
    """What had to be repaired or assumed, and what was not mapped."""
    share: float = field(default=0, compare=False)
    """The fraction of all the input that has been read at its end, from 0 to 1."""

    @property
    def label(self) -> str:
        return self.records[0].label


ImportUnit = RecordGroup | Refusal
