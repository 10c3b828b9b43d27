"""Validation of imported records against the profile. Problems are reported, and never block an import."""

from collections.abc import Iterable

from catalog.description import Description, Kind
from catalog.description.kinds import mint_id, record_iri
from catalog.description.normalisers import normalised
from catalog.description.splitter import Found
from catalog.models import Record
from catalog.models.imports import ReportLine, Result
from catalog.profiles.active import in_force
from catalog.profiles.validation import Problem, problems
from vocab import cache

from .report import storable


class Checker:
    """A validator that returns the active profile's problems as notes for the report."""

    def __init__(self) -> None:
        self._profile, self._vocabulary = in_force(), cache.current()

    def check_unsaved(self, found: Found) -> list[str]:
        """Validate a record as it would be stored.

        A missing link to its parent is not reported, since the parent's description may supply it.
        """
        description, copies = found.copied()
        for node, target in found.links.items():
            copies[node].id = record_iri(target.kind, mint_id())
        every = self._problems(normalised(description, found.kind), found.kind)
        return _format_notes(
            each for each in every if each.value or each.field.predicate != found.kind.parent_link
        )

    def check_stored(self, record: Record) -> list[str]:
        return _format_notes(self._problems(record.description, record.type))

    def _problems(self, description: Description, kind: Kind) -> list[Problem]:
        return problems(description, kind, self._profile, self._vocabulary)


def _format_notes(found: Iterable[Problem]) -> list[str]:
    notes = (f"Profile {'warning' if each.is_warning else 'violation'}: {each}" for each in found)
    return [*dict.fromkeys(map(storable, notes))]


def note_problems(lines: Iterable[ReportLine]) -> None:
    """Add validation notes to the report lines of stored records. It is idempotent."""
    stored = [line for line in lines if line.result in {Result.CREATED, Result.UPDATED}]
    records = Record.objects.live().in_bulk([line.record_id for line in stored])
    validator, noted = Checker(), []
    for line in stored:
        notes = validator.check_stored(records[line.record_id]) if line.record_id in records else []
        if new := [note for note in notes if note not in line.notes]:
            line.notes += new
            noted.append(line)
    ReportLine.objects.bulk_update(noted, ["notes"])
