"""Laying out each record of the editor's page as a sheet: sections of fields."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, groupby

from django.urls import reverse
from django.utils.text import slugify
from msgspec.structs import replace

from catalog.description import Kind, Literal, Node
from catalog.description.graph import collect_literals
from catalog.description.kinds import record_path
from catalog.description.legacy import find_legacy_occurrences
from catalog.display.names import DisplayName, NameResolver
from catalog.display.rda_types import RdaTypes, join_labels
from catalog.models import queries
from catalog.profiles.active import get_active_profile
from catalog.profiles.arrangement import Arranger, FieldEntry
from catalog.profiles.fields import Field
from catalog.profiles.materials import Material
from vocab.categories import Category
from vocab.terms import Vocabulary

from .controls import FieldBox, FieldFrame, ValueRow
from .form_records import FormRecord
from .form_state import PendingEntry, ResumedDraft, UnfinishedRecord, restore_pending_inputs
from .hidden_inputs import ControlType, RecordHeader
from .rows import RowBuilder
from .type_finder import TypeFinder

_slug = lru_cache(maxsize=256)(slugify)


@dataclass(frozen=True, slots=True)
class FormSection:
    """A titled group of fields."""

    id: str
    title: str
    boxes: list[FieldBox]

    @property
    def runs(self) -> list[tuple[list[FieldBox], TypeFinder | None]]:
        """The unfolded fields, split wherever a type finder follows one."""
        runs: list[tuple[list[FieldBox], TypeFinder | None]] = []
        run: list[FieldBox] = []
        for box in self.boxes:
            if not box.is_folded:
                run.append(box)
                if finder := TypeFinder.of(box.field, box.holder):
                    runs.append((run, finder))
                    run = []
        return [*runs, (run, None)]

    @property
    def folded(self) -> list[FieldBox]:
        return [box for box in self.boxes if box.is_folded]


@dataclass(frozen=True, slots=True)
class Sheet:
    """One record's part of the form."""

    header: RecordHeader
    sections: list[FormSection]
    instance_count: int
    """For a Work, the number of Instances that a change to it would affect."""
    resumed: ResumedDraft | None = None

    @property
    def url(self) -> str:
        return record_path(self.header.kind, self.header.id)


class _ResumedRowBuilder(RowBuilder):
    """Builds the rows of a resumed draft, such that saving still validates what was typed."""

    def __init__(self, names: NameResolver, settled: set[str], form_record: UnfinishedRecord) -> None:
        super().__init__(names, settled, _cleanup_urls(form_record))
        self._stored_languages = {
            each.language for each in collect_literals(form_record.base.walk() if form_record.base else [])
        }

    def row(self, entry: FieldEntry, holder: str, label: str = "") -> ValueRow:
        row = super().row(entry, holder, label)
        if row.slot.control is ControlType.TEXT and row.slot.language not in self._stored_languages:
            row.slot = replace(row.slot, language="")
        if isinstance(entry, PendingEntry):
            is_searched = entry.predicate and entry.pending.text.strip()
            control = ControlType.LOOKUP if is_searched else row.slot.control
            row.slot = replace(row.slot, control=control, shown=entry.pending.text)
        return row


def build_sheets(
    form_records: list[FormRecord],
    vocabulary: Vocabulary,
    material: Material | None = None,
    settled: tuple[str, ...] = (),
) -> list[Sheet]:
    """Build a sheet for each record. Blank records start with the material's fields and defaults.

    Links to the `settled` IRIs cannot be changed in the form.
    """
    entries = [_arrange(form_record, material, vocabulary) for form_record in form_records]
    names = NameResolver((form_record.description for form_record in form_records), vocabulary)
    fixed = {*settled, *(form_record.iri for form_record in form_records if form_record.is_new)}
    rda = _rda_types_shown(form_records, entries, vocabulary)
    built = []
    for form_record, entry in zip(form_records, entries, strict=True):
        if isinstance(form_record, UnfinishedRecord):
            resumed, boxes = (
                form_record.resumed,
                _ResumedRowBuilder(names, fixed, form_record).boxes(entry.groups, form_record.header.key),
            )
        else:
            resumed, boxes = (
                None,
                RowBuilder(names, fixed, _cleanup_urls(form_record)).boxes(
                    entry.groups, form_record.header.key
                ),
            )
        for box in boxes:
            term_url = DisplayName.of_term(box.field.predicate, vocabulary).url
            box.frame = FieldFrame(
                box.field, box.frame.addable, term_url, describe_derived_types(box.field, rda)
            )
        sections = [
            FormSection(section_id(form_record.header, title), title, list(each))
            for title, each in groupby(boxes, key=lambda box: box.field.section)
        ]
        built.append(Sheet(form_record.header, sections, _instance_count(form_record), resumed))
    return built


def _instance_count(form_record: FormRecord) -> int:
    if form_record.kind is not Kind.WORK or form_record.is_new:
        return 0
    return len(queries.get_child_ids(form_record.header.id))


def _arrange(form_record: FormRecord, material: Material | None, vocabulary: Vocabulary) -> FieldEntry:
    arranger = Arranger(get_active_profile(), vocabulary, blanks=True)
    if isinstance(form_record, UnfinishedRecord):
        entry = arranger.record(form_record.description, form_record.kind)
        restore_pending_inputs(entry, form_record.pending)
        return entry
    is_blank = form_record.is_new and not form_record.header.copy_of
    start = material.fields(form_record.kind, get_active_profile()) if material and is_blank else []
    return arranger.record(form_record.description, form_record.kind, new=is_blank, start=start)


def _cleanup_urls(form_record: FormRecord) -> dict[tuple[str, Literal], str]:
    found = [] if form_record.is_new else find_legacy_occurrences(form_record.description)
    query = {"record": form_record.header.id}
    return {
        (each.place.predicate, each.literal): reverse("cleanup:entry", args=[each.key], query=query)
        for each in found
    }


def section_id(header: RecordHeader, title: str) -> str:
    return f"{header.key}-section-{_slug(title)}"


def _rda_types_shown(
    form_records: list[FormRecord], entries: list[FieldEntry], vocabulary: Vocabulary
) -> RdaTypes:
    """Return the RDA types that the form shows. A blank record's defaults are not in its description yet."""
    roots = {}
    for form_record, entry in zip(form_records, entries, strict=True):
        root = roots[form_record.kind] = Node()
        for each in chain.from_iterable(group.entries for group in entry.groups):
            root.add(each.predicate, each.value)
    return RdaTypes.among(roots, vocabulary)


def describe_derived_types(field: Field, rda: RdaTypes) -> str:
    """Return the line that names the RDA types implied by a content or carrier field; empty for others."""
    if "content" in field.sources:
        return _describe_types("content", rda.content)
    if "carriers" in field.sources:
        return (
            f"{_describe_types('carrier', rda.carriers)} · Media type: {join_labels(rda.media) or 'none yet'}"
        )
    return ""


def _describe_types(aspect: str, categories: list[Category]) -> str:
    kind = aspect.capitalize() if any(each.is_local for each in categories) else f"RDA {aspect}"
    return f"{kind} type: {join_labels(categories) or 'none yet'}"
