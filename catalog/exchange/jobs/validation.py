"""Validation of imported records against the profile. Problems are reported, and never block an import."""

from collections.abc import Iterable

from catalog.description import Description, Kind
from catalog.description.kinds import mint_id, record_iri
from catalog.description.normalisers import normalise_copy
from catalog.description.splitter import FoundRecord
from catalog.models import Record
from catalog.models.imports import ImportResult, ReportLine
from catalog.profiles.active import get_active_profile
from catalog.profiles.validation import Problem, find_problems
from vocab import cache

from .report import make_storable


class ImportValidator:
    """A validator that returns the active profile's problems as notes for the report."""

    def __init__(self) -> None:
        self._profile, self._vocabulary = get_active_profile(), cache.current()

    def check_unsaved(self, found: FoundRecord) -> list[str]:
        """Validate a record as it would be stored.

        A missing link to its parent is not reported, since the parent's description may supply it.
        """
        description, copies = found.copied()
        for node, target in found.links.items():
            copies[node].id = record_iri(target.kind, mint_id())
        every = self._problems(normalise_copy(description, found.kind), found.kind)
        return _format_notes(
            each for each in every if each.value or each.field.predicate != found.kind.parent_link
        )

    def check_stored(self, record: Record) -> list[str]:
        return _format_notes(self._problems(record.description, record.type))

    def _problems(self, description: Description, kind: Kind) -> list[Problem]:
        return find_problems(description, kind, self._profile, self._vocabulary)


def _format_notes(found: Iterable[Problem]) -> list[str]:
    notes = (f"Profile {'warning' if each.is_warning else 'violation'}: {each}" for each in found)
    return [*dict.fromkeys(map(make_storable, notes))]


def add_validation_notes(lines: Iterable[ReportLine]) -> None:
    """Add validation notes to the report lines of stored records. It is idempotent."""
    stored = [line for line in lines if line.result in {ImportResult.CREATED, ImportResult.UPDATED}]
    records = Record.objects.live().in_bulk([line.record_id for line in stored])
    validator, noted = ImportValidator(), []
    for line in stored:
        notes = validator.check_stored(records[line.record_id]) if line.record_id in records else []
        if new := [note for note in notes if note not in line.notes]:
            line.notes += new
            noted.append(line)
    ReportLine.objects.bulk_update(noted, ["notes"])
