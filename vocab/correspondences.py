"""The BIBFRAME terms that bibliotek-o replaces, and their replacements.

A BIBFRAME term that is not listed stays as it is.
"""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from vocab.builtin import read_rows


class MatchType(StrEnum):
    """How closely a bibliotek-o term matches a BIBFRAME one."""

    SAME = "same"
    """Either term can stand for the other. No term is in two such pairs."""
    BROADER = "broader"
    """The bibliotek-o term can stand for the BIBFRAME one, but is less specific."""
    PATTERN = "pattern"
    """The statement changes shape, and the bibliotek-o term identifies the new shape."""


@dataclass(frozen=True, slots=True)
class Correspondence:
    """A BIBFRAME term and the bibliotek-o term that replaces it."""

    bibframe: str
    bibliotek_o: str
    match: MatchType


@cache
def correspondences() -> tuple[Correspondence, ...]:
    """Return the rows of ``correspondences.tsv``."""
    return tuple(
        Correspondence(row.iri("bibframe"), row.iri("bibliotek_o"), MatchType(row.text("match")))
        for row in read_rows("correspondences")
    )
