"""What the profile has to say of a posted form, with each remark's place in it."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from catalog import store
from catalog.description import Literal
from catalog.description.date_parser import read_date
from catalog.profiles.validation import DATE_ADVICE, Problem
from vocab.terms import Vocabulary

from .form_parser import Fault, Submission
from .form_records import Draft
from .hidden_inputs import box_id


class Advice(NamedTuple):
    draft: Draft
    problem: Problem
    place: str


@dataclass(frozen=True, slots=True)
class Review:
    faults: list[Fault]
    """What must be put right."""
    advice: list[Advice]
    """Warnings, and the violations that a record came with, which never stand in the way of saving it."""

    @classmethod
    def of(cls, submission: Submission, vocabulary: Vocabulary) -> Self:
        review = cls([*submission.faults], [])
        faulty = {place for fault in submission.faults for place in fault.places}
        for draft in submission.drafts:
            for problem, blocks in store.validate_edit(draft.to_edit(), vocabulary):
                holder, value = submission.key_of(problem.holder), submission.key_of(problem.value)
                box = box_id(holder, problem.field)
                if not blocks:
                    review.advice.append(Advice(draft, problem, value or box))
                # A field is not also missing because what was typed in it has a fault.
                elif problem.value or box not in faulty:
                    review.faults.append(Fault(tuple(filter(None, (value, box, holder))), _worded(problem)))
        return review


def _worded(problem: Problem) -> str:
    """A date that is written as on a catalog card is given its spelling, ready to type."""
    value = problem.value
    if (
        isinstance(value, Literal)
        and problem.message.endswith(DATE_ADVICE)
        and (meant := read_date(value.text))
    ):
        return problem.message.removesuffix(DATE_ADVICE) + f"Write it as “{meant}”."
    return problem.message
