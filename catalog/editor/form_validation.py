"""Validating a posted form against the profile, and locating each problem in the form."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from catalog import store
from catalog.description import Literal
from catalog.description.date_parser import parse_date
from catalog.profiles.validation import DATE_ADVICE, Problem
from vocab.terms import Vocabulary

from .form_parser import FormError, Submission
from .form_records import FormRecord
from .hidden_inputs import box_id


class FormWarning(NamedTuple):
    """A problem that does not block saving, and the id of the element that it concerns."""

    form_record: FormRecord
    problem: Problem
    place: str


@dataclass(frozen=True, slots=True)
class FormValidation:
    """The errors and warnings of a whole form."""

    errors: list[FormError]
    """The problems that block saving."""
    warnings: list[FormWarning]
    """The profile's warnings, and the violations that a record already had."""

    @classmethod
    def of(cls, submission: Submission, vocabulary: Vocabulary) -> Self:
        validation = cls([*submission.errors], [])
        with_errors = {place for error in submission.errors for place in error.places}
        for form_record in submission.records:
            for problem, blocks in store.validate_edit(form_record.to_edit(), vocabulary):
                holder, value = submission.key_of(problem.holder), submission.key_of(problem.value)
                box = box_id(holder, problem.field)
                if not blocks:
                    validation.warnings.append(FormWarning(form_record, problem, value or box))
                # A field is not also reported as missing when what was typed in it has an error.
                elif problem.value or box not in with_errors:
                    validation.errors.append(
                        FormError(tuple(filter(None, (value, box, holder))), _error_message(problem))
                    )
        return validation


def _error_message(problem: Problem) -> str:
    """Return a problem's message, with the EDTF spelling of a date that was written as on a catalog card."""
    value = problem.value
    if (
        isinstance(value, Literal)
        and problem.message.endswith(DATE_ADVICE)
        and (meant := parse_date(value.text))
    ):
        return problem.message.removesuffix(DATE_ADVICE) + f"Write it as “{meant}”."
    return problem.message
