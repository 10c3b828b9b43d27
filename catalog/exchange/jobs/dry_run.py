"""The preview of an import, planned from as much of its files as one request can read."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from catalog.description.files.decoder import UnreadableError
from catalog.exchange.files import open_bytes
from catalog.exchange.import_units import FilePosition, ImportUnit, RecordGroup, Refusal
from catalog.exchange.importer import plan_import
from catalog.exchange.readers import InputFile, read_units
from catalog.models.imports import Import, ImportResult, ReportLine
from vocab import cache

from . import file_sample
from .report import build_report_line
from .runner import build_run, get_mapping
from .uploads import read_chunks
from .validation import ImportValidator

MAX_UNITS = 300
MAX_PREVIEW_BYTES = 3 * file_sample.SAMPLE_BYTES


@dataclass(slots=True)
class ImportPreview:
    """The report that an import would give, for all of its input or for a sample."""

    lines: list[ReportLine] = field(default_factory=list)
    formats: dict[str, str] = field(default_factory=dict)
    """The format that was detected, by file name."""
    is_sample: bool = False

    @property
    def tally(self) -> list[tuple[ImportResult, int]]:
        counts = Counter(line.result for line in self.lines)
        return [(result, counts[result]) for result in ImportResult if counts[result]]

    @property
    def recognised(self) -> list[tuple[str, int]]:
        """Each detected format with its number of files, commonest first."""
        return Counter(self.formats.values()).most_common()

    @property
    def has_nothing_usable(self) -> bool:
        """Whether all of the input was read and no record was found."""
        return not self.is_sample and not self.formats


def preview_import(job: Import) -> ImportPreview:
    """Plan an import without storing anything."""
    result = ImportPreview()
    truncated: set[str] = set()
    found = read_units(_files_within_limit(job, truncated), cache.current(), mapping=get_mapping(job))
    units = list(islice(found, MAX_UNITS + 1))
    result.is_sample = bool(truncated) or len(units) > MAX_UNITS
    # Truncation may itself be the cause of a refusal.
    last = {unit.position.file: unit for unit in units}
    units = [
        unit
        for unit in units[:MAX_UNITS]
        if isinstance(unit, RecordGroup) or not _is_due_to_truncation(unit, truncated, last)
    ]
    result.formats = {unit.position.file: unit.format for unit in units if isinstance(unit, RecordGroup)}
    result.lines = [
        build_report_line(outcome, job)
        for outcome in plan_import(units, build_run(job), ImportValidator().check_unsaved)
    ]
    return result


def _is_due_to_truncation(refusal: Refusal, truncated: set[str], last: dict[str, ImportUnit]) -> bool:
    """Return whether a refusal may have been caused by truncating its file.

    In MARC only the last record is affected. In RDF, the error may be reported anywhere.
    """
    file, place = refusal.position.file, refusal.position.place
    return file in truncated and (refusal is last[file] or not place.startswith("record "))


def _files_within_limit(job: Import, truncated: set[str]) -> Iterator[InputFile | Refusal]:
    """Yield files up to the byte limit, adding to `truncated` the names of those not read to the end."""
    left = MAX_PREVIEW_BYTES
    for file, whole in _open_uploads(job):
        if left <= 0:
            truncated.add(job.name)
            return
        if isinstance(file, InputFile):
            left -= len(file.head)
            if not whole:
                truncated.add(file.name)
        yield file


def _open_uploads(job: Import) -> Iterator[tuple[InputFile | Refusal, bool]]:
    """Yield each uploaded file, or a sample of it, with whether it is complete."""
    for upload in job.uploads.all():
        if upload.size > file_sample.SAMPLE_BYTES:
            # A placeholder, in case no sample can be taken, so that the preview counts as a sample.
            yield InputFile(upload.name, b""), False
            yield from ((file, False) for file in file_sample.sample_upload(upload))
            continue
        for file in open_bytes(b"".join(read_chunks(upload)), upload.name):
            yield _read_sample(file) if isinstance(file, InputFile) else (file, True)


def _read_sample(file: InputFile) -> tuple[InputFile | Refusal, bool]:
    try:
        start = InputFile(file.name, file.beginning(file_sample.SAMPLE_BYTES))
    except UnreadableError as error:
        return Refusal(FilePosition(file.name), str(error)), True
    return (
        (file_sample.sample_file(start), False)
        if len(start.head) > file_sample.SAMPLE_BYTES
        else (start, True)
    )
