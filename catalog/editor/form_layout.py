"""Each record of the editor's page as sections of fields."""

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
    id: str
    title: str
    boxes: list[Box]

    @property
    def runs(self) -> list[tuple[list[Box], Finder | None]]:
        """The fields in view, broken wherever a type finder follows one."""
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
    header: Header
    sections: list[Section]
    instance_count: int
    """Of a Work: how many Instances a change to it would reach."""
    resumed: Resumption | None = None

    @property
    def url(self) -> str:
        return record_path(self.header.kind, self.header.id)


class _ResumingRowMaker(RowMaker):
    """Puts back what was typed in such a way that saving still checks it."""

    def __init__(self, names: Names, settled: set[str], draft: Unfinished) -> None:
        super().__init__(names, settled, _queued(draft))
        self._stored_languages = {
            each.language for each in literals_of(draft.base.walk() if draft.base else [])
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
    drafts: list[Draft],
    vocabulary: Vocabulary,
    material: Material | None = None,
    settled: tuple[str, ...] = (),
) -> list[Sheet]:
    """The blank records among these start with the material's fields and defaults."""
    entries = [_arranged(draft, material, vocabulary) for draft in drafts]
    names = Names((draft.description for draft in drafts), vocabulary)
    fixed = {*settled, *(draft.iri for draft in drafts if draft.is_new)}
    rda = _rda_types_shown(drafts, entries, vocabulary)
    made = []
    for draft, entry in zip(drafts, entries, strict=True):
        if isinstance(draft, Unfinished):
            resumed, boxes = (
                draft.resumed,
                _ResumingRowMaker(names, fixed, draft).boxes(entry.groups, draft.header.key),
            )
        else:
            resumed, boxes = (
                None,
                RowMaker(names, fixed, _queued(draft)).boxes(entry.groups, draft.header.key),
            )
        for box in boxes:
            term_url = Name.of_term(box.field.predicate, vocabulary).url
            box.frame = Frame(box.field, box.frame.addable, term_url, derived_line(box.field, rda))
        sections = [
            Section(section_id(draft.header, title), title, list(each))
            for title, each in groupby(boxes, key=lambda box: box.field.section)
        ]
        made.append(Sheet(draft.header, sections, _instance_count(draft), resumed))
    return made


def _instance_count(draft: Draft) -> int:
    if draft.kind is not Kind.WORK or draft.is_new:
        return 0
    return len(queries.ids_below(draft.header.id))


def _arranged(draft: Draft, material: Material | None, vocabulary: Vocabulary) -> Entry:
    arranger = Arranger(in_force(), vocabulary, blanks=True)
    if isinstance(draft, Unfinished):
        entry = arranger.record(draft.description, draft.kind)
        restore_boxes(entry, draft.pending)
        return entry
    is_blank = draft.is_new and not draft.header.copy_of
    start = material.fields(draft.kind, in_force()) if material and is_blank else []
    return arranger.record(draft.description, draft.kind, new=is_blank, start=start)


def _queued(draft: Draft) -> dict[tuple[str, Literal], str]:
    found = [] if draft.is_new else occurrences(draft.description)
    query = {"record": draft.header.id}
    return {
        (each.place.predicate, each.literal): reverse("cleanup:entry", args=[each.key], query=query)
        for each in found
    }


def section_id(header: Header, title: str) -> str:
    return f"{header.key}-section-{_slug(title)}"


def _rda_types_shown(drafts: list[Draft], entries: list[Entry], vocabulary: Vocabulary) -> RdaTypes:
    """A blank record's defaults are in its form, and not yet in its description."""
    things = {}
    for draft, entry in zip(drafts, entries, strict=True):
        thing = things[draft.kind] = Node()
        for each in chain.from_iterable(group.entries for group in entry.groups):
            thing.add(each.predicate, each.value)
    return RdaTypes.among(things, vocabulary)


def derived_line(field: Field, rda: RdaTypes) -> str:
    """What follows from the classes in a content or carrier field."""
    if "content" in field.sources:
        return _stated("content", rda.content)
    if "carriers" in field.sources:
        return f"{_stated('carrier', rda.carriers)} · Media type: {labels(rda.media) or 'none yet'}"
    return ""


def _stated(aspect: str, categories: list[Category]) -> str:
    kind = aspect.capitalize() if any(each.is_local for each in categories) else f"RDA {aspect}"
    return f"{kind} type: {labels(categories) or 'none yet'}"
