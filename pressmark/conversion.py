"""The conversion functions. They read and convert exactly as `pressmark convert` does."""

from collections.abc import Callable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Literal, TypeAlias, TypeVar

from pymarc import Record
from rdflib import Graph

from catalog.crosswalks import rda
from catalog.crosswalks.bibframe import to_bibframe
from catalog.crosswalks.marc.formats import FORMATS
from catalog.description.files.decoder import UnreadableError
from catalog.description.rdf.syntaxes import N_TRIPLES, SYNTAXES
from catalog.exchange.converter import MarcConverter, RdfConverter, convert_pieces
from catalog.exchange.import_units import Refusal
from catalog.exchange.readers import read_pieces

from .problems import ConversionError, Problem, raise_or_log
from .pymarc_records import to_pymarc
from .rdflib_graphs import build_graph
from .sources import Source, open_source

RdfModel: TypeAlias = Literal["bibliotek-o", "bibframe"]
Model: TypeAlias = RdfModel | Literal["marc"]
_Folder: TypeAlias = str | PathLike[str] | None
_Handler: TypeAlias = Callable[[Problem], object]
_T = TypeVar("_T")

_RDF_MODELS = {"bibliotek-o": None, "bibframe": to_bibframe}


def to_graph(
    source: Source,
    model: RdfModel = "bibliotek-o",
    *,
    mapping: _Folder = None,
    on_problem: _Handler = raise_or_log,
) -> Graph:
    """Return all the records of a source as one rdflib Graph, in bibliotek-o or BIBFRAME.

    `mapping` is a folder of your own RDA mapping sheets. `on_problem` is called with each `Problem`;
    by default a refused record raises `ConversionError`, and the rest are logged.
    """
    target = RdfConverter(N_TRIPLES, _choose("model", model, _RDF_MODELS), is_whole_file=False)
    return build_graph(_convert(source, target, mapping, on_problem))


def to_marc(
    source: Source, *, mapping: _Folder = None, on_problem: _Handler = raise_or_log
) -> Iterator[Record]:
    """Yield a pymarc Record for each Instance of a source. The options are those of `to_graph`."""
    marc_json = FORMATS["json"]
    for data in _convert(source, MarcConverter(marc_json), mapping, on_problem):
        yield to_pymarc(marc_json.parse(data, []))


def convert(
    source: Source,
    to: Model,
    format: str | None = None,  # noqa: A002 - the command's flag has this name
    *,
    mapping: _Folder = None,
    on_problem: _Handler = raise_or_log,
) -> bytes:
    """Return a source as one file. The options are those of `to_graph`.

    `format` is ttl (the default), jsonld, rdf or nt for RDF; xml (the default), mrc, mrk or json for MARC.
    """
    recast = _choose("model", to, {**_RDF_MODELS, "marc": None})
    target: MarcConverter | RdfConverter
    if to == "marc":
        marc_format = _choose("format", format or "xml", FORMATS)
        target, envelope = MarcConverter(marc_format), marc_format.framing
    else:
        syntax = _choose("format", format or "ttl", SYNTAXES)
        target, envelope = RdfConverter(syntax, recast, is_whole_file=False), syntax.framing
    return b"".join(envelope.around(_convert(source, target, mapping, on_problem)))


def _choose(what: str, name: str, choices: Mapping[str, _T]) -> _T:
    if name not in choices:
        raise ValueError(f"There is no {what} “{name}” here. Choose from: {', '.join(choices)}.")
    return choices[name]


def _convert(
    source: Source, target: RdfConverter | MarcConverter, mapping: _Folder, report: _Handler
) -> Iterator[bytes]:
    pieces = read_pieces(open_source(source), _read_mapping(Path(mapping), report) if mapping else None)
    for result in convert_pieces(target, pieces):
        location = str(result.position)
        if isinstance(result, Refusal):
            label = f"“{result.label}”: " if result.label else ""
            report(Problem("skipped" if result.skipped else "refused", location, label + result.cause))
            continue
        for notice in result.notices:
            report(Problem("notice", location, notice))
        if result.data:
            yield result.data


def _read_mapping(folder: Path, report: _Handler) -> rda.RdaMapping:
    try:
        mapping = rda.read_sheets(rda.load_sheet_files(folder))
    except UnreadableError as error:
        raise ConversionError(f"The mapping in {folder} cannot be used: {error}.") from None
    for fault in mapping.faults:
        report(Problem("notice", str(folder), str(fault)))
    return mapping
