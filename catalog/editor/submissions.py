"""Parsing, validating and saving a posted form, with concurrent edits merged in."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from django.http import QueryDict

from accounts.models import Team, User
from catalog import store
from catalog.description import Description, Kind
from catalog.description.document import to_document
from catalog.description.normalisers import normalise_copy
from catalog.description.three_way_merge import Side
from catalog.models import Record
from catalog.profiles.active import get_active_profile
from catalog.profiles.validation import find_problems
from vocab.terms import Vocabulary

from .conflicts import ConcurrentEdit, ConflictQuestion, RebaseResult, rebase
from .derived_values import fill_derived_values
from .form_parser import FormError, Submission, parse_form
from .form_records import FormRecord
from .form_validation import FormValidation
from .hidden_inputs import box_id

# Yet another save can land between a merge and its writing.
_MAX_ATTEMPTS = 4


@dataclass(frozen=True, slots=True)
class SubmissionResult:
    """The result of saving a form. If it has questions or errors, nothing was saved."""

    saved: list[Record] = field(default_factory=list)
    merged_with: list[ConcurrentEdit] = field(default_factory=list)
    questions: list[ConflictQuestion] = field(default_factory=list)
    errors: list[FormError] = field(default_factory=list)


def parse_submission(data: QueryDict, vocabulary: Vocabulary) -> Submission:
    """Parse a posted form, and fill in its derived values."""
    submission = parse_form(data, get_active_profile(), vocabulary)
    fill_derived_values(submission)
    return submission


def drop_unchanged(submission: Submission) -> Submission:
    """Keep only the changed records, so that a colleague's work on the others is no obstacle."""
    return replace(submission, records=[*filter(_is_changed, submission.records)])


def find_errors(submission: Submission, vocabulary: Vocabulary) -> list[FormError]:
    """Return the errors that block saving a submission."""
    return FormValidation.of(submission, vocabulary).errors


def save_submission(
    submission: Submission, choices: Mapping[str, Side], by: User, team: Team | None, vocabulary: Vocabulary
) -> SubmissionResult:
    """Save a validated submission, merging it with what others saved meanwhile.

    Pass it through `drop_unchanged` first. `choices` settle any conflicts.
    """
    mine = {form_record.header.id: form_record for form_record in submission.records}
    merges: dict[str, RebaseResult] = {}
    for attempts_left in reversed(range(_MAX_ATTEMPTS)):
        try:
            saved = store.save_edits(_build_edits(mine, merges), by=by, team=team)
            break
        except store.StaleError as error:
            if not attempts_left or any(record.deleted for record in error.records):
                raise
            for record in error.records:
                merges[record.id] = rebase(mine[record.id], record, mine.values(), choices, vocabulary)
        questions = [question for merge in merges.values() for question in merge.questions]
        if not all(question.chosen for question in questions):
            return SubmissionResult(questions=questions)
        if found := [
            each for key in merges for each in _find_merge_errors(mine[key], merges[key], vocabulary)
        ]:
            return SubmissionResult(questions=questions, errors=found)
    return SubmissionResult(saved, [merge.concurrent_edit for merge in merges.values()])


def _build_edits(
    mine: Mapping[str, FormRecord], merges: Mapping[str, RebaseResult]
) -> list[store.RecordEdit]:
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


def _mentioned_iris(form_records: Iterable[FormRecord]) -> set[str]:
    return {node.id for form_record in form_records for node in form_record.description.walk()}


def _find_merge_errors(mine: FormRecord, merge: RebaseResult, vocabulary: Vocabulary) -> list[FormError]:
    """Return the violations that only the merge has, as when each side removed one of two required values."""

    def violations(description: Description) -> set[tuple[str, str]]:
        found = find_problems(description, mine.kind, get_active_profile(), vocabulary)
        return {(box_id(mine.header.key, each.field), each.message) for each in found if not each.is_warning}

    joint = violations(merge.form_record.description)
    if joint:
        joint -= violations(mine.description) | violations(merge.concurrent_edit.record.description)
    return [
        FormError(
            (box, mine.header.key), f"Together with the changes by {merge.concurrent_edit.who}: {message}"
        )
        for box, message in sorted(joint)
    ]


def _is_changed(form_record: FormRecord) -> bool:
    if form_record.is_new or form_record.base is None:
        return True
    return to_document(normalise_copy(form_record.description, form_record.kind)) != to_document(
        form_record.base
    )
