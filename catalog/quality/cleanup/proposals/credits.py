"""Reading a credits note: “Producer, A ; music, B and C”, or “directed by A”."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from catalog.description.text import words

from .names import names_in
from .roles import Role, roles_in, words_for

_BETWEEN_STATEMENTS = re.compile(r"\s*;\s*")
_AFTER_ROLES = re.compile(r"\s*[,:]\s*|\s+by\b[\s:]*", re.IGNORECASE)
_BEFORE_ANOTHER = re.compile(r"\s*[.,:]\s+")
_JOINING_WORDS = frozenset({"and", "by"})
# Each place where a statement might divide is tried, which would be slow in a whole page of text.
_LONGEST_STATEMENT = 600


@dataclass(frozen=True, slots=True)
class Credit:
    name: str
    roles: tuple[Role, ...]


@dataclass(frozen=True, slots=True)
class Reading:
    credits: tuple[Credit, ...]
    """One for each name, with all its roles."""
    rest: str
    """The statements that could not be read, word for word."""


def read_credits(note: str) -> Reading:
    roles: dict[str, list[Role]] = {}
    rest = []
    for statement in filter(None, _BETWEEN_STATEMENTS.split(note.strip())):
        found = _statement(statement) if len(statement) <= _LONGEST_STATEMENT else []
        rest += [] if found else [statement]
        for credit in found:
            roles.setdefault(credit.name, []).extend(credit.roles)
    read = tuple(Credit(name, tuple(dict.fromkeys(each))) for name, each in roles.items())
    return Reading(read, " ; ".join(rest) if read else note)


def lost_words(note: str, credited: Iterable[Credit], rest: str) -> list[str]:
    """The words of a note that are in no name or role, nor in what is kept as text."""
    kept = {*_JOINING_WORDS, *words(rest)}
    for credit in credited:
        kept.update(words(credit.name), *map(words_for, credit.roles))
    return list(dict.fromkeys(word for word in re.findall(r"\w+", note) if not kept.issuperset(words(word))))


def _statement(text: str) -> list[Credit]:
    """All of it or nothing. A stop, comma or colon often stands where a semicolon should."""
    if whole := _credits(text):
        return whole
    for mark in _BEFORE_ANOTHER.finditer(text):
        first, others = text[: mark.start()], text[mark.end() :]
        if any(_openings(others)) and (found := _credits(first)):
            more = _statement(others)
            return found + more if more else []
    return []


def _credits(text: str) -> list[Credit]:
    for roles, remainder in _openings(text):
        if names := names_in(remainder):
            return [Credit(name, roles) for name in names]
    return []


def _openings(text: str) -> Iterator[tuple[tuple[Role, ...], str]]:
    """Each way to take roles off the front."""
    for mark in _AFTER_ROLES.finditer(text):
        if not (roles := roles_in(text[: mark.start()])):
            return
        yield tuple(roles), text[mark.end() :]
