"""A save that a colleague's has overtaken: merged with theirs, and any clash put in cataloguers' words."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from catalog.description import SUBJECT, Description, Node
from catalog.description.labels import label_of
from catalog.description.normalisers import normalised
from catalog.description.three_way_merge import Clash, Side, Statement, merge
from catalog.display.facts import entry_label
from catalog.display.names import Name, Names
from catalog.models import Record
from catalog.profiles.active import in_force
from catalog.profiles.arrangement import Arranger, Entry
from catalog.profiles.fields import Display, Widget
from vocab.namespaces import DCTERMS, RDF
from vocab.terms import Vocabulary

from .derived_values import complete
from .form_parser import Submission
from .form_records import Draft

CHOICE = "choice."
_UNSAID = frozenset({Widget.HIDDEN, Widget.STAMP})
_MOST_CONTEXT = 3

Line = tuple[str, Name]
Trails = dict[Statement, list[Entry]]
"""For each statement, the entries from the record's own field down to it."""


@dataclass(frozen=True, slots=True)
class Overtaking:
    """Who has saved a record since a form was opened on it, and when last."""

    record: Record
    people: list[str]
    when: datetime

    @classmethod
    def of(cls, record: Record, opened_on: int) -> "Overtaking":
        later = record.revisions.filter(number__gt=opened_on).defer("document").order_by("number")
        users = (revision.changeset.user for revision in later.select_related("changeset__user"))
        people = dict.fromkeys(str(user or "an import") for user in users)
        return cls(record, [*people] or ["somebody"], record.modified)

    @property
    def who(self) -> str:
        return " and ".join(self.people)


@dataclass(frozen=True, slots=True)
class Question:
    """One clash, to choose from. A side with no lines removed the value."""

    name: str
    field: str
    context: list[Name]
    """What tells the part that it is in from the field's others."""
    mine: list[Line]
    theirs: list[Line]
    overtaking: Overtaking
    chosen: Side | None


@dataclass(frozen=True, slots=True)
class Rebased:
    draft: Draft
    """Now a change to the latest revision."""
    overtaking: Overtaking
    questions: list[Question]


def choices_in(data: Mapping[str, object]) -> dict[str, Side]:
    return {name: side for name in data for side in Side if name.startswith(CHOICE) and data[name] == side}


def rebased(
    draft: Draft, record: Record, beside: Iterable[Draft], choices: Mapping[str, Side], vocabulary: Vocabulary
) -> Rebased:
    """`beside` are the records that are saved with it, which it may name before they are stored."""
    # A new record can be overtaken too, by the same draft in another tab.
    start = draft.base if draft.base and not draft.is_new else Description(Node(SUBJECT))
    base, mine, theirs = (
        normalised(each, draft.kind) for each in (start, draft.description, record.description)
    )
    trails: Trails = {}
    for side in (mine, theirs):
        trails |= _trails(Arranger(in_force(), vocabulary).record(side, draft.kind), [])
    single = {said: trail[-1].field.id for said, trail in trails.items() if not trail[-1].field.repeatable}
    prefix = f"{CHOICE}{record.id}."
    own = {name.removeprefix(prefix): side for name, side in choices.items()}
    merged = merge(base, mine, theirs, single=single, choices=own)

    result = Draft(replace(draft.header, revision=record.revision), merged.description, record.description)
    # Both sides were pruned when they were read, so whatever is left is meant.
    complete(Submission([result], telling=set(merged.description.walk())))
    overtaking = Overtaking.of(record, draft.header.revision)
    names = Names([mine, theirs], vocabulary)
    names.local |= {each.iri: names.of(label_of(each.description.root, each.kind)) for each in beside}
    wording = _Wording(trails, names)
    questions = [wording.question(prefix + each.id, each, overtaking) for each in merged.clashes]
    return Rebased(result, overtaking, questions)


def _trails(holder: Entry, above: list[Entry]) -> Iterator[tuple[Statement, list[Entry]]]:
    for group in holder.groups:
        for entry in group.entries:
            if isinstance(holder.value, Node):
                yield (holder.value, entry.predicate, entry.value), [*above, entry]
            yield from _trails(entry, [*above, entry])


class _Wording:
    def __init__(self, trails: Trails, names: Names) -> None:
        self._trails, self._names = trails, names

    def question(self, name: str, clash: Clash, overtaking: Overtaking) -> Question:
        trail = next(filter(None, map(self._trails.get, clash.mine + clash.theirs)), [])
        labels = dict.fromkeys(filter(None, map(self._label, trail)))
        mine, theirs = self._side(clash.mine), self._side(clash.theirs)
        around = self._lines(trail[0]) if trail and not _is_title(trail[0]) else []
        said = {*labels, *(value.text for _, value in mine + theirs)}
        context = [value for _, value in around if value.text not in said][:_MOST_CONTEXT]
        return Question(
            name, " › ".join(labels) or "Also described", context, mine, theirs, overtaking, clash.chosen
        )

    def _side(self, statements: list[Statement]) -> list[Line]:
        lines: list[Line] = []
        for statement in statements:
            trail = self._trails.get(statement)
            is_part = trail and trail[-1].groups
            lines += self._lines(trail[-1]) if trail and is_part else [("", self._names.of(statement[2]))]
        return lines

    def _lines(self, entry: Entry) -> list[Line]:
        """A link by its name, and a part by all that it says."""
        value, label = entry.value, self._label(entry)
        if not (isinstance(value, Node) and entry.groups) or _is_title(entry):
            return [(label, self._names.of(value))]
        below = (
            each for group in entry.groups if group.field.widget not in _UNSAID for each in group.entries
        )
        lines = [line for each in below for line in self._lines(each)]
        name = self._names.of(value)
        is_named = value.is_part or any(name.text == each.text for _, each in lines)
        return lines if lines and is_named else [(label, name), *lines]

    def _label(self, entry: Entry) -> str:
        is_bare = entry.field.display & (Display.BARE | Display.QUIET) and entry.field.predicate
        return "" if is_bare else entry_label(entry, self._names.vocabulary)


def _is_title(entry: Entry) -> bool:
    value = entry.value
    return isinstance(value, Node) and bool(value.values(RDF.value) and value.values(DCTERMS.hasPart))
