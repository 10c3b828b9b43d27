"""Parsing, validating and saving a posted form, with concurrent edits merged in."""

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
_MAX_ATTEMPTS = 4


@dataclass(frozen=True, slots=True)
class Outcome:
    """The result of saving a form. If it has questions or errors, nothing was saved."""

    saved: list[Record] = field(default_factory=list)
    merged_with: list[Overtaking] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    errors: list[Fault] = field(default_factory=list)


def submitted(data: QueryDict, vocabulary: Vocabulary) -> Submission:
    """Parse a posted form, and fill in its derived values."""
    submission = read(data, in_force(), vocabulary)
    complete(submission)
    return submission


def changes_in(submission: Submission) -> Submission:
    """Keep only the changed records, so that a colleague's work on the others is no obstacle."""
    return replace(submission, records=[*filter(_is_changed, submission.records)])


def faults(submission: Submission, vocabulary: Vocabulary) -> list[Fault]:
    """Return the errors that block saving a submission."""
    return Review.of(submission, vocabulary).errors


def publish(
    submission: Submission, choices: Mapping[str, Side], by: User, team: Team | None, vocabulary: Vocabulary
) -> Outcome:
    """Save a validated submission, merging it with what others saved meanwhile.

    Pass it through `drop_unchanged` first. `choices` settle any conflicts.
    """
    mine = {form_record.header.id: form_record for form_record in submission.records}
    merges: dict[str, Rebased] = {}
    for attempts_left in reversed(range(_MAX_ATTEMPTS)):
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
        if found := [
            each for key in merges for each in _find_merge_errors(mine[key], merges[key], vocabulary)
        ]:
            return Outcome(questions=questions, errors=found)
    return Outcome(saved, [merge.concurrent_edit for merge in merges.values()])


def _build_edits(mine: Mapping[str, Draft], merges: Mapping[str, Rebased]) -> list[store.RecordEdit]:
    form_records = [
        merges[key].form_record if key in merges else form_record for key, form_record in mine.items()
    ]
    # A new Agent is not made if the choice went against the only value that named it.
    unwanted = _mentioned_iris(mine.values()) - _mentioned_iris(form_records) if merges else set()
    return [
        form_record.to_edit()
        for form_record in form_records
        if not (form_record.is_new and form_record.kind is Kind.AGENT and form_record.iri in unwanted)
    ]


def _mentioned_iris(form_records: Iterable[Draft]) -> set[str]:
    return {node.id for form_record in form_records for node in form_record.description.walk()}


def _find_merge_errors(mine: Draft, merge: Rebased, vocabulary: Vocabulary) -> list[Fault]:
    """Return the violations that only the merge has, as when each side removed one of two required values."""

    def violations(description: Description) -> set[tuple[str, str]]:
        found = problems(description, mine.kind, in_force(), vocabulary)
        return {(box_id(mine.header.key, each.field), each.message) for each in found if not each.is_warning}

    joint = violations(merge.form_record.description)
    if joint:
        joint -= violations(mine.description) | violations(merge.concurrent_edit.record.description)
    return [
        Fault((box, mine.header.key), f"Together with the changes by {merge.concurrent_edit.who}: {message}")
        for box, message in sorted(joint)
    ]


def _is_changed(form_record: Draft) -> bool:
    if form_record.is_new or form_record.base is None:
        return True
    return to_document(normalised(form_record.description, form_record.kind)) != to_document(form_record.base)
