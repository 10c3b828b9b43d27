"""Records found in another catalog: summarised for a list, and converted into unsaved records of ours."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from hashlib import sha256

from catalog.crosswalks.marc.record import MarcRecord
from catalog.description import Kind, Literal, Node, describe
from catalog.description.document import copy_description
from catalog.description.identifiers import build_match_keys
from catalog.description.kinds import mint_id, record_iri
from catalog.description.normalisers import normalise
from catalog.description.splitter import FoundRecord
from catalog.display.names import DisplayName
from catalog.editor.form_records import FormRecord
from catalog.editor.hidden_inputs import RecordHeader
from catalog.exchange.import_units import RecordGroup, Refusal
from catalog.exchange.readers import Piece
from catalog.exchange.readers.base import parse_units
from catalog.exchange.readers.marc import MarcPiece
from catalog.models import Record
from catalog.models.derived import FoldedQuery
from catalog.models.search_terms import MAX_WORD_LENGTH
from vocab.namespaces import BF, RDF
from vocab.terms import Vocabulary

from .cql import SearchIndex, SearchTerm

_SCHEMES = {BF.Isbn: SearchIndex.ISBN, BF.Issn: SearchIndex.ISSN, BF.Lccn: SearchIndex.LCCN}
# Tags, and the subfields to show of the first field with one of them.
_AUTHOR = (("100", "110", "111"), "abcdq")
_TITLE = (("245",), "abnp")
_DETAILS = (
    (("245",), "c"),
    (("250",), "ab"),
    (("260", "264"), "abc"),
    (("362",), "a"),
    (("300",), "ace"),
    (("338",), "a"),
    (("490", "440"), "av"),
)
_NUMBERS = (("ISBN", "020", "aq"), ("ISSN", "022", "a"), ("LCCN", "010", "a"))
_MAX_NUMBERS_PER_SCHEME = 4

StandardNumber = tuple[SearchIndex, str]


@dataclass(slots=True)
class Candidate:
    """Another library's MARC record, with the records that it converts to."""

    key: str
    """A digest, so that the record that is opened is the very one that was previewed."""
    marc: MarcRecord
    records: list[FoundRecord]
    notices: list[str]
    held: list[Record] = field(default_factory=list)
    """This catalog's records that share a standard number with it."""

    @property
    def title(self) -> DisplayName:
        return self._line(*_TITLE) or DisplayName("Untitled")

    @property
    def author(self) -> DisplayName | None:
        return self._line(*_AUTHOR)

    @property
    def details(self) -> list[DisplayName]:
        return [line for tags, codes in _DETAILS if (line := self._line(tags, codes))]

    @property
    def standard_numbers(self) -> list[str]:
        found = []
        for label, tag, codes in _NUMBERS:
            texts = [_text(each.subfields, codes) for each in self.marc.data_fields(tag) if each.first("a")]
            found += [
                f"{label} {DisplayName(text).trimmed().text}" for text in texts[:_MAX_NUMBERS_PER_SCHEME]
            ]
        return found

    @property
    def item_count(self) -> int:
        return sum(found.kind is Kind.ITEM for found in self.records)

    def build_form_records(self, *, with_items: bool = True) -> list[FormRecord]:
        """Build the records for a form, with new ids each time. Agents are linked only when it is saved."""
        ids = {found: mint_id() for found in self.records if with_items or found.kind is not Kind.ITEM}
        form_records = []
        for found, record_id in ids.items():
            description, copies = found.copied()
            for node, target in found.links.items():
                copies[node].id = record_iri(target.kind, ids[target]) if target in ids else target.source_iri
            normalise(description, found.kind, keep_blanks=True)
            # As a copy of itself, it gets none of the defaults that a blank record would.
            header = RecordHeader(record_id, found.kind, copy_of=record_id)
            form_records.append(
                FormRecord(
                    header,
                    copy_description(description),
                    copy_description(description),
                    found.source_iri or found.key,
                )
            )
        return form_records

    def _line(self, tags: tuple[str, ...], codes: str) -> DisplayName | None:
        texts = (_text(each.subfields, codes) for each in self.marc.data_fields(*tags))
        return next((DisplayName(text).trimmed() for text in texts if text), None)


def build_candidates(
    pieces: Iterable[Piece], vocabulary: Vocabulary
) -> tuple[list[Candidate], list[Refusal]]:
    """Convert a reply's records, and list those that cannot be used.

    Holdings and authority records, which some servers send along, are skipped.
    """
    candidates, refusals = [], []
    for piece in pieces:
        units = parse_units(piece, vocabulary)
        refusals += [unit for unit in units if isinstance(unit, Refusal) and not unit.skipped]
        groups = [unit for unit in units if isinstance(unit, RecordGroup)]
        if groups and isinstance(piece, MarcPiece) and isinstance(marc := piece.record([]), MarcRecord):
            records = [found for group in groups for found in group.records if found.kind is not Kind.AGENT]
            notices = [notice for group in groups for notice in group.notices]
            candidates.append(Candidate(sha256(piece.data).hexdigest()[:16], marc, records, notices))
    _attach_held_records(candidates)
    return candidates, refusals


def find_by_number(terms: Iterable[SearchTerm]) -> list[Record]:
    """Return this catalog's records that have the standard number that was typed."""
    typed = Node()
    for term in terms:
        for scheme in (scheme for scheme, index in _SCHEMES.items() if index is term.index):
            typed.add(BF.identifiedBy, describe(scheme).add(RDF.value, Literal(term.text)))
    return list(_find_records_with(set(_numbers(typed))))


def _attach_held_records(candidates: list[Candidate]) -> None:
    numbers = [{number for found in each.records for number in _numbers(found.thing)} for each in candidates]
    held = _find_records_with(set().union(*numbers))
    for candidate, own in zip(candidates, numbers, strict=True):
        candidate.held = [record for record, shared in held.items() if shared & own]


def _find_records_with(numbers: set[StandardNumber]) -> dict[Record, set[StandardNumber]]:
    if not numbers:
        return {}
    query = FoldedQuery(" | ".join(f"'{key[:MAX_WORD_LENGTH]}':A" for _, key in numbers))
    records = Record.objects.live().filter(entry__vector=query)
    shared = ((record, numbers.intersection(_numbers(record.description.root))) for record in records)
    return {record: found for record, found in shared if found}


def _numbers(thing: Node) -> Iterator[StandardNumber]:
    """Yield a record's ISBNs, ISSNs and LCCNs.

    One with a status is skipped: it is cancelled or invalid, and often belongs to another edition.
    """
    for identifier in thing.nodes(BF.identifiedBy):
        for scheme in _SCHEMES.keys() & identifier.types if not identifier.values(BF.status) else ():
            yield from ((_SCHEMES[scheme], key) for key in build_match_keys(identifier))


def _text(subfields: list[tuple[str, str]], codes: str) -> str:
    return " ".join(text.strip() for code, text in subfields if code and code in codes).strip()
