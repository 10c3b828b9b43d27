"""The reader for MARC 21 bibliographic records, in any MARC format."""

from collections.abc import Iterator
from dataclasses import dataclass

from catalog.crosswalks.marc import from_marc
from catalog.crosswalks.marc.formats import FORMATS, BrokenRecordError, DeletedRecordError, detect_format
from catalog.crosswalks.marc.record import MarcRecord
from catalog.description.files.decoder import UnreadableError
from catalog.exchange.import_units import FilePosition, Refusal
from catalog.exchange.streams import InputFile
from vocab.terms import Vocabulary

from .base import ParsedGraph, Piece, Reader

# By the leader's type of record.
_NOT_BIBLIOGRAPHIC = {
    **dict.fromkeys("uvxy", "a holdings record"),
    "z": "an authority record",
    "w": "a classification record",
    "q": "a community information record",
}


@dataclass(slots=True, kw_only=True)
class MarcPiece(Piece):
    """One unparsed MARC record, in the format that `suffix` names."""

    suffix: str

    def record(self, notices: list[str]) -> MarcRecord | Refusal:
        """Parse the record without converting it, appending any repairs to `notices`."""
        try:
            return FORMATS[self.suffix].read(self.data, notices)
        except BrokenRecordError as error:
            return Refusal(self.position, str(error))
        except DeletedRecordError as error:
            return Refusal(self.position, str(error), skipped=True)

    def read(self, vocabulary: Vocabulary) -> Iterator[ParsedGraph | Refusal]:
        notices: list[str] = []
        if isinstance(record := self.record(notices), Refusal):
            yield record
        elif what := _NOT_BIBLIOGRAPHIC.get(record.leader[6]):
            cause = f"it is {what}, and only bibliographic records are read"
            yield Refusal(self.position, cause, record.control("001").strip(), skipped=True)
        else:
            converted = from_marc(record, vocabulary)
            name = FORMATS[self.suffix].name
            yield ParsedGraph(self.position, converted.description, name, [*notices, *converted.notices])


class MarcReader(Reader):
    def recognises(self, file: InputFile) -> bool:
        return detect_format(file.head) is not None

    def pieces(self, file: InputFile) -> Iterator[Piece]:
        number = offset = 0
        if found := detect_format(file.head):
            for number, data in enumerate(found.pieces(file.blocks()), start=1):
                offset += len(data)
                position = FilePosition(file.name, f"record {number}")
                yield MarcPiece(position, data, file.share_at(offset), suffix=found.suffix)
        if not number:
            raise UnreadableError("it holds no MARC records")
