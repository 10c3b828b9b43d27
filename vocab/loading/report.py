"""What a load did."""

from dataclasses import dataclass, field

from vocab.terms import Term


@dataclass(slots=True)
class Report:
    title: str
    count: int
    """The terms in the file."""
    notes: tuple[str, ...]
    added: list[Term] = field(default_factory=list)
    changed: list[Term] = field(default_factory=list)
    removed: list[Term] = field(default_factory=list)
    kept: list[Term] = field(default_factory=list)
    """Withdrawn, but a record, another term or an earlier version needs them, so they stay as deprecated."""

    @property
    def summary(self) -> str:
        withdrawn = len(self.removed) + len(self.kept)
        return (
            f"{self.title}, {self.count} term{'' if self.count == 1 else 's'}: "
            f"{len(self.added)} added, {len(self.changed)} changed, {withdrawn} withdrawn"
            + (f" ({len(self.kept)} kept as deprecated)" if self.kept else "")
        )

    @property
    def lists(self) -> list[tuple[str, list[Term]]]:
        named = {
            "added": self.added,
            "changed": self.changed,
            "withdrawn": self.removed,
            "withdrawn, but still needed and kept as deprecated": self.kept,
        }
        return [(heading, terms) for heading, terms in named.items() if terms]


@dataclass(frozen=True, slots=True)
class Outcome:
    """A report, or else why the source was refused."""

    source: str
    report: Report | None = None
    refusal: str = ""
