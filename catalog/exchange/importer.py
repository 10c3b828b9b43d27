"""The importer: plans what would happen to each record, or stores the records in batches."""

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
_MAX_ATTEMPTS = 3

Check = Callable[[Found], list[str]]


@dataclass(frozen=True, slots=True)
class Outcome:
    """What an import did with one record, or would do."""

    position: Position
    action: Action
    label: str = ""
    kind: Kind | None = None
    source_iri: str = ""
    record_id: str = ""
    """Empty if the record was refused, or is new and only planned."""
    notes: tuple[str, ...] = ()
    """Why it was refused or held back, and what was repaired."""


@dataclass(slots=True)
class Stored:
    """The result of storing a batch: each record's outcome, and the changesets that were written."""

    outcomes: list[Outcome] = field(default_factory=list)
    changesets: list[Changeset] = field(default_factory=list)


def batches(units: Iterable[Unit], size: int = BATCH) -> Iterator[list[Unit]]:
    """Yield the units in lists of `size`, with the cycle collector disabled while each is in use."""
    remaining = iter(units)
    while True:
        # Until the batch has been used, a collection would find nothing to free.
        with uncollected():
            if not (batch := list(islice(remaining, size))):
                return
            yield batch


def plan(units: Iterable[Unit], run: Run, check: Check | None = None) -> Iterator[Outcome]:
    """Yield the outcomes that storing these units would have, without writing anything.

    `check` returns further notes on each record that would be created or updated.
    """
    matcher = Matcher(run)
    for batch in batches(units):
        matcher.prefetch(_records_in(batch))
        for unit in batch:
            decisions = matcher.decide(unit.records) if isinstance(unit, Group) else {}
            yield from _build_outcomes(unit, decisions, planned=True, check=check)


@transaction.atomic
def store_units(units: Sequence[Unit], run: Run) -> Stored:
    """Store a batch in one transaction, which may be part of the caller's."""
    # Concurrent imports store one batch at a time, so that each sees the records that the others created.
    take_turn("import")
    with uncollected():
        return _store_or_bisect(units, run)


def _store_or_bisect(units: Sequence[Unit], run: Run) -> Stored:
    """Store a batch. If it fails, store each half separately, so that only the failing units are refused."""
    for _ in range(_MAX_ATTEMPTS):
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
    first, second = _store_or_bisect(units[:middle], run), _store_or_bisect(units[middle:], run)
    return Stored(first.outcomes + second.outcomes, first.changesets + second.changesets)


def _store(units: Sequence[Unit], run: Run) -> Stored:
    matcher = Matcher(run)
    matcher.prefetch(_records_in(units))
    decisions: dict[Found, Decision] = {}
    outcomes: list[Outcome] = []
    for unit in units:
        decided = matcher.decide(unit.records) if isinstance(unit, Group) else {}
        outcomes.extend(_build_outcomes(unit, decided))
        decisions |= decided

    builder = Drafts(matcher, decisions)
    records = store.load(builder.build(), team=run.team, reason=run.reason, by=run.by)
    store.claim(
        (each.entry.id for found, each in decisions.items() if each.entry.stored and found.digest), run.key
    )
    return Stored(outcomes, [each.revisions.get(number=each.revision).changeset for each in records[:1]])


def _records_in(units: Iterable[Unit]) -> list[Found]:
    return [found for unit in units if isinstance(unit, Group) for found in unit.records]


def _build_outcomes(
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
