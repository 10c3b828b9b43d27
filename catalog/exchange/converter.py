"""File conversion without a database. Each piece is read and written independently, in any process."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial

from catalog.crosswalks.bibframe import from_bibframe, to_bibframe
from catalog.crosswalks.marc import to_marc
from catalog.crosswalks.marc.formats import MarcFormat
from catalog.description import Description, Kind, Node
from catalog.description.kinds import UPWARD_LINKS
from catalog.description.labels import get_record_label
from catalog.description.rdf.layout import Layout
from catalog.description.rdf.rdfxml import InexpressibleError
from catalog.description.rdf.syntaxes import Syntax
from catalog.description.record_detection import find_kinds, find_records
from vocab.builtin import builtin
from vocab.namespaces import BF, FOAF
from vocab.terms import Vocabulary

from .import_units import FilePosition, Refusal
from .readers import ParsedGraph, Piece, workers
from .readers.base import refusal_for_error
from .readers.marc import MarcPiece

_856_INSTANCE_IRI = re.compile(r"(.*#Instance)856-\d+")


@dataclass(frozen=True, slots=True)
class ConvertedPart:
    """The serialised output for one graph or MARC record, with the notices about it."""

    position: FilePosition
    data: bytes
    notices: list[str] = field(default_factory=list)
    name: str = ""
    """The prefix of the IRIs that were minted for a MARC record."""


@dataclass(frozen=True, slots=True)
class RdfConverter:
    """A callable that converts a piece to RDF. `recast` changes it from bibliotek-o to another model."""

    syntax: Syntax
    recast: Callable[[Description, Vocabulary], None] | None
    is_whole_file: bool
    """Whether the output is one graph, which needs no envelope and declares only the prefixes it uses."""

    def __call__(self, piece: Piece, vocabulary: Vocabulary) -> Iterator[ConvertedPart | Refusal]:
        for reading in piece.read(vocabulary):
            if isinstance(reading, Refusal):
                yield reading
                continue
            graph = reading.description
            name = graph.root.id.partition("#")[0] if isinstance(piece, MarcPiece) else ""
            # The way through bibliotek-o would respell what a mapping's author chose.
            if not (reading.is_bibframe and self.recast is to_bibframe):
                from_bibframe(graph, vocabulary)
                if self.recast:
                    self.recast(graph, vocabulary)
            data = (
                self.syntax.write(graph)
                if self.is_whole_file
                else self.syntax.part(Layout(graph, piece.number))
            )
            # Without its cycles the graph is freed at once, which costs far less than collecting it later.
            for node in (graph.root, *graph.root.nodes(BF.hasInstance)):
                node.statements.clear()
            yield ConvertedPart(reading.position, data, reading.notices, name)


@dataclass(frozen=True, slots=True)
class MarcConverter:
    """A callable that converts a piece to MARC records in one format."""

    format: MarcFormat

    def __call__(self, piece: Piece, vocabulary: Vocabulary) -> Iterator[ConvertedPart | Refusal]:
        if isinstance(piece, MarcPiece):
            # Only the format changes, and a trip through RDF could only lose something.
            notices: list[str] = []
            if isinstance(record := piece.record(notices), Refusal):
                yield record
            else:
                yield ConvertedPart(piece.position, self.format.write(record, notices), notices)
            return
        for reading in piece.read(vocabulary):
            yield from [reading] if isinstance(reading, Refusal) else self._convert_graph(reading, vocabulary)

    def _convert_graph(
        self, reading: ParsedGraph, vocabulary: Vocabulary
    ) -> Iterator[ConvertedPart | Refusal]:
        """Yield a MARC record for each Instance, in file order, and refuse records that have no Instance."""
        subjects = reading.subjects or list(reading.description.walk())
        topics = {topic for page in subjects for topic in page.nodes(FOAF.primaryTopic)}
        kinds = find_kinds(subjects, vocabulary)
        records = find_records(kinds, subjects, {each for each in topics if each in kinds})
        if {Kind.AGENT}.issuperset(records.values()):
            yield Refusal(reading.position, "it describes no Instance, which a MARC record needs")
            return
        _add_inverse_links(records)
        from_bibframe(reading.description, vocabulary)
        to_bibframe(reading.description, vocabulary)
        yield ConvertedPart(reading.position, b"", reading.notices)
        instances = _fold_856_instances([node for node, kind in records.items() if kind is Kind.INSTANCE])
        for number, instance in enumerate(instances, start=1):
            position = FilePosition(reading.position.file, f"record {number}")
            try:
                written = to_marc(instance, vocabulary)
            except Exception as error:  # noqa: BLE001 - it must not stop the records after it
                yield refusal_for_error(position, error)
                continue
            notices = list(written.notices)
            yield ConvertedPart(position, self.format.write(written.record, notices), notices)
        expressed = {work for node in records for work in node.nodes(BF.expressionOf)}
        for node, kind in records.items():
            link = {Kind.WORK: BF.hasInstance, Kind.ITEM: BF.itemOf}.get(kind)
            if link and node not in expressed and not any(map(records.__contains__, node.nodes(link))):
                cause = f"this {kind.label} has no Instance in the file, which a MARC record needs"
                position = reading.origins[node].position if node in reading.origins else reading.position
                yield Refusal(position, cause, get_record_label(node, kind).text)


def convert_pieces(
    convert: RdfConverter | MarcConverter, pieces: Iterable[Piece], processes: int = 1
) -> Iterator[ConvertedPart | Refusal]:
    """Convert pieces with the built-in vocabularies, and yield the results in order."""
    return _disambiguate_iris(
        workers.map_pieces(partial(_convert_piece, convert), pieces, builtin(), processes)
    )


def _convert_piece(
    convert: RdfConverter | MarcConverter, piece: Piece, vocabulary: Vocabulary
) -> list[ConvertedPart | Refusal]:
    """Run a converter on one piece, turning any exception into a refusal."""
    try:
        return list(convert(piece, vocabulary))
    except InexpressibleError as error:
        return [Refusal(piece.position, str(error))]
    except Exception as error:  # noqa: BLE001 - it must not stop the records after it
        return [refusal_for_error(piece.position, error)]


def _disambiguate_iris(
    done: Iterable[tuple[Piece, list[ConvertedPart | Refusal]]],
) -> Iterator[ConvertedPart | Refusal]:
    """Flatten the results, giving new IRIs to each MARC record that repeats a control number.

    Two records with one number would otherwise merge into one description.
    """
    seen: set[int] = set()
    for piece, found in done:
        for each in found:
            if isinstance(each, ConvertedPart) and each.name:
                yield _with_unique_iris(each, piece.number) if hash(each.name) in seen else each
                seen.add(hash(each.name))
            else:
                yield each


def _with_unique_iris(output: ConvertedPart, number: int) -> ConvertedPart:
    """Append `number` to the IRI prefix. It is percent-encoded, so it has the same bytes in every syntax."""
    name = f"{output.name}-{number}"
    notice = "An earlier record has the same number, so this one has IRIs of its own."
    data = output.data.replace(f"{output.name}#".encode(), f"{name}#".encode())
    return ConvertedPart(output.position, data, [*output.notices, notice], name)


def _fold_856_instances(instances: list[Node]) -> list[Node]:
    """Fold each Instance that was made from an 856 back into its host, and return the rest.

    The Library of Congress makes an Instance of an 856, and names it after its record and field.
    """
    by_iri = {instance.id: instance for instance in instances}
    kept = []
    for instance in instances:
        if (named := _856_INSTANCE_IRI.fullmatch(instance.id)) and (host := by_iri.get(named[1])):
            host.add(BF.electronicLocator, *instance.values(BF.electronicLocator))
        else:
            kept.append(instance)
    return kept


def _add_inverse_links(records: dict[Node, Kind]) -> None:
    for link, way_back in (*UPWARD_LINKS.items(), *((up, down) for down, up in UPWARD_LINKS.items())):
        for node in records:
            for other in node.nodes(link):
                if other in records and node not in other.values(way_back):
                    other.add(way_back, node)
