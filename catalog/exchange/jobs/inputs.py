"""The input files of an import job, whether uploaded or given as paths."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from catalog.crosswalks.rda import Mapping
from catalog.exchange.files import every_path, open_file, size_of
from catalog.exchange.readers import read_units
from catalog.exchange.readers.workers import cores
from catalog.exchange.streams import WHOLE, File
from catalog.exchange.units import Refusal, Unit
from catalog.models.imports import Import
from vocab import cache

from .uploads import on_disk


@dataclass(frozen=True, slots=True)
class Input:
    """A file or an archive, not yet opened. `on_disk` provides a path to it."""

    name: str
    size: int
    on_disk: Callable[[], AbstractContextManager[Path]]


def uploaded(job: Import) -> list[Input]:
    return [Input(upload.name, upload.size, partial(on_disk, upload)) for upload in job.uploads.all()]


def at_paths(paths: Iterable[Path]) -> list[Input]:
    return [Input(str(path), size_of(path), partial(_in_place, path)) for path in every_path(paths)]


def _in_place(path: Path) -> AbstractContextManager[Path]:
    return nullcontext(path)


def units_in(inputs: Sequence[Input], mapping: Mapping | None = None) -> Generator[Unit, None, None]:
    """Read the inputs in order, using every core, and yield their units."""
    return read_units(_open_inputs(inputs), cache.current(), cores(), mapping)


def _open_inputs(inputs: Sequence[Input]) -> Iterator[File | Refusal]:
    for each, span in zip(inputs, WHOLE.divided(each.size for each in inputs), strict=True):
        with each.on_disk() as path:
            yield from open_file(path, each.name, span)
