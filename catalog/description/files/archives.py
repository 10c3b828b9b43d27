"""Reading the members of ZIP archives, with limits on their number and size."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePath, PurePosixPath
from typing import IO

from .decoder import DecompressionBombError, UnreadableError

MAX_MEMBERS = 200_000
BLOCK_SIZE = 64 * 1024
# Other methods inflate a whole block at once, whatever size the archive declares.
COMPRESSION_METHODS = frozenset({zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED})

_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_HIDDEN = re.compile(r"\.[^.]|__MACOSX$|(?i:thumbs\.db|desktop\.ini)$")
_OFFICE_MEMBERS = frozenset({"[Content_Types].xml", "mimetype"})
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_ENCRYPTED = 0x1
# The end of an archive of over 65,535 entries, with their number.
_ZIP64_END = re.compile(rb"PK\x06\x06.{28}(.{8}).{16}PK\x06\x07", re.DOTALL)
# Folders and hidden files are entries too.
_MAX_ENTRIES = 3 * MAX_MEMBERS
_TOO_MANY = f"it holds more than {MAX_MEMBERS:,} files; split it into smaller archives"


def is_zip(data: bytes) -> bool:
    return data.startswith(_ZIP_SIGNATURES)


def is_hidden(path: PurePath) -> bool:
    """Return whether the path is hidden, or is metadata that a desktop leaves in folders and archives."""
    return any(map(_HIDDEN.match, path.parts))


def open_archive(file: IO[bytes], most_bytes: int) -> tuple[zipfile.ZipFile, list[zipfile.ZipInfo]]:
    """Open a ZIP archive, and return it with its visible files sorted by name.

    Raises `UnreadableError` if it is damaged, empty, an office document, or over the limits.
    """
    # Count the entries first, because opening the archive makes an object of each.
    file.seek(max(0, file.seek(0, io.SEEK_END) - 2 * BLOCK_SIZE))
    if (end := _ZIP64_END.search(file.read())) and int.from_bytes(end[1], "little") > _MAX_ENTRIES:
        raise UnreadableError(_TOO_MANY)
    try:
        archive = zipfile.ZipFile(file)
    except _ZIP_ERRORS as error:
        raise UnreadableError(f"its ZIP compression is damaged ({error})") from None
    if _OFFICE_MEMBERS.intersection(archive.namelist()):
        raise UnreadableError("it is a workbook or a word-processor document, not a file of records")
    entries = [e for e in archive.infolist() if not e.is_dir() and not is_hidden(PurePosixPath(e.filename))]
    if not entries:
        raise UnreadableError("the archive holds no files")
    if len(entries) > MAX_MEMBERS:
        raise UnreadableError(_TOO_MANY)
    if sum(entry.file_size for entry in entries) > most_bytes:
        raise DecompressionBombError
    return archive, sorted(entries, key=lambda entry: entry.filename)


def read_blocks(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Iterator[bytes]:
    """Yield a member's bytes in blocks. Encrypted members and nested archives are refused."""
    if entry.flag_bits & _ENCRYPTED:
        raise UnreadableError("it is protected by a password")
    if entry.compress_type not in COMPRESSION_METHODS:
        raise UnreadableError("it is not compressed with Deflate; zip it again with the usual settings")
    try:
        with archive.open(entry) as member:
            block = member.read(BLOCK_SIZE)
            is_archive = is_zip(block)
            while block and not is_archive:
                yield block
                block = member.read(BLOCK_SIZE)
    except _ZIP_ERRORS as error:
        raise UnreadableError(f"its ZIP compression is damaged ({error})") from None
    if is_archive:
        raise UnreadableError("it is an archive within an archive; unpack the outer one")
