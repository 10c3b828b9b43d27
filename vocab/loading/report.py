"""The report of what loading a vocabulary file changed."""

from dataclasses import dataclass, field

from vocab.terms import Term


@dataclass(slots=True)
class LoadReport:
    """The terms that loading one file added, changed and withdrew."""

    title: str
    count: int
    """The number of terms in the file."""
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
        """The lists of terms that are not empty, each with its heading."""
        named = {
            "added": self.added,
            "changed": self.changed,
            "withdrawn": self.removed,
            "withdrawn, but still needed and kept as deprecated": self.kept,
        }
        return [(heading, terms) for heading, terms in named.items() if terms]
