"""The state that rules share while one MARC record is read."""

from collections import Counter
from dataclasses import dataclass, field
from enum import Enum, auto

from catalog.description.graph import Node, describe
from vocab.namespaces import BF
from vocab.terms import Vocabulary

from .record import DataField, MarcRecord


class Holder(Enum):
    """The resource that a field describes: the Work, the Instance, an Item or the admin metadata."""

    WORK = auto()
    INSTANCE = auto()
    ITEM = auto()
    ADMIN = auto()


# Looking a member up on its class is slow in Python 3.11.
_WORK, _ADMIN = Holder.WORK, Holder.ADMIN


@dataclass(frozen=True, slots=True)
class CataloguingPractice:
    """The facts about a record that decide which of two tags is usual, such as 260 or 264, 130 or 240."""

    is_rda: bool
    has_main_entry: bool


@dataclass(slots=True)
class ReadContext:
    """The MARC record being read, and the BIBFRAME nodes built from it so far. Rules take it as `intake`."""

    record: MarcRecord
    vocabulary: Vocabulary
    practice: CataloguingPractice
    counts: Counter[str]
    """How many fields have each tag."""
    work: Node = field(default_factory=lambda: describe(BF.Work))
    instance: Node = field(default_factory=lambda: describe(BF.Instance))
    admin: Node = field(default_factory=lambda: describe(BF.AdminMetadata))
    current: DataField = field(default_factory=lambda: DataField("", "  ", []))
    """The field being read."""
    is_paired: bool = False
    """Whether the field being read is, or has, an 880."""
    unmapped_subfields: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, record: MarcRecord, vocabulary: Vocabulary) -> "ReadContext":
        """Create the context for reading a record."""
        counts = Counter([each.tag for each in record.fields])
        rules = (text for each in record.data_fields("040") for code, text in each.subfields if code == "e")
        has_main_entry = not counts.keys().isdisjoint(("100", "110", "111"))
        return cls(
            record, vocabulary, CataloguingPractice("rda" in map(str.lower, rules), has_main_entry), counts
        )

    def aside(self) -> "ReadContext":
        """Return a context with an empty Work and Instance, for reading one field of an 880 pair."""
        return ReadContext(
            self.record,
            self.vocabulary,
            self.practice,
            self.counts,
            Node(),
            Node(),
            self.admin,
            self.current,
            is_paired=True,
            unmapped_subfields=self.unmapped_subfields,
        )

    def holder(self, holder: Holder) -> Node:
        """Return the node that a rule with this holder adds to."""
        return self.work if holder is _WORK else self.admin if holder is _ADMIN else self.instance

    @property
    def is_sole(self) -> bool:
        """Whether the field being read is the only one with its tag."""
        return self.counts[self.current.tag] <= 1
