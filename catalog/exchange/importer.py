"""The importer: plans what would happen to each record, or stores the records in batches."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from django.db import DataError, OperationalError, transaction
from psycopg.errors import ProgramLimitExceeded

from catalog import store
from catalog.description import Kind
from catalog.description.splitter import FoundRecord
from catalog.matching.imports import ImportAction, ImportMatcher, ImportRun, MatchDecision
from catalog.models import Changeset
from catalog.models.locks import advisory_lock

from .garbage_collection import gc_disabled
from .import_changes import ChangeBuilder
from .import_units import FilePosition, ImportUnit, RecordGroup, Refusal

__all__ = [
    "BATCH_SIZE",
    "ImportAction",
    "ImportOutcome",
    "ImportRun",
    "StoredBatch",
    "batch_units",
    "plan_import",
    "store_units",
]

BATCH_SIZE = 100
_MAX_ATTEMPTS = 3

RecordCheck = Callable[[FoundRecord], list[str]]


@dataclass(frozen=True, slots=True)
class ImportOutcome:
    """What an import did with one record, or would do."""

    position: FilePosition
    action: ImportAction
    label: str = ""
    kind: Kind | None = None
    source_iri: str = ""
    record_id: str = ""
    """Empty if the record was refused, or is new and only planned."""
    notes: tuple[str, ...] = ()
    """Why it was refused or held back, and what was repaired."""


@dataclass(slots=True)
class StoredBatch:
    """The result of storing a batch: each record's outcome, and the changesets that were written."""

    outcomes: list[ImportOutcome] = field(default_factory=list)
    changesets: list[Changeset] = field(default_factory=list)


def batch_units(units: Iterable[ImportUnit], size: int = BATCH_SIZE) -> Iterator[list[ImportUnit]]:
    """Yield the units in lists of `size`, with the cycle collector disabled while each is in use."""
    remaining = iter(units)
    while True:
        # Until the batch has been used, a collection would find nothing to free.
        with gc_disabled():
            if not (batch := list(islice(remaining, size))):
                return
            yield batch


def plan_import(
    units: Iterable[ImportUnit], run: ImportRun, check: RecordCheck | None = None
) -> Iterator[ImportOutcome]:
    """Yield the outcomes that storing these units would have, without writing anything.

    `check` returns further notes on each record that would be created or updated.
    """
    matcher = ImportMatcher(run)
    for batch in batch_units(units):
        matcher.prefetch(_records_in(batch))
        for unit in batch:
            decisions = matcher.decide(unit.records) if isinstance(unit, RecordGroup) else {}
            yield from _build_outcomes(unit, decisions, planned=True, check=check)


@transaction.atomic
def store_units(units: Sequence[ImportUnit], run: ImportRun) -> StoredBatch:
    """Store a batch in one transaction, which may be part of the caller's."""
    # Concurrent imports store one batch at a time, so that each sees the records that the others created.
    advisory_lock("import")
    with gc_disabled():
        return _store_or_bisect(units, run)


def _store_or_bisect(units: Sequence[ImportUnit], run: ImportRun) -> StoredBatch:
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
        return StoredBatch([ImportOutcome(unit.position, ImportAction.REFUSED, unit.label, notes=(cause,))])
    middle = len(units) // 2
    first, second = _store_or_bisect(units[:middle], run), _store_or_bisect(units[middle:], run)
    return StoredBatch(first.outcomes + second.outcomes, first.changesets + second.changesets)


def _store(units: Sequence[ImportUnit], run: ImportRun) -> StoredBatch:
    matcher = ImportMatcher(run)
    matcher.prefetch(_records_in(units))
    decisions: dict[FoundRecord, MatchDecision] = {}
    outcomes: list[ImportOutcome] = []
    for unit in units:
        decided = matcher.decide(unit.records) if isinstance(unit, RecordGroup) else {}
        outcomes.extend(_build_outcomes(unit, decided))
        decisions |= decided

    builder = ChangeBuilder(matcher, decisions)
    records = store.load(builder.build(), team=run.team, reason=run.reason, by=run.by)
    store.claim_for_run(
        (each.entry.id for found, each in decisions.items() if each.entry.stored and found.digest), run.key
    )
    return StoredBatch(outcomes, [each.revisions.get(number=each.revision).changeset for each in records[:1]])


def _records_in(units: Iterable[ImportUnit]) -> list[FoundRecord]:
    return [found for unit in units if isinstance(unit, RecordGroup) for found in unit.records]


def _build_outcomes(
    unit: ImportUnit,
    decisions: dict[FoundRecord, MatchDecision],
    *,
    planned: bool = False,
    check: RecordCheck | None = None,
) -> Iterator[ImportOutcome]:
    if isinstance(unit, Refusal):
        action = ImportAction.SKIPPED if unit.skipped else ImportAction.REFUSED
        yield ImportOutcome(unit.position, action, unit.label, notes=(unit.cause,))
        return
    notices = unit.notices
    for found, decision in decisions.items():
        record_id = "" if planned and not decision.entry.stored else decision.entry.id
        notes = tuple(filter(None, [decision.note, *notices]))
        if check and decision.action in {ImportAction.CREATED, ImportAction.UPDATED}:
            notes += tuple(check(found))
        yield ImportOutcome(
            unit.position, decision.action, found.label, found.kind, found.source_iri, record_id, notes
        )
        notices = []
