"""From a posted form to the store."""

from collections.abc import Mapping

from django.http import QueryDict

from pressmark.catalog import store
from pressmark.catalog.description.document import to_document
from pressmark.catalog.description.normalise import normalised
from pressmark.catalog.profiles.active import in_force
from pressmark.catalog.profiles.validation import problems
from pressmark.vocab.terms import Vocabulary

from .completion import complete
from .drafts import Draft
from .reading import Fault, Submission, read
from .wire import box_id


def submitted(data: QueryDict, vocabulary: Vocabulary) -> Submission:
    submission = read(data, in_force(), vocabulary)
    complete(submission)
    return submission


def faults(submission: Submission, vocabulary: Vocabulary) -> list[Fault]:
    """What must be put right. A fault that a record came with never stands in the way of saving it."""
    found = list(submission.faults)
    faulty = {place for fault in found for place in fault.places}
    for draft in submission.drafts:
        old = problems(draft.base, draft.kind, in_force(), vocabulary) if draft.base else []
        excused = {problem.signature for problem in old}
        for problem in problems(draft.description, draft.kind, in_force(), vocabulary):
            holder = submission.key_of(problem.holder)
            box = box_id(holder, problem.field)
            # A field is not also missing because what was typed in it has a fault.
            is_due = not problem.is_warning and problem.signature not in excused
            if is_due and (problem.value or box not in faulty):
                places = (submission.key_of(problem.value), box, holder)
                found.append(Fault(tuple(filter(None, places)), problem.message))
    return found


def changes(submission: Submission, overruled: Mapping[str, int]) -> list[store.Change]:
    """Only the records that were changed, so that a colleague's work on the others is no obstacle.

    `overruled` holds later revisions that the cataloguer has chosen to save over.
    """
    return [
        store.Change(
            draft.header.id,
            draft.kind,
            draft.description,
            overruled.get(draft.header.id, draft.header.revision),
        )
        for draft in submission.drafts
        if _is_changed(draft)
    ]


def _is_changed(draft: Draft) -> bool:
    if draft.is_new or draft.base is None:
        return True
    return to_document(normalised(draft.description, draft.kind)) != to_document(draft.base)
