"""The input files of an import job, whether uploaded or given as paths."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from catalog.crosswalks.rda import RdaMapping
from catalog.exchange.files import expand_paths, file_size, open_file
from catalog.exchange.import_units import ImportUnit, Refusal
from catalog.exchange.readers import read_units
from catalog.exchange.readers.workers import count_cores
from catalog.exchange.streams import WHOLE, InputFile
from catalog.models.imports import Import
from vocab import cache

from .uploads import as_temporary_file


@dataclass(frozen=True, slots=True)
class ImportInput:
    """A file or an archive, not yet opened. `as_temporary_file` provides a path to it."""

    name: str
    size: int
    on_disk: Callable[[], AbstractContextManager[Path]]


def from_uploads(job: Import) -> list[ImportInput]:
    return [
        ImportInput(upload.name, upload.size, partial(as_temporary_file, upload))
        for upload in job.uploads.all()
    ]


def from_paths(paths: Iterable[Path]) -> list[ImportInput]:
    return [ImportInput(str(path), file_size(path), partial(_in_place, path)) for path in expand_paths(paths)]


def _in_place(path: Path) -> AbstractContextManager[Path]:
    return nullcontext(path)


def read_inputs(
    inputs: Sequence[ImportInput], mapping: RdaMapping | None = None
) -> Generator[ImportUnit, None, None]:
    """Read the inputs in order, using every core, and yield their units."""
    return read_units(_open_inputs(inputs), cache.current(), count_cores(), mapping)


def _open_inputs(inputs: Sequence[ImportInput]) -> Iterator[InputFile | Refusal]:
    for each, span in zip(inputs, WHOLE.divided(each.size for each in inputs), strict=True):
        with each.on_disk() as path:
            yield from open_file(path, each.name, span)
