"""The preview of an import, planned from as much of its files as one request can read."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from catalog.description.files.decoder import UnreadableError
from catalog.exchange.files import files_in
from catalog.exchange.importer import plan
from catalog.exchange.readers import File, read_units
from catalog.exchange.units import Group, Position, Refusal, Unit
from catalog.models.imports import Import, ReportLine, Result
from vocab import cache

from . import file_sample
from .report import line_of
from .runner import mapping_of, run_of
from .uploads import chunks
from .validation import Checker

MOST_UNITS = 300
MOST_BYTES = 3 * file_sample.SAMPLE_BYTES


@dataclass(slots=True)
class Preview:
    """The report that an import would give, for all of its input or for a sample."""

    lines: list[ReportLine] = field(default_factory=list)
    formats: dict[str, str] = field(default_factory=dict)
    """The format that was detected, by file name."""
    is_sample: bool = False

    @property
    def tally(self) -> list[tuple[Result, int]]:
        counts = Counter(line.result for line in self.lines)
        return [(result, counts[result]) for result in Result if counts[result]]

    @property
    def recognised(self) -> list[tuple[str, int]]:
        """Each detected format with its number of files, commonest first."""
        return Counter(self.formats.values()).most_common()

    @property
    def has_nothing_usable(self) -> bool:
        """Whether all of the input was read and no record was found."""
        return not self.is_sample and not self.formats


def preview(job: Import) -> Preview:
    """Plan an import without storing anything."""
    result = Preview()
    truncated: set[str] = set()
    found = read_units(_files_within_limit(job, truncated), cache.current(), mapping=mapping_of(job))
    units = list(islice(found, MOST_UNITS + 1))
    result.is_sample = bool(truncated) or len(units) > MOST_UNITS
    # Truncation may itself be the cause of a refusal.
    last = {unit.position.file: unit for unit in units}
    units = [
        unit
        for unit in units[:MOST_UNITS]
        if isinstance(unit, Group) or not _is_due_to_truncation(unit, truncated, last)
    ]
    result.formats = {unit.position.file: unit.format for unit in units if isinstance(unit, Group)}
    result.lines = [line_of(outcome, job) for outcome in plan(units, run_of(job), Checker().check_unsaved)]
    return result


def _is_due_to_truncation(refusal: Refusal, truncated: set[str], last: dict[str, Unit]) -> bool:
    """Return whether a refusal may have been caused by truncating its file.

    In MARC only the last record is affected. In RDF, the error may be reported anywhere.
    """
    file, place = refusal.position.file, refusal.position.place
    return file in truncated and (refusal is last[file] or not place.startswith("record "))


def _files_within_limit(job: Import, truncated: set[str]) -> Iterator[File | Refusal]:
    """Yield files up to the byte limit, adding to `truncated` the names of those not read to the end."""
    left = MOST_BYTES
    for file, whole in _open_uploads(job):
        if left <= 0:
            truncated.add(job.name)
            return
        if isinstance(file, File):
            left -= len(file.head)
            if not whole:
                truncated.add(file.name)
        yield file


def _open_uploads(job: Import) -> Iterator[tuple[File | Refusal, bool]]:
    """Yield each uploaded file, or a sample of it, with whether it is complete."""
    for upload in job.uploads.all():
        if upload.size > file_sample.SAMPLE_BYTES:
            # A placeholder, in case no sample can be taken, so that the preview counts as a sample.
            yield File(upload.name, b""), False
            yield from ((file, False) for file in file_sample.beginnings(upload))
            continue
        for file in files_in(b"".join(chunks(upload)), upload.name):
            yield _read_sample(file) if isinstance(file, File) else (file, True)


def _read_sample(file: File) -> tuple[File | Refusal, bool]:
    try:
        start = File(file.name, file.beginning(file_sample.SAMPLE_BYTES))
    except UnreadableError as error:
        return Refusal(Position(file.name), str(error)), True
    return (
        (file_sample.beginning(start), False) if len(start.head) > file_sample.SAMPLE_BYTES else (start, True)
    )
