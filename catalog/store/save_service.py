"""The save service: the rules that an edit must meet, whether it comes from a form or from the API.

`validate_and_save` runs every step: normalise, check links, validate against the profile, write. The form
calls the steps `validate_edit` and `save_edits` itself, because between them it shows each error beside its
input and merges concurrent edits. It skips the link check, since its lookups supply its links.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from django.conf import settings

from accounts.models import Team, User
from catalog.description import SUBJECT, Description, Kind, Node
from catalog.description.kinds import get_annotating_team_ids, parse_record_id, record_iri
from catalog.description.labels import get_record_label
from catalog.description.normalisers import normalise_copy
from catalog.models import Record
from catalog.models.merges import get_survivor
from catalog.profiles.active import get_active_profile
from catalog.profiles.validation import Problem, find_problems
from vocab.namespaces import BIB, DCTERMS
from vocab.terms import Vocabulary

from .exceptions import MalformedError
from .writer import Change, Source, save

_PARENT_KINDS = {kind.child: kind for kind in Kind if kind.child}
_MAX_VIOLATIONS_IN_MESSAGE = 5


@dataclass(frozen=True, slots=True)
class RecordEdit:
    """The description that somebody wants a record to have, and what they started from."""

    record_id: str
    kind: Kind
    description: Description
    revision: int = 0
    """The revision that was edited; 0 for a new record."""
    base: Description | None = None
    """The description before the edit. The violations that it already had do not block the save."""
    source_iri: str = ""
    """The IRI of the outside record that a new record is a copy of."""
    copied: Description | None = None
    """As in `Change`: holds the annotations of a new record that are not to be signed as ours."""

    @property
    def iri(self) -> str:
        return record_iri(self.kind, self.record_id)

    @property
    def added_iris(self) -> set[str]:
        """The ids of the nodes that the description has and its base does not."""
        return self.description.by_id().keys() - (self.base.by_id() if self.base else ())


class CheckedProblem(NamedTuple):
    """A problem that the profile finds in an edit, and whether it blocks the save."""

    problem: Problem
    blocks: bool


@dataclass(frozen=True, slots=True)
class EditMessage:
    """A violation or a warning, worded to be read away from the form."""

    text: str
    record_name: str
    field_label: str = ""
    predicate: str = ""


class SaveResult(NamedTuple):
    """The records that a save changed, and the problems that did not block it."""

    records: list[Record]
    warnings: list[EditMessage]


class InvalidEditError(MalformedError):
    """An edit violates the profile or has a broken link."""

    def __init__(self, violations: list[EditMessage]) -> None:
        shown = violations[:_MAX_VIOLATIONS_IN_MESSAGE]
        super().__init__(" ".join(f"{each.record_name}: {each.text}" for each in shown))
        self.violations = violations


def validate_and_save(
    edits: Sequence[RecordEdit], *, by: User, team: Team | None, reason: str, vocabulary: Vocabulary
) -> SaveResult:
    """Normalise, check and save all of the edits, or raise a `RefusedError` and save none."""
    edits = [_normalise_edit(edit) for edit in edits]
    violations = [*_find_broken_links(edits), *_find_missing_parents(edits)]
    warnings: list[EditMessage] = []
    for edit in edits:
        for problem, blocks in validate_edit(edit, vocabulary):
            message = EditMessage(str(problem), _name(edit), problem.field.label, problem.field.predicate)
            (violations if blocks else warnings).append(message)
    if violations:
        raise InvalidEditError(violations)
    return SaveResult(save_edits(edits, by=by, team=team, reason=reason), warnings)


def validate_edit(edit: RecordEdit, vocabulary: Vocabulary) -> list[CheckedProblem]:
    """Check an edit against the active profile. Only a violation that the edit introduces blocks it."""
    profile = get_active_profile()
    found = find_problems(edit.description, edit.kind, profile, vocabulary)
    introduced = {each.signature for each in found if not each.is_warning}
    if introduced and edit.base:
        introduced -= {each.signature for each in find_problems(edit.base, edit.kind, profile, vocabulary)}
    return [CheckedProblem(each, not each.is_warning and each.signature in introduced) for each in found]


def save_edits(
    edits: Sequence[RecordEdit], *, by: User, team: Team | None, reason: str = "Edited"
) -> list[Record]:
    """Write validated edits as one changeset, and return the records that changed. `team` owns new ones."""
    return save([_to_change(edit) for edit in edits], by=by, team=team, reason=reason)


def _to_change(edit: RecordEdit) -> Change:
    source = Source(edit.source_iri, key=edit.source_iri) if edit.source_iri else None
    return Change(edit.record_id, edit.kind, edit.description, edit.revision, source, edit.copied)


def _normalise_edit(edit: RecordEdit) -> RecordEdit:
    description = normalise_copy(edit.description, edit.kind)
    # A note that names its creator keeps it, as in a copy of another library's record.
    notes = description.root.nodes(BIB.isTargetOf)
    signed = [note for note in notes if note.values(DCTERMS.creator) and not get_annotating_team_ids(note)]
    copied = edit.copied or Description(Node(SUBJECT).add(BIB.isTargetOf, *signed))
    return replace(edit, description=description, copied=copied)


def _find_broken_links(edits: Sequence[RecordEdit]) -> Iterator[EditMessage]:
    """Report each added link to a record that is neither live nor among the edits."""
    added = {iri: edit for edit in edits for iri in sorted(edit.added_iris) if parse_record_id(iri)}
    found = Record.objects.filter(pk__in=list(map(parse_record_id, added))).defer("document")
    existing = {each.iri for each in found if not (get_survivor(each) or each).deleted}
    existing.update(edit.iri for edit in edits)
    for iri, edit in added.items():
        if iri not in existing:
            yield EditMessage(f"There is no record <{settings.BASE_URL}{iri}> to link to.", _name(edit))


def _find_missing_parents(edits: Sequence[RecordEdit]) -> Iterator[EditMessage]:
    """Report each Instance with no Work and each Item with no Instance, unless its base had none either."""
    for edit in edits:
        if not (parent := _PARENT_KINDS.get(edit.kind)):
            continue
        link = edit.kind.parent_link or ""
        is_required = edit.base is None or _links_to(edit.base, link, parent)
        if is_required and not _links_to(edit.description, link, parent):
            text = f"Link it to its {parent.label} in this catalog, with <{link}>."
            yield EditMessage(text, _name(edit), parent.label, link)


def _links_to(description: Description, link: str, kind: Kind) -> bool:
    return any(
        parse_record_id(iri) and iri.startswith(f"/{kind.plural}/") for iri in description.root.iris(link)
    )


def _name(edit: RecordEdit) -> str:
    return f"{edit.kind.label} “{get_record_label(edit.description.root, edit.kind).text}”"
