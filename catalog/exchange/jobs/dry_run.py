"""What an import would do, worked out from no more of its files than can be read at once."""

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
    lines: list[ReportLine] = field(default_factory=list)
    formats: dict[str, str] = field(default_factory=dict)
    """What was recognised, by file."""
    is_sample: bool = False

    @property
    def tally(self) -> list[tuple[Result, int]]:
        counts = Counter(line.result for line in self.lines)
        return [(result, counts[result]) for result in Result if counts[result]]

    @property
    def recognised(self) -> list[tuple[str, int]]:
        return Counter(self.formats.values()).most_common()

    @property
    def is_hopeless(self) -> bool:
        return not self.is_sample and not self.formats


def preview(job: Import) -> Preview:
    result = Preview()
    cut: set[str] = set()
    found = read_units(_files(job, cut), cache.current(), mapping=mapping_of(job))
    units = list(islice(found, MOST_UNITS + 1))
    result.is_sample = bool(cut) or len(units) > MOST_UNITS
    # The cut may itself be the cause of a refusal.
    last = {unit.position.file: unit for unit in units}
    units = [
        unit for unit in units[:MOST_UNITS] if isinstance(unit, Group) or not _is_at_a_cut(unit, cut, last)
    ]
    result.formats = {unit.position.file: unit.format for unit in units if isinstance(unit, Group)}
    result.lines = [line_of(outcome, job) for outcome in plan(units, run_of(job), Checker().of_found)]
    return result


def _is_at_a_cut(refusal: Refusal, cut: set[str], last: dict[str, Unit]) -> bool:
    """Only the last record of a MARC file is touched. In RDF, a fault may be reported anywhere."""
    file, place = refusal.position.file, refusal.position.place
    return file in cut and (refusal is last[file] or not place.startswith("record "))


def _files(job: Import, cut: set[str]) -> Iterator[File | Refusal]:
    """Notes in `cut` the names of those that are not read to the end."""
    left = MOST_BYTES
    for file, whole in _opened(job):
        if left <= 0:
            cut.add(job.name)
            return
        if isinstance(file, File):
            left -= len(file.head)
            if not whole:
                cut.add(file.name)
        yield file


def _opened(job: Import) -> Iterator[tuple[File | Refusal, bool]]:
    for upload in job.uploads.all():
        if upload.size > file_sample.SAMPLE_BYTES:
            # It stands even if no beginning can be found, so that the preview counts as a sample.
            yield File(upload.name, b""), False
            yield from ((file, False) for file in file_sample.beginnings(upload))
            continue
        for file in files_in(b"".join(chunks(upload)), upload.name):
            yield _start_of(file) if isinstance(file, File) else (file, True)


def _start_of(file: File) -> tuple[File | Refusal, bool]:
    try:
        start = File(file.name, file.beginning(file_sample.SAMPLE_BYTES))
    except UnreadableError as error:
        return Refusal(Position(file.name), str(error)), True
    return (
        (file_sample.beginning(start), False) if len(start.head) > file_sample.SAMPLE_BYTES else (start, True)
    )
