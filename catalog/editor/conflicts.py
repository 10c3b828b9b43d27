"""Merging a form with a concurrent edit, and wording each conflict as a question for the cataloguer."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from catalog.description import SUBJECT, Description, Node
from catalog.description.labels import get_record_label
from catalog.description.normalisers import normalise_copy
from catalog.description.three_way_merge import MergeConflict, Side, Statement, merge
from catalog.display.facts import get_entry_label
from catalog.display.names import DisplayName, NameResolver
from catalog.models import Record
from catalog.profiles.active import get_active_profile
from catalog.profiles.arrangement import Arranger, FieldEntry
from catalog.profiles.fields import Display, Widget
from vocab.namespaces import DCTERMS, RDF
from vocab.terms import Vocabulary

from .derived_values import fill_derived_values
from .form_parser import Submission
from .form_records import FormRecord

CHOICE_PREFIX = "choice."
_UNSHOWN_WIDGETS = frozenset({Widget.HIDDEN, Widget.STAMP})
_MAX_CONTEXT_VALUES = 3

ConflictLine = tuple[str, DisplayName]
EntryPaths = dict[Statement, list[FieldEntry]]
"""For each statement, the entries from the record's own field down to it."""


@dataclass(frozen=True, slots=True)
class ConcurrentEdit:
    """The saves that others made to a record after a form was opened on it: who made them, and when last."""

    record: Record
    people: list[str]
    when: datetime

    @classmethod
    def of(cls, record: Record, opened_on: int) -> "ConcurrentEdit":
        later = record.revisions.filter(number__gt=opened_on).defer("document").order_by("number")
        users = (revision.changeset.user for revision in later.select_related("changeset__user"))
        people = dict.fromkeys(str(user or "an import") for user in users)
        return cls(record, [*people] or ["somebody"], record.modified)

    @property
    def who(self) -> str:
        return " and ".join(self.people)


@dataclass(frozen=True, slots=True)
class ConflictQuestion:
    """One conflict, for the cataloguer to choose a side. A side with no lines removed the value."""

    name: str
    field: str
    context: list[DisplayName]
    """Values that distinguish the conflicting part from the field's other parts."""
    mine: list[ConflictLine]
    theirs: list[ConflictLine]
    concurrent_edit: ConcurrentEdit
    chosen: Side | None


@dataclass(frozen=True, slots=True)
class RebaseResult:
    """A form's record after merging with a concurrent edit, and the conflicts between the two."""

    form_record: FormRecord
    """The merged record, as an edit of the latest revision."""
    concurrent_edit: ConcurrentEdit
    questions: list[ConflictQuestion]


def parse_choices(data: Mapping[str, object]) -> dict[str, Side]:
    """Return the side that a posted form chose for each conflict, by input name."""
    return {
        name: side for name in data for side in Side if name.startswith(CHOICE_PREFIX) and data[name] == side
    }


def rebase(
    form_record: FormRecord,
    record: Record,
    saved_with: Iterable[FormRecord],
    choices: Mapping[str, Side],
    vocabulary: Vocabulary,
) -> RebaseResult:
    """Merge a form's record with its latest stored revision.

    `saved_with` are the records of the same save, which it may link to before they are stored.
    """
    # A new record can have a concurrent edit too: the same draft, saved in another tab.
    start = form_record.base if form_record.base and not form_record.is_new else Description(Node(SUBJECT))
    base, mine, theirs = (
        normalise_copy(each, form_record.kind)
        for each in (start, form_record.description, record.description)
    )
    paths: EntryPaths = {}
    for side in (mine, theirs):
        paths |= _paths(Arranger(get_active_profile(), vocabulary).record(side, form_record.kind), [])
    single = {said: path[-1].field.id for said, path in paths.items() if not path[-1].field.repeatable}
    prefix = f"{CHOICE_PREFIX}{record.id}."
    own = {name.removeprefix(prefix): side for name, side in choices.items()}
    merged = merge(base, mine, theirs, single=single, choices=own)

    result = FormRecord(
        replace(form_record.header, revision=record.revision), merged.description, record.description
    )
    # Both sides were pruned when they were parsed, so every part that is left is intended.
    fill_derived_values(Submission([result], type_only_parts=set(merged.description.walk())))
    concurrent_edit = ConcurrentEdit.of(record, form_record.header.revision)
    names = NameResolver([mine, theirs], vocabulary)
    names.local |= {
        each.iri: names.of(get_record_label(each.description.root, each.kind)) for each in saved_with
    }
    builder = _QuestionBuilder(paths, names)
    questions = [builder.question(prefix + each.id, each, concurrent_edit) for each in merged.clashes]
    return RebaseResult(result, concurrent_edit, questions)


def _paths(holder: FieldEntry, above: list[FieldEntry]) -> Iterator[tuple[Statement, list[FieldEntry]]]:
    for group in holder.groups:
        for entry in group.entries:
            if isinstance(holder.value, Node):
                yield (holder.value, entry.predicate, entry.value), [*above, entry]
            yield from _paths(entry, [*above, entry])


class _QuestionBuilder:
    def __init__(self, paths: EntryPaths, names: NameResolver) -> None:
        self._paths, self._names = paths, names

    def question(self, name: str, clash: MergeConflict, concurrent_edit: ConcurrentEdit) -> ConflictQuestion:
        path = next(filter(None, map(self._paths.get, clash.mine + clash.theirs)), [])
        labels = dict.fromkeys(filter(None, map(self._label, path)))
        mine, theirs = self._side(clash.mine), self._side(clash.theirs)
        around = self._lines(path[0]) if path and not _is_title(path[0]) else []
        said = {*labels, *(value.text for _, value in mine + theirs)}
        context = [value for _, value in around if value.text not in said][:_MAX_CONTEXT_VALUES]
        return ConflictQuestion(
            name, " › ".join(labels) or "Also described", context, mine, theirs, concurrent_edit, clash.chosen
        )

    def _side(self, statements: list[Statement]) -> list[ConflictLine]:
        lines: list[ConflictLine] = []
        for statement in statements:
            path = self._paths.get(statement)
            is_part = path and path[-1].groups
            lines += self._lines(path[-1]) if path and is_part else [("", self._names.of(statement[2]))]
        return lines

    def _lines(self, entry: FieldEntry) -> list[ConflictLine]:
        """Return the lines that show a value: a link's name, or each value of a part."""
        value, label = entry.value, self._label(entry)
        if not (isinstance(value, Node) and entry.groups) or _is_title(entry):
            return [(label, self._names.of(value))]
        below = (
            each
            for group in entry.groups
            if group.field.widget not in _UNSHOWN_WIDGETS
            for each in group.entries
        )
        lines = [line for each in below for line in self._lines(each)]
        name = self._names.of(value)
        is_named = value.is_part or any(name.text == each.text for _, each in lines)
        return lines if lines and is_named else [(label, name), *lines]

    def _label(self, entry: FieldEntry) -> str:
        is_bare = entry.field.display & (Display.BARE | Display.QUIET) and entry.field.predicate
        return "" if is_bare else get_entry_label(entry, self._names.vocabulary)


def _is_title(entry: FieldEntry) -> bool:
    value = entry.value
    return isinstance(value, Node) and bool(value.values(RDF.value) and value.values(DCTERMS.hasPart))
