"""Importing: saying what would become of each record, and storing it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from django.db import DataError, OperationalError, transaction
from psycopg.errors import ProgramLimitExceeded

from catalog import store
from catalog.description import Kind
from catalog.description.splitter import Found
from catalog.matching.imports import Action, Decision, Matcher, Run
from catalog.models import Changeset
from catalog.models.locks import take_turn

from .garbage_collection import uncollected
from .import_changes import Drafts
from .units import Group, Position, Refusal, Unit

__all__ = ["BATCH", "Action", "Outcome", "Run", "Stored", "batches", "plan", "store_units"]

BATCH = 100
_TRIES = 3

Check = Callable[[Found], list[str]]


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of one record, or would."""

    position: Position
    action: Action
    label: str = ""
    kind: Kind | None = None
    source_iri: str = ""
    record_id: str = ""
    """Empty if it was refused, or is only planned."""
    notes: tuple[str, ...] = ()
    """Why it was refused or held back, and what was mended."""


@dataclass(slots=True)
class Stored:
    outcomes: list[Outcome] = field(default_factory=list)
    changesets: list[Changeset] = field(default_factory=list)


def batches(units: Iterable[Unit], size: int = BATCH) -> Iterator[list[Unit]]:
    remaining = iter(units)
    while True:
        # Until the batch has been used, a collection would find nothing to free.
        with uncollected():
            if not (batch := list(islice(remaining, size))):
                return
            yield batch


def plan(units: Iterable[Unit], run: Run, check: Check | None = None) -> Iterator[Outcome]:
    """What storing these would do. Nothing is written. `check` gives further notes on a record."""
    matcher = Matcher(run)
    for batch in batches(units):
        matcher.learn(_records(batch))
        for unit in batch:
            decisions = matcher.decide(unit.records) if isinstance(unit, Group) else {}
            yield from _outcomes(unit, decisions, planned=True, check=check)


@transaction.atomic
def store_units(units: Sequence[Unit], run: Run) -> Stored:
    """Store a batch in one transaction, which may be part of the caller's."""
    # Imports take turns, a batch at a time, so that each sees all the records that the others made.
    take_turn("import")
    with uncollected():
        return _store_or_divide(units, run)


def _store_or_divide(units: Sequence[Unit], run: Run) -> Stored:
    """Halve a batch that cannot be stored, until the fault costs only its own records."""
    for _ in range(_TRIES):
        try:
            with transaction.atomic():
                return _store(units, run)
        except store.StaleError as error:
            cause = str(error)  # A cataloguer saved one of them just now, so decide again.
        except (store.RefusedError, DataError, OperationalError) as error:
            if isinstance(error, OperationalError) and not isinstance(error.__cause__, ProgramLimitExceeded):
                raise
            cause = str(error).partition("\n")[0]
            break
    if len(units) == 1:
        unit = units[0]
        return Stored([Outcome(unit.position, Action.REFUSED, unit.label, notes=(cause,))])
    middle = len(units) // 2
    first, second = _store_or_divide(units[:middle], run), _store_or_divide(units[middle:], run)
    return Stored(first.outcomes + second.outcomes, first.changesets + second.changesets)


def _store(units: Sequence[Unit], run: Run) -> Stored:
    matcher = Matcher(run)
    matcher.learn(_records(units))
    decisions: dict[Found, Decision] = {}
    outcomes: list[Outcome] = []
    for unit in units:
        decided = matcher.decide(unit.records) if isinstance(unit, Group) else {}
        outcomes.extend(_outcomes(unit, decided))
        decisions |= decided

    drafts = Drafts(matcher, decisions)
    records = store.load(drafts.changes(), team=run.team, reason=run.reason, by=run.by)
    store.claim(
        (each.entry.id for found, each in decisions.items() if each.entry.stored and found.digest), run.key
    )
    return Stored(outcomes, [each.revisions.get(number=each.revision).changeset for each in records[:1]])


def _records(units: Iterable[Unit]) -> list[Found]:
    return [found for unit in units if isinstance(unit, Group) for found in unit.records]


def _outcomes(
    unit: Unit, decisions: dict[Found, Decision], *, planned: bool = False, check: Check | None = None
) -> Iterator[Outcome]:
    if isinstance(unit, Refusal):
        action = Action.SKIPPED if unit.skipped else Action.REFUSED
        yield Outcome(unit.position, action, unit.label, notes=(unit.cause,))
        return
    notices = unit.notices
    for found, decision in decisions.items():
        record_id = "" if planned and not decision.entry.stored else decision.entry.id
        notes = tuple(filter(None, [decision.note, *notices]))
        if check and decision.action in {Action.CREATED, Action.UPDATED}:
            notes += tuple(check(found))
        yield Outcome(
            unit.position, decision.action, found.label, found.kind, found.source_iri, record_id, notes
        )
        notices = []
