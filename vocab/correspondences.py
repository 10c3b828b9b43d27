"""The BIBFRAME terms that bibliotek-o says otherwise, and what it says them with.

A BIBFRAME term that is not listed stays as it is.
"""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from vocab.builtin import rows


class Match(StrEnum):
    SAME = "same"
    """Either term can stand for the other. No term is in two such pairs."""
    BROADER = "broader"
    """The bibliotek-o term can stand for the BIBFRAME one, but says less."""
    PATTERN = "pattern"
    """The statement changes shape, and the bibliotek-o term is what marks the new one."""


@dataclass(frozen=True, slots=True)
class Correspondence:
    bibframe: str
    bibliotek_o: str
    match: Match


@cache
def correspondences() -> tuple[Correspondence, ...]:
    return tuple(
        Correspondence(row.iri("bibframe"), row.iri("bibliotek_o"), Match(row.text("match")))
        for row in rows("correspondences")
    )
