"""The triple store's position in the change log, which is kept in the store itself, and its status."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

import msgspec
import pyoxigraph as ox
from django.conf import settings

from catalog.models.changes import LoggedChange

from .client import STORE_DOWN_MESSAGE, TripleStore, TripleStoreError

FORMAT_VERSION = 1
"""Raise this when what is written changes, the checkpoint included, and every store rebuilds itself."""

LEDGER_GRAPH = "<urn:pressmark:ledger>"
"""The graph that holds the checkpoint, and the name of each graph that Pressmark wrote."""

_READ_TIMEOUT = 5


@dataclass(frozen=True, slots=True)
class Checkpoint:
    """How far the store has been synchronised. It is saved in the store as JSON."""

    edition: int
    base_url: str
    goal: int
    """The end of the log when the build began. Until it gets there, the store lacks records."""
    cleared: bool = False
    """Whether the graphs of any earlier build have been removed."""
    terms: str = ""
    """The generation of the term cache that the store holds."""
    position: int = 0
    witness: str = ""
    """A fingerprint of the change at `position`. A restored database may have another there, or none."""

    @classmethod
    def initial(cls, goal: int) -> Self:
        return cls(FORMAT_VERSION, settings.BASE_URL, goal)

    @classmethod
    def read(cls, store: TripleStore) -> Self | None:
        """Return the store's checkpoint, or None unless it has one for this database and base URL."""
        try:
            [row] = store.select(f"SELECT ?mark {{ {_ledger_pattern('?mark')} }}", _READ_TIMEOUT)
            checkpoint = msgspec.json.decode(row["mark"].value, type=cls)
        except (ValueError, msgspec.DecodeError):
            return None
        return checkpoint if checkpoint._is_valid() else None

    @property
    def is_built(self) -> bool:
        return self.cleared and bool(self.terms) and self.position >= self.goal

    def advanced_to(self, change: LoggedChange) -> Self:
        return replace(self, position=change.position, witness=_fingerprint(change))

    def save_operations(self, before: Self | None) -> list[str]:
        """Return the operations that replace `before` with this checkpoint.

        Send them in one request with the changes, so that the two cannot diverge. A store whose checkpoint is
        not `before` is left with none, and so is rebuilt.
        """
        expected = _ledger_pattern(before._literal) if before else ""
        any_checkpoint = _ledger_pattern("?mark")
        return [
            f"INSERT {{ {_ledger_pattern(self._literal)} }} WHERE {{ {expected} }}",
            f"DELETE {{ {any_checkpoint} }} WHERE {{ {any_checkpoint} FILTER (?mark != {self._literal}) }}",
        ]

    @property
    def _literal(self) -> str:
        return str(ox.Literal(msgspec.json.encode(self).decode()))

    def _is_valid(self) -> bool:
        logged = LoggedChange.objects.in_bulk([self.position, self.goal])
        return (
            (self.edition, self.base_url) == (FORMAT_VERSION, settings.BASE_URL)
            and (not self.goal or self.goal in logged)
            and self.witness == _fingerprint(logged.get(self.position))
        )


def _ledger_pattern(term: str) -> str:
    return f"GRAPH {LEDGER_GRAPH} {{ {LEDGER_GRAPH} <urn:pressmark:mark> {term} }}"


def _fingerprint(change: LoggedChange | None) -> str:
    return f"{change.record_id} {change.number} {change.made.isoformat()}" if change else ""


class SyncState(StrEnum):
    OFF = "off"
    DOWN = "down"
    BUILDING = "building"
    READY = "ready"


@dataclass(frozen=True, slots=True)
class SyncStatus:
    """The state of the triple store, for the query page, the command and the health check."""

    state: SyncState
    message: str
    """A sentence that is safe to show publicly."""
    behind: int = 0
    """How many logged changes the store lacks."""


def get_status() -> SyncStatus:
    """Return the store's status. It costs one small query, which times out within seconds."""
    if not settings.SPARQL_ENABLED:
        return SyncStatus(SyncState.OFF, "SPARQL is turned off on this site.")
    try:
        checkpoint = Checkpoint.read(TripleStore.current())
    except TripleStoreError:
        return SyncStatus(SyncState.DOWN, STORE_DOWN_MESSAGE)
    behind = LoggedChange.objects.last_position() - (checkpoint.position if checkpoint else 0)
    if not (checkpoint and checkpoint.is_built):
        done = checkpoint.position * 100 // max(checkpoint.goal, 1) if checkpoint else 0
        return SyncStatus(
            SyncState.BUILDING, f"The triple store is being built, and is {done}% done.", behind
        )
    if behind:
        return SyncStatus(
            SyncState.READY,
            f"The triple store has {behind:,} of the latest changes still to take in.",
            behind,
        )
    return SyncStatus(SyncState.READY, "The triple store is up to date.")
