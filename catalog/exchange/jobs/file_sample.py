"""Samples of large files, truncated between two records so that they still parse."""

import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePosixPath

from lxml import etree

from catalog.crosswalks.marc.formats import detect_format
from catalog.description.files import archives
from catalog.exchange.streams import InputFile
from catalog.models.imports import Upload

from .uploads import as_temporary_file, read_chunks

SAMPLE_BYTES = 1024 * 1024

_XML = re.compile(rb"\s*<(\?xml|!|[\w:]+\s)")
_JSON_ARRAY = re.compile(r'\s*\[(?=\s*\{\s*")|\s*(?P<object>\{).*?"@graph"\s*:\s*\[', re.DOTALL)
_JSON_SEPARATOR = re.compile(r"[\s,]*")
_END_OF_STATEMENT = re.compile(rb'[\s>"\]]\.\r?\n')
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)
_GZIP_HEADER = 16 + zlib.MAX_WBITS


def sample_upload(upload: Upload) -> Iterator[InputFile]:
    """Yield a sample of an upload, or of each member of an archive. The import itself reports any damage."""
    head = next(read_chunks(upload))
    if not archives.is_zip(head):
        yield sample_file(InputFile(upload.name, head))
        return
    with as_temporary_file(upload) as path, suppress(*_ZIP_ERRORS), zipfile.ZipFile(path) as archive:
        for entry in _list_members(archive):
            if entry.compress_type in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
                with archive.open(entry) as member:
                    yield sample_file(InputFile(f"{upload.name}/{entry.filename}", member.read(SAMPLE_BYTES)))


def _list_members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
    return [e for e in entries if not e.is_dir() and not archives.is_hidden(PurePosixPath(e.filename))]


def sample_file(file: InputFile) -> InputFile:
    """Return the start of a file, decompressed and truncated so that it still parses."""
    data = file.head[:SAMPLE_BYTES]
    with suppress(zlib.error):
        data = zlib.decompressobj(_GZIP_HEADER).decompress(data, SAMPLE_BYTES)
    # MARC is read a record at a time, so it may be cut anywhere.
    if len(data) < SAMPLE_BYTES or detect_format(data):
        return InputFile(file.name, data)
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = re.sub(r"^<\?xml.*?\?>", "", data.decode("utf-16", errors="ignore")).encode()
    data = data.removeprefix(b"\xef\xbb\xbf")
    return InputFile(
        file.name, _truncate_xml(data) if _XML.match(data) else _truncate_json(data) or _truncate_turtle(data)
    )


def _truncate_xml(data: bytes) -> bytes:
    parser = etree.XMLParser(recover=True, resolve_entities=False, no_network=True)
    with suppress(etree.XMLSyntaxError):
        root = etree.fromstring(data, parser)
        if root is not None and len(root) > 1:
            root.remove(root[-1])
            return etree.tostring(root)
    return b""


def _truncate_json(data: bytes) -> bytes:
    text = data.decode(errors="ignore")
    if not (opening := _JSON_ARRAY.match(text)):
        return b""
    end = opening.end()
    with suppress(ValueError, RecursionError):
        while separator := _JSON_SEPARATOR.match(text, end):
            _, end = json.JSONDecoder().raw_decode(text, separator.end())
    return (text[:end] + ("]}" if opening["object"] else "]")).encode()


def _truncate_turtle(data: bytes) -> bytes:
    return data[: max((match.end() for match in _END_OF_STATEMENT.finditer(data)), default=0)]
