"""How far the triple store has followed the log of changes. The store itself keeps the mark."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

import msgspec
import pyoxigraph as ox
from django.conf import settings

from catalog.models.changes import LoggedChange

from .client import DOWN, StoreError, TripleStore

EDITION = 1
"""Raise it when what is written changes, the Mark included, and every store rebuilds itself."""

LEDGER = "<urn:pressmark:ledger>"
"""The graph with the mark, and the name of each graph that Pressmark wrote."""

_SECONDS_TO_READ = 5


@dataclass(frozen=True, slots=True)
class Mark:
    edition: int
    base_url: str
    goal: int
    """Where the log ended when the store was begun. Short of that, it lacks records."""
    cleared: bool = False
    """Whether all that it held before is gone."""
    terms: str = ""
    """The generation of the term cache that it holds."""
    position: int = 0
    witness: str = ""
    """Of the change at that position. A restored database may have another there, or none."""

    @classmethod
    def fresh(cls, goal: int) -> Self:
        return cls(EDITION, settings.BASE_URL, goal)

    @classmethod
    def read(cls, store: TripleStore) -> Self | None:
        """None unless the store has one, and follows this database at this address."""
        try:
            [row] = store.select(f"SELECT ?mark {{ {_marked('?mark')} }}", _SECONDS_TO_READ)
            mark = msgspec.json.decode(row["mark"].value, type=cls)
        except (ValueError, msgspec.DecodeError):
            return None
        return mark if mark._holds() else None

    @property
    def is_whole(self) -> bool:
        return self.cleared and bool(self.terms) and self.position >= self.goal

    def after(self, change: LoggedChange) -> Self:
        return replace(self, position=change.position, witness=_witness(change))

    def succeeding(self, before: Self | None) -> list[str]:
        """Operations to send with the changes that this marks, so that the two cannot part.

        A store that no longer has the mark from before is left with none, and so is rebuilt.
        """
        expected, any_mark = _marked(before._literal) if before else "", _marked("?mark")
        return [
            f"INSERT {{ {_marked(self._literal)} }} WHERE {{ {expected} }}",
            f"DELETE {{ {any_mark} }} WHERE {{ {any_mark} FILTER (?mark != {self._literal}) }}",
        ]

    @property
    def _literal(self) -> str:
        return str(ox.Literal(msgspec.json.encode(self).decode()))

    def _holds(self) -> bool:
        logged = LoggedChange.objects.in_bulk([self.position, self.goal])
        return (
            (self.edition, self.base_url) == (EDITION, settings.BASE_URL)
            and (not self.goal or self.goal in logged)
            and self.witness == _witness(logged.get(self.position))
        )


def _marked(term: str) -> str:
    return f"GRAPH {LEDGER} {{ {LEDGER} <urn:pressmark:mark> {term} }}"


def _witness(change: LoggedChange | None) -> str:
    return f"{change.record_id} {change.number} {change.made.isoformat()}" if change else ""


class State(StrEnum):
    OFF = "off"
    DOWN = "down"
    BUILDING = "building"
    READY = "ready"


@dataclass(frozen=True, slots=True)
class Status:
    state: State
    message: str
    """Fit for anyone to read."""
    behind: int = 0
    """How many logged changes the store lacks."""


def status() -> Status:
    """Costs one small query of the store, and gives up on it within seconds."""
    if not settings.SPARQL_ENABLED:
        return Status(State.OFF, "SPARQL is turned off on this site.")
    try:
        mark = Mark.read(TripleStore.current())
    except StoreError:
        return Status(State.DOWN, DOWN)
    behind = LoggedChange.objects.last_position() - (mark.position if mark else 0)
    if not (mark and mark.is_whole):
        done = mark.position * 100 // max(mark.goal, 1) if mark else 0
        return Status(State.BUILDING, f"The triple store is being built, and is {done}% done.", behind)
    if behind:
        return Status(
            State.READY, f"The triple store has {behind:,} of the latest changes still to take in.", behind
        )
    return Status(State.READY, "The triple store is up to date.")
