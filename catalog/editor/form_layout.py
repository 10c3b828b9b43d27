"""Laying out each record of the editor's page as a sheet: sections of fields."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, groupby

from django.urls import reverse
from django.utils.text import slugify
from msgspec.structs import replace

from catalog.description import Kind, Literal, Node
from catalog.description.graph import literals_of
from catalog.description.kinds import record_path
from catalog.description.legacy import occurrences
from catalog.display.names import Name, Names
from catalog.display.rda_types import RdaTypes, labels
from catalog.models import queries
from catalog.profiles.active import in_force
from catalog.profiles.arrangement import Arranger, Entry
from catalog.profiles.fields import Field
from catalog.profiles.materials import Material
from vocab.categories import Category
from vocab.terms import Vocabulary

from .controls import Box, Frame, Row
from .form_records import Draft
from .form_state import PendingEntry, Resumption, Unfinished, restore_boxes
from .hidden_inputs import Control, Header
from .rows import RowMaker
from .type_finder import Finder

_slug = lru_cache(maxsize=256)(slugify)


@dataclass(frozen=True, slots=True)
class Section:
    """A titled group of fields."""

    id: str
    title: str
    boxes: list[Box]

    @property
    def runs(self) -> list[tuple[list[Box], Finder | None]]:
        """The unfolded fields, split wherever a type finder follows one."""
        runs: list[tuple[list[Box], Finder | None]] = []
        run: list[Box] = []
        for box in self.boxes:
            if not box.is_folded:
                run.append(box)
                if finder := Finder.of(box.field, box.holder):
                    runs.append((run, finder))
                    run = []
        return [*runs, (run, None)]

    @property
    def folded(self) -> list[Box]:
        return [box for box in self.boxes if box.is_folded]


@dataclass(frozen=True, slots=True)
class Sheet:
    """One record's part of the form."""

    header: Header
    sections: list[Section]
    instance_count: int
    """For a Work, the number of Instances that a change to it would affect."""
    resumed: Resumption | None = None

    @property
    def url(self) -> str:
        return record_path(self.header.kind, self.header.id)


class _ResumedRowBuilder(RowMaker):
    """Builds the rows of a resumed draft, such that saving still validates what was typed."""

    def __init__(self, names: Names, settled: set[str], form_record: Unfinished) -> None:
        super().__init__(names, settled, _cleanup_urls(form_record))
        self._stored_languages = {
            each.language for each in literals_of(form_record.base.walk() if form_record.base else [])
        }

    def row(self, entry: Entry, holder: str, label: str = "") -> Row:
        row = super().row(entry, holder, label)
        if row.slot.control is Control.TEXT and row.slot.language not in self._stored_languages:
            row.slot = replace(row.slot, language="")
        if isinstance(entry, PendingEntry):
            is_searched = entry.predicate and entry.pending.text.strip()
            control = Control.LOOKUP if is_searched else row.slot.control
            row.slot = replace(row.slot, control=control, shown=entry.pending.text)
        return row


def sheets(
    form_records: list[Draft],
    vocabulary: Vocabulary,
    material: Material | None = None,
    settled: tuple[str, ...] = (),
) -> list[Sheet]:
    """Build a sheet for each record. Blank records start with the material's fields and defaults.

    Links to the `settled` IRIs cannot be changed in the form.
    """
    entries = [_arrange(form_record, material, vocabulary) for form_record in form_records]
    names = Names((form_record.description for form_record in form_records), vocabulary)
    fixed = {*settled, *(form_record.iri for form_record in form_records if form_record.is_new)}
    rda = _rda_types_shown(form_records, entries, vocabulary)
    built = []
    for form_record, entry in zip(form_records, entries, strict=True):
        if isinstance(form_record, Unfinished):
            resumed, boxes = (
                form_record.resumed,
                _ResumedRowBuilder(names, fixed, form_record).boxes(entry.groups, form_record.header.key),
            )
        else:
            resumed, boxes = (
                None,
                RowMaker(names, fixed, _cleanup_urls(form_record)).boxes(
                    entry.groups, form_record.header.key
                ),
            )
        for box in boxes:
            term_url = Name.of_term(box.field.predicate, vocabulary).url
            box.frame = Frame(box.field, box.frame.addable, term_url, derived_line(box.field, rda))
        sections = [
            Section(section_id(form_record.header, title), title, list(each))
            for title, each in groupby(boxes, key=lambda box: box.field.section)
        ]
        built.append(Sheet(form_record.header, sections, _instance_count(form_record), resumed))
    return built


def _instance_count(form_record: Draft) -> int:
    if form_record.kind is not Kind.WORK or form_record.is_new:
        return 0
    return len(queries.ids_below(form_record.header.id))


def _arrange(form_record: Draft, material: Material | None, vocabulary: Vocabulary) -> Entry:
    arranger = Arranger(in_force(), vocabulary, blanks=True)
    if isinstance(form_record, Unfinished):
        entry = arranger.record(form_record.description, form_record.kind)
        restore_boxes(entry, form_record.pending)
        return entry
    is_blank = form_record.is_new and not form_record.header.copy_of
    start = material.fields(form_record.kind, in_force()) if material and is_blank else []
    return arranger.record(form_record.description, form_record.kind, new=is_blank, start=start)


def _cleanup_urls(form_record: Draft) -> dict[tuple[str, Literal], str]:
    found = [] if form_record.is_new else occurrences(form_record.description)
    query = {"record": form_record.header.id}
    return {
        (each.place.predicate, each.literal): reverse("cleanup:entry", args=[each.key], query=query)
        for each in found
    }


def section_id(header: Header, title: str) -> str:
    return f"{header.key}-section-{_slug(title)}"


def _rda_types_shown(form_records: list[Draft], entries: list[Entry], vocabulary: Vocabulary) -> RdaTypes:
    """Return the RDA types that the form shows. A blank record's defaults are not in its description yet."""
    roots = {}
    for form_record, entry in zip(form_records, entries, strict=True):
        root = roots[form_record.kind] = Node()
        for each in chain.from_iterable(group.entries for group in entry.groups):
            root.add(each.predicate, each.value)
    return RdaTypes.among(roots, vocabulary)


def derived_line(field: Field, rda: RdaTypes) -> str:
    """Return the line that names the RDA types implied by a content or carrier field; empty for others."""
    if "content" in field.sources:
        return _describe_types("content", rda.content)
    if "carriers" in field.sources:
        return f"{_describe_types('carrier', rda.carriers)} · Media type: {labels(rda.media) or 'none yet'}"
    return ""


def _describe_types(aspect: str, categories: list[Category]) -> str:
    kind = aspect.capitalize() if any(each.is_local for each in categories) else f"RDA {aspect}"
    return f"{kind} type: {labels(categories) or 'none yet'}"
