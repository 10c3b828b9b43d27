"""From a posted form to the store."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from django.http import QueryDict

from accounts.models import Team, User
from catalog import store
from catalog.description import Description, Kind
from catalog.description.document import to_document
from catalog.description.normalisers import normalised
from catalog.description.three_way_merge import Side
from catalog.models import Record
from catalog.profiles.active import in_force
from catalog.profiles.validation import problems
from vocab.terms import Vocabulary

from .conflicts import Overtaking, Question, Rebased, rebased
from .derived_values import complete
from .form_parser import Fault, Submission, read
from .form_records import Draft
from .form_validation import Review
from .hidden_inputs import box_id

# Yet another save can land between a merge and its writing.
_ATTEMPTS = 4


@dataclass(frozen=True, slots=True)
class Outcome:
    """With questions or faults, nothing was saved."""

    saved: list[Record] = field(default_factory=list)
    merged_with: list[Overtaking] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)


def submitted(data: QueryDict, vocabulary: Vocabulary) -> Submission:
    submission = read(data, in_force(), vocabulary)
    complete(submission)
    return submission


def changes_in(submission: Submission) -> Submission:
    """Only the records that were changed, so that a colleague's work on the others is no obstacle."""
    return replace(submission, drafts=[*filter(_is_changed, submission.drafts)])


def faults(submission: Submission, vocabulary: Vocabulary) -> list[Fault]:
    return Review.of(submission, vocabulary).faults


def publish(
    submission: Submission, choices: Mapping[str, Side], by: User, team: Team | None, vocabulary: Vocabulary
) -> Outcome:
    """Save `changes_in` a form, merging with what others saved meanwhile. `choices` settle any clash."""
    mine = {draft.header.id: draft for draft in submission.drafts}
    merges: dict[str, Rebased] = {}
    for attempts_left in reversed(range(_ATTEMPTS)):
        try:
            saved = store.save_edits(_build_edits(mine, merges), by=by, team=team)
            break
        except store.StaleError as error:
            if not attempts_left or any(record.deleted for record in error.records):
                raise
            for record in error.records:
                merges[record.id] = rebased(mine[record.id], record, mine.values(), choices, vocabulary)
        questions = [question for merge in merges.values() for question in merge.questions]
        if not all(question.chosen for question in questions):
            return Outcome(questions=questions)
        if found := [fault for key in merges for fault in _joint_faults(mine[key], merges[key], vocabulary)]:
            return Outcome(questions=questions, faults=found)
    return Outcome(saved, [merge.overtaking for merge in merges.values()])


def _build_edits(mine: Mapping[str, Draft], merges: Mapping[str, Rebased]) -> list[store.RecordEdit]:
    drafts = [merges[key].draft if key in merges else draft for key, draft in mine.items()]
    # A new Agent is not made if the choice went against the only value that named it.
    unwanted = _mentioned(mine.values()) - _mentioned(drafts) if merges else set()
    return [
        draft.to_edit()
        for draft in drafts
        if not (draft.is_new and draft.kind is Kind.AGENT and draft.iri in unwanted)
    ]


def _mentioned(drafts: Iterable[Draft]) -> set[str]:
    return {node.id for draft in drafts for node in draft.description.walk()}


def _joint_faults(mine: Draft, merge: Rebased, vocabulary: Vocabulary) -> list[Fault]:
    """Violations that neither had alone, as when each removed one of a mandatory field's two values."""

    def violations(description: Description) -> set[tuple[str, str]]:
        found = problems(description, mine.kind, in_force(), vocabulary)
        return {(box_id(mine.header.key, each.field), each.message) for each in found if not each.is_warning}

    joint = violations(merge.draft.description)
    if joint:
        joint -= violations(mine.description) | violations(merge.overtaking.record.description)
    return [
        Fault((box, mine.header.key), f"Together with the changes by {merge.overtaking.who}: {message}")
        for box, message in sorted(joint)
    ]


def _is_changed(draft: Draft) -> bool:
    if draft.is_new or draft.base is None:
        return True
    return to_document(normalised(draft.description, draft.kind)) != to_document(draft.base)
