"""The reader for BIBFRAME and bibliotek-o, in any RDF syntax."""

from collections.abc import Iterator
from pathlib import PurePath

from catalog.description import Description
from catalog.description.files.decoder import UnreadableError
from catalog.description.rdf.reader import FileGraph, read_rdf
from catalog.exchange.import_units import FilePosition, Refusal
from catalog.exchange.streams import InputFile
from vocab.namespaces import BIB
from vocab.terms import Vocabulary

from .base import ParsedGraph, Piece, Reader


class RdfPiece(Piece):
    """A whole RDF file, since any statement in it may affect any record."""

    def read(self, vocabulary: Vocabulary) -> Iterator[ParsedGraph | Refusal]:
        for each in parse_graph(self):
            if isinstance(each, Refusal):
                yield each
            else:
                first, *others = each.tops
                name = f"{_detect_model(each)} in {each.syntax}"
                yield ParsedGraph(
                    self.position, Description(first, others), name, each.repairs, each.subjects
                )


class RdfReader(Reader):
    def recognises(self, file: InputFile) -> bool:
        """Accept any file: Turtle has no signature, and the parser says what a file is if it is not RDF."""
        return True

    def pieces(self, file: InputFile) -> Iterator[Piece]:
        yield RdfPiece(FilePosition(file.name), file.whole(), file.span.end)


def parse_graph(piece: Piece) -> Iterator[FileGraph | Refusal]:
    """Yield a refusal for each part that could not be parsed, then the graph if anything could."""
    name = piece.position.file
    try:
        graph = read_rdf(piece.data, PurePath(name).name.removesuffix(".gz"))
    except UnreadableError as error:
        yield Refusal(piece.position, str(error))
        return
    for fault in graph.faults:
        yield Refusal(FilePosition(name, fault.place), fault.cause, fault.iri)
    yield graph


def _detect_model(graph: FileGraph) -> str:
    is_ours = any(map(BIB.__contains__, graph.predicates))
    return "bibliotek-o" if is_ours else "BIBFRAME"
