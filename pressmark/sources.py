"""Presenting whatever a script passes in as the files that the readers take."""

from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path
from typing import IO, TypeAlias

from pymarc import Record
from rdflib import Graph

from catalog.exchange.files import open_bytes, open_paths
from catalog.exchange.import_units import Refusal
from catalog.exchange.streams import InputFile

from .pymarc_records import serialise_record
from .rdflib_graphs import serialise_graph

_OneSource: TypeAlias = str | PathLike[str] | bytes | IO[bytes] | Graph | Record
Source: TypeAlias = _OneSource | Iterable[_OneSource]
"""A file's or folder's path, a file's content, an rdflib Graph, a pymarc Record, or several of these."""


def open_source(source: Source) -> Iterator[InputFile | Refusal]:
    """Yield a source's files one at a time. One that has no path is named by its number, from 1."""
    is_one = isinstance(source, str | bytes | Graph | Record) or hasattr(source, "read")
    members = source if isinstance(source, Iterable) and not is_one else [source]
    for number, member in enumerate(members, start=1):
        if isinstance(member, str | PathLike):
            yield from open_paths([Path(member)])
        else:
            yield from open_bytes(_content(member), f"source {number}")


def _content(source: object) -> bytes:
    if isinstance(source, Graph):
        return serialise_graph(source)
    if isinstance(source, Record):
        return serialise_record(source)
    content = source.read() if hasattr(source, "read") else source
    if not isinstance(content, bytes):
        raise TypeError(
            "A source is a path, bytes, a file opened in binary mode, an rdflib Graph or a pymarc Record, "
            f"not {type(source).__name__}."
        )
    return content
