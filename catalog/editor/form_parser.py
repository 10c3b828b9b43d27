"""Parsing a posted form back into descriptions. The profile is needed only to resolve typed lookups."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property, reduce
from math import inf
from operator import or_

from django.core.exceptions import BadRequest
from django.db.models import Q
from django.http import QueryDict

from catalog.description import SUBJECT, Description, Literal, Node, Value, walk
from catalog.description.document import Document, from_document
from catalog.description.text import clean_text, standardise_language_tag
from catalog.models import Revision
from catalog.profiles.arrangement import CONTINUED, LOOSE
from catalog.profiles.fields import Display, Profile
from vocab.namespaces import RDFS
from vocab.terms import Vocabulary

from . import lookup_sources, subdivisions
from .form_records import FormRecord, find_origin
from .form_state import PendingInput, UnfinishedRecord
from .hidden_inputs import ControlType, DescribedAt, RecordHeader, ValueSlot, box_id

_MAX_DEPTH = 30
_MAX_RECORDS = 200
_INPUT_CONTROLS = frozenset({ControlType.TEXT, ControlType.SELECT, ControlType.LOOKUP, ControlType.CHOOSER})


@dataclass(frozen=True, slots=True)
class FormError:
    """An error in the form, and the ids of the elements to show it at, best first."""

    places: tuple[str, ...]
    message: str


@dataclass(slots=True)
class Submission:
    """A parsed form: its records, its errors, and the row that each value came from."""

    records: list[FormRecord] = field(default_factory=list)
    errors: list[FormError] = field(default_factory=list)
    type_only_parts: set[Node] = field(default_factory=set)
    """Parts that are not pruned as empty, because their class alone is meaningful."""
    _keys: dict[int, tuple[Value, str]] = field(default_factory=dict)

    def set_key(self, value: Value, key: str) -> None:
        # By identity, since two boxes may hold equal text. Keeping the value keeps its id unique.
        self._keys.setdefault(id(value), (value, key))

    def key_of(self, value: Value | None) -> str:
        """Return the key of the row that a value came from, or an empty string."""
        return self._keys[id(value)][1] if id(value) in self._keys else ""


def parse_form(data: QueryDict, profile: Profile, vocabulary: Vocabulary) -> Submission:
    """Parse a posted form. Text that cannot become a value is reported in the submission's errors."""
    submission = Submission()
    for header, base in load_bases(parse_headers(data)):
        parser = _RecordParser(data, base, submission, profile, vocabulary)
        submission.records.append(FormRecord(header, parser.description(header.key), base))
    return submission


def parse_form_verbatim(data: QueryDict, profile: Profile, vocabulary: Vocabulary) -> list[UnfinishedRecord]:
    """Parse a posted form for a draft. Nothing is refused or dropped: unresolved text is kept as pending."""
    form_records = []
    for header, base in load_bases(parse_headers(data)):
        parser = _VerbatimParser(data, base, Submission(), profile, vocabulary)
        form_records.append(
            UnfinishedRecord(header, parser.description(header.key), base, pending=parser.pending)
        )
    return form_records


def parse_headers(data: QueryDict) -> list[RecordHeader]:
    """Return the header of each record in a posted form."""
    if len(packed := data.getlist("record")) > _MAX_RECORDS:
        raise BadRequest(f"A form can hold {_MAX_RECORDS} records at most.")
    if headers := [*map(RecordHeader.unpack, packed)]:
        return headers
    raise BadRequest("The form holds no record.")


def load_bases(headers: list[RecordHeader]) -> list[tuple[RecordHeader, Description | None]]:
    """Pair each header with its record's base: a revision, another library's record or a template."""
    revisions = _load_documents([*map(_base_revision, headers)])

    def base(header: RecordHeader) -> Description | None:
        if origin := find_origin(header):
            return origin.description
        document = revisions.get(_base_revision(header))
        return from_document(document) if document else None

    return [(header, base(header)) for header in headers]


def _base_revision(header: RecordHeader) -> tuple[str, int]:
    return (
        (clean_text(header.copy_of), header.copied_revision)
        if header.copy_of
        else (header.id, header.revision)
    )


def _load_documents(wanted: list[tuple[str, int]]) -> dict[tuple[str, int], Document]:
    if not (each := [Q(record=record_id, number=number) for record_id, number in wanted if number]):
        return {}
    found = Revision.objects.filter(reduce(or_, each)).values_list("record", "number", "document")
    return {(record_id, number): document for record_id, number, document in found}


class _RecordParser:
    """Rebuilds one record's description from the form's inputs."""

    def __init__(
        self,
        data: QueryDict,
        base: Description | None,
        submission: Submission,
        profile: Profile,
        vocabulary: Vocabulary,
    ) -> None:
        self._data, self._submission, self._profile, self._vocabulary = data, submission, profile, vocabulary
        self._base = base.by_id() if base else {}
        values = (value for node in self._base.values() for _, value in node.pairs())
        self._untouched = {value.text for value in values if isinstance(value, Literal)}
        self._nodes: dict[str, Node] = {}
        self._referred_to: list[Node] = []
        self._parsed: set[Node] = set()
        self._keys: set[str] = set()

    def description(self, key: str) -> Description:
        root = self._parse_node(self._node(SUBJECT), key, depth=0)
        self._submission.set_key(root, key)
        loose = root.nodes(LOOSE)
        for listed in (LOOSE, CONTINUED):
            root.set(listed, [])
        self._restore_shared_nodes()
        subdivisions.rejoin_headings(root, *loose)
        return Description(root, [node for node in loose if node.statements])

    def _node(self, node_id: str) -> Node:
        return self._nodes.setdefault(node_id, Node(node_id)) if node_id else Node()

    def _parse_node(self, node: Node, key: str, depth: int) -> Node:
        if depth > _MAX_DEPTH or key in self._keys:
            raise BadRequest("The form is damaged.")
        self._keys.add(key)
        self._parsed.add(node)
        slots = defaultdict(list)
        for slot in map(ValueSlot.unpack, self._data.getlist(key)):
            slots[slot.predicate].append(slot)
        for predicate in slots:
            for slot in _in_stored_order(slots[predicate]):
                for value in self._values(slot, key, depth):
                    node.add(predicate, value)
                    self._submission.set_key(value, slot.key)
                    if Display.TELLING in self._profile.field(slot.field).display:
                        self._submission.type_only_parts.add(node)
        return node

    def _typed(self, slot: ValueSlot, box: str = "text") -> str:
        return clean_text(self._data.get(f"{slot.key}.{box}", ""))

    def _values(self, slot: ValueSlot, holder_key: str, depth: int) -> list[Value]:
        typed = self._typed(slot)
        match slot.control:
            case ControlType.PART:
                return [self._parse_node(self._node(slot.id), slot.key, depth + 1)]
            case ControlType.REFERENCE:
                return [self._refer_to(slot.id)]
            case ControlType.FIXED:
                return [self._node(slot.id) if slot.id else Literal(slot.shown, slot.language, slot.datatype)]
            case _ if not typed.strip():
                return []
            case ControlType.TEXT:
                return [self._literal(slot, typed, holder_key)]
            case ControlType.SELECT:
                return [self._kept_link(slot, depth) if typed == slot.id else self._node(typed)]
            case ControlType.LOOKUP if _is_untouched(slot, typed):
                return [self._kept_link(slot, depth)]
            case ControlType.LOOKUP:
                return self._resolve_lookup(slot, typed, holder_key)
        self._add_error(slot, holder_key, "Pick one of the suggestions, or clear the box.")
        return []

    def _refer_to(self, node_id: str) -> Node:
        self._referred_to.append(self._node(node_id))
        return self._referred_to[-1]

    def _kept_link(self, slot: ValueSlot, depth: int) -> Node:
        """Return an untouched link, with what the record said of it. Picking another link drops that."""
        if slot.described is DescribedAt.HERE:
            return self._parse_node(self._node(slot.id), slot.key, depth + 1)
        return self._refer_to(slot.id) if slot.described else self._node(slot.id)

    def _literal(self, slot: ValueSlot, text: str, holder_key: str) -> Literal:
        language = self._typed(slot, "language").strip().lower()
        if language and language != slot.language:
            standard = standardise_language_tag(language)
            if standard is None:
                self._add_error(
                    slot,
                    holder_key,
                    f"“{language}” is not a language tag. Write one such as en, fr or ru-Latn.",
                )
            language = standard or ""
        if text in self._untouched:
            return Literal(text, language, "" if language else slot.datatype)
        datatype = slot.datatype or self._profile.field(slot.field).datatype
        return Literal(text.strip(), language, "" if language else datatype)

    def _resolve_lookup(self, slot: ValueSlot, typed: str, holder_key: str) -> list[Value]:
        lookup = lookup_sources.LookupRequest(
            typed, self._profile.field(slot.field), self._profile, self._vocabulary
        )
        try:
            return lookup_sources.resolve_text(lookup)
        except lookup_sources.UnresolvedError as error:
            self._add_error(slot, holder_key, str(error))
            return []

    def _add_error(self, slot: ValueSlot, holder_key: str, message: str) -> None:
        places = (slot.key, box_id(holder_key, self._profile.field(slot.field)))
        self._submission.errors.append(FormError(places, message))

    def _restore_shared_nodes(self) -> None:
        """Restore from the base each shared node that is still referred to, though its row was removed.

        The form shows a shared node's statements in only one of the places that refer to it.
        """
        lost = [
            self._base[node.id]
            for node in self._referred_to
            if node not in self._parsed and node.id in self._base
        ]
        for original in walk(*lost, stop=lambda node: self._nodes.get(node.id) in self._parsed):
            self._node(original.id).statements = {
                predicate: [self._node(value.id) if isinstance(value, Node) else value for value in values]
                for predicate, values in original.statements.items()
            }


class _VerbatimParser(_RecordParser):
    """A parser that keeps unresolved text as pending, instead of reporting an error."""

    @cached_property
    def pending(self) -> dict[Node, PendingInput]:
        return {}

    def _values(self, slot: ValueSlot, holder_key: str, depth: int) -> list[Value]:
        typed = self._typed(slot)
        if slot.predicate in {subdivisions.KIND, subdivisions.TERM}:
            # A heading is kept whole, so its terms cannot wait to be picked.
            as_typed: list[Value] = [Node().add(RDFS.label, Literal(typed))] if typed.strip() else []
            return super()._values(slot, holder_key, depth) or as_typed
        is_untouched_link = slot.control is ControlType.LOOKUP and _is_untouched(slot, typed)
        is_value = slot.control in {ControlType.TEXT, ControlType.SELECT} and typed.strip()
        if slot.control not in _INPUT_CONTROLS or is_untouched_link or is_value:
            return super()._values(slot, holder_key, depth)
        placeholder, is_link = Node(), slot.control in {ControlType.LOOKUP, ControlType.SELECT}
        self.pending[placeholder] = PendingInput(slot.field, typed, self._typed(slot, "language"), is_link)
        return [placeholder]

    def _literal(self, slot: ValueSlot, text: str, holder_key: str) -> Literal:
        return Literal(text, self._typed(slot, "language"), slot.datatype)


def _is_untouched(slot: ValueSlot, typed: str) -> bool:
    return bool(slot.id and typed.strip()) and typed.split() == slot.shown.replace("\n", "").split()


def _in_stored_order(slots: list[ValueSlot]) -> list[ValueSlot]:
    """Order one property's values. Fields that share it each reorder theirs, among their old positions."""
    if len(slots) == 1:
        return slots
    by_field = defaultdict(list)
    for slot in slots:
        by_field[slot.field].append(slot)
    places: dict[str, float] = {}
    for own in by_field.values():
        positions = sorted(slot.position if slot.position >= 0 else inf for slot in own)
        places |= {slot.key: place for slot, place in zip(own, positions, strict=True)}
    return sorted(slots, key=lambda slot: places[slot.key])
