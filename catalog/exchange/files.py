"""Opening input files, folders and zip archives as streams."""

import io
import os
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from catalog.description.files import archives
from catalog.description.files.decoder import DecompressionBombError, UnreadableError, max_expanded_size

from .import_units import FilePosition, Refusal
from .streams import WHOLE, DecompressionBudget, InputFile, Span, open_stream

# The commands' exit statuses.
SOME_REFUSED, UNUSABLE = 1, 2
EMPTY_FOLDER = "the folder holds no files"


def open_paths(paths: Iterable[Path]) -> Iterator[InputFile | Refusal]:
    """Open, one at a time, each file that these paths name or contain."""
    found = expand_paths(paths)
    for path, span in zip(found, WHOLE.divided(map(file_size, found)), strict=True):
        yield from open_file(path, str(path), span)


def expand_paths(paths: Iterable[Path]) -> list[Path]:
    """Replace each folder with its files. An empty folder is kept, so that it can be refused by name."""
    return [each for path in paths for each in list_files(path) or [path]]


def file_size(path: Path) -> int:
    return path.stat().st_size if path.is_file() else 0


def open_file(path: Path, name: str, span: Span = WHOLE) -> Iterator[InputFile | Refusal]:
    """Yield the file at `path`, or each member if it is an archive. Reports call it `name`."""
    if path.is_dir():
        yield Refusal(FilePosition(name), EMPTY_FOLDER)
        return
    try:
        with path.open("rb") as stream:
            yield from _open_stream_or_archive(stream, name, os.fstat(stream.fileno()).st_size, span)
    except OSError as error:
        yield Refusal(FilePosition(name), (error.strerror or "it cannot be read").lower())


def open_bytes(data: bytes, name: str) -> Iterator[InputFile | Refusal]:
    """Yield `data` as a file, or each member if it is an archive. Reports call it `name`."""
    return _open_stream_or_archive(io.BytesIO(data), name, len(data), WHOLE)


def _open_stream_or_archive(
    stream: IO[bytes], name: str, size: int, span: Span
) -> Iterator[InputFile | Refusal]:
    left = DecompressionBudget(most := max_expanded_size(size))
    try:
        file = open_stream(name, iter(partial(stream.read, archives.BLOCK_SIZE), b""), size, span, left)
        if not archives.is_zip(file.head):
            yield file
        elif stream.seekable() and left.left == most:
            yield from _open_members(stream, file, left)
        else:
            # An archive is read from its end, which neither a pipe nor gzip allows.
            with TemporaryFile() as copy:
                copy.writelines(file.blocks())
                yield from _open_members(
                    copy, file, DecompressionBudget(max_expanded_size(size or copy.tell()))
                )
    except UnreadableError as error:
        yield Refusal(FilePosition(name), str(error))


def _open_members(
    stream: IO[bytes], outer: InputFile, left: DecompressionBudget
) -> Iterator[InputFile | Refusal]:
    archive, entries = archives.open_archive(stream, left.left)
    for entry, span in zip(entries, outer.span.divided(1 for _ in entries), strict=True):
        name = f"{outer.name}/{entry.filename}"
        try:
            yield open_stream(
                name, left.drawn(archives.read_blocks(archive, entry)), entry.file_size, span, left
            )
        except DecompressionBombError:
            raise
        except UnreadableError as error:
            yield Refusal(FilePosition(name), str(error))
        if left.left < 0:
            return


def list_files(path: Path) -> list[Path]:
    """Return a folder's files, sorted and without hidden ones, or the path itself if it is not a folder."""
    if not path.is_dir():
        return [path]
    inside = (each for each in sorted(path.rglob("*")) if each.is_file())
    return [each for each in inside if not archives.is_hidden(each.relative_to(path))]
