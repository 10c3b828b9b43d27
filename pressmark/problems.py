"""What a conversion reports, and the error that it raises."""

import logging
from dataclasses import dataclass
from typing import Literal

logger = logging.getLogger("pressmark")


class ConversionError(ValueError):
    """A file or a record cannot be converted. The message says which, and why."""


@dataclass(frozen=True, slots=True)
class Problem:
    """One line of a conversion's report."""

    kind: Literal["refused", "skipped", "notice"]
    """Left out as unusable; left out as not bibliographic; or converted, with a repair or an omission."""
    location: str
    """The file, and the record or line in it."""
    message: str

    def __str__(self) -> str:
        return f"{self.location}: {self.kind}: {self.message}"


def raise_or_log(problem: Problem) -> None:
    """Handle a problem for a caller who gave no handler, so that no record is left out unnoticed."""
    if problem.kind == "refused":
        raise ConversionError(str(problem))
    logger.log(logging.WARNING if problem.kind == "skipped" else logging.INFO, "%s", problem)
