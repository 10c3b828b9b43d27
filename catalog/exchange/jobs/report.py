"""The lines of an import's report, one for each record."""

from collections.abc import Sequence

from catalog.exchange.importer import ImportOutcome
from catalog.models.imports import Import, ImportResult, ReportLine


def build_report_line(outcome: ImportOutcome, job: Import) -> ReportLine:
    return ReportLine(
        job=job,
        result=ImportResult(outcome.action),
        position=make_storable(str(outcome.position)),
        kind=outcome.kind or "",
        label=make_storable(outcome.label),
        source_iri=make_storable(outcome.source_iri),
        record_id=outcome.record_id or None,
        notes=[make_storable(note) for note in outcome.notes],
    )


def build_import_name(file_names: Sequence[str]) -> str:
    """Name an import after its files, as in “a.mrc and 2 more”."""
    first, *others = map(make_storable, file_names)
    return f"{first} and {len(others):,} more" if others else first


def make_storable(text: str) -> str:
    """Replace NULs and lone surrogates, which Postgres rejects and a file name or a refusal may contain."""
    return text.encode(errors="replace").decode().replace("\0", "\N{REPLACEMENT CHARACTER}")
