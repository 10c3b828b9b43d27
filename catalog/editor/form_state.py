"""The state of an unfinished form: descriptions, and the text that is not a value yet."""

from dataclasses import dataclass, field
from uuid import UUID

from catalog.description import Literal, Node
from catalog.profiles.arrangement import FieldEntry, FieldGroup
from catalog.profiles.fields import Widget

from .form_records import FormRecord


@dataclass(frozen=True, slots=True)
class PendingInput:
    """An input that holds no value yet: it is empty, or its text was not picked from the suggestions."""

    field: str
    text: str = ""
    language: str = ""
    is_link: bool = False


@dataclass(frozen=True, slots=True)
class ResumedDraft:
    """The saved draft that a page was opened from."""

    id: UUID
    version: int
    team: str


@dataclass(slots=True)
class UnfinishedRecord(FormRecord):
    """A form's record together with its pending inputs, as a draft stores it."""

    pending: dict[Node, PendingInput] = field(default_factory=dict)
    """Keyed by the blank node that is each input's placeholder in the description."""
    resumed: ResumedDraft | None = None


@dataclass(slots=True)
class PendingEntry(FieldEntry):
    """An arranged entry that shows a pending input."""

    pending: PendingInput = field(kw_only=True)


def restore_pending_inputs(record: FieldEntry, pending: dict[Node, PendingInput]) -> None:
    """Turn each placeholder back into an input, in the field that it was typed in if the profile has that."""
    for holder in list(record.walk()):
        homes = {group.field.id: group for group in holder.groups}
        for group, entry in [(each, entry) for each in holder.groups for entry in each.entries]:
            if isinstance(entry.value, Node) and (box := pending.get(entry.value)):
                _restore(entry, box, group, homes.get(box.field, group))


def _restore(entry: FieldEntry, box: PendingInput, found_in: FieldGroup, home: FieldGroup) -> None:
    # Any other field knows by its widget what kind of box an empty value needs.
    value = (
        Node()
        if box.is_link and home.field.widget is Widget.STATEMENT
        else Literal("", box.language, home.field.datatype)
    )
    restored = PendingEntry(home.field, entry.predicate, value, pending=box)
    if home is found_in:
        home.entries[home.entries.index(entry)] = restored
    else:
        found_in.entries.remove(entry)
        # The field seemed empty, and may have been given a box to fill in.
        kept = (each for each in home.entries if each.position is not None or isinstance(each, PendingEntry))
        home.entries = [*kept, restored]
