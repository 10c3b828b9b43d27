"""The lines of an import's report, one for each record."""

from collections.abc import Sequence

from catalog.exchange.importer import Outcome
from catalog.models.imports import Import, ReportLine, Result


def line_of(outcome: Outcome, job: Import) -> ReportLine:
    return ReportLine(
        job=job,
        result=Result(outcome.action),
        position=storable(str(outcome.position)),
        kind=outcome.kind or "",
        label=storable(outcome.label),
        source_iri=storable(outcome.source_iri),
        record_id=outcome.record_id or None,
        notes=[storable(note) for note in outcome.notes],
    )


def title_of(file_names: Sequence[str]) -> str:
    """Name an import after its files, as in “a.mrc and 2 more”."""
    first, *others = map(storable, file_names)
    return f"{first} and {len(others):,} more" if others else first


def storable(text: str) -> str:
    """Replace NULs and lone surrogates, which Postgres rejects and a file name or a refusal may contain."""
    return text.encode(errors="replace").decode().replace("\0", "\N{REPLACEMENT CHARACTER}")
