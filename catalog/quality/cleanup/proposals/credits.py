"""The parser for credits notes, such as “Producer, A ; music, B and C” or “directed by A”."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from catalog.description.text import split_words

from .names import parse_names
from .roles import CreditRole, parse_roles, role_words

_BETWEEN_STATEMENTS = re.compile(r"\s*;\s*")
_AFTER_ROLES = re.compile(r"\s*[,:]\s*|\s+by\b[\s:]*", re.IGNORECASE)
_BEFORE_ANOTHER = re.compile(r"\s*[.,:]\s+")
_JOINING_WORDS = frozenset({"and", "by"})
# Each place where a statement might divide is tried, which would be slow in a whole page of text.
_MAX_STATEMENT_LENGTH = 600


@dataclass(frozen=True, slots=True)
class Credit:
    name: str
    roles: tuple[CreditRole, ...]


@dataclass(frozen=True, slots=True)
class ParsedCredits:
    """The credits that were found in a note, and the text that is left."""

    credits: tuple[Credit, ...]
    """One for each name, with all its roles."""
    rest: str
    """The statements that could not be parsed, verbatim."""


def parse_credits(note: str) -> ParsedCredits:
    roles: dict[str, list[CreditRole]] = {}
    rest = []
    for statement in filter(None, _BETWEEN_STATEMENTS.split(note.strip())):
        found = _parse_statement(statement) if len(statement) <= _MAX_STATEMENT_LENGTH else []
        rest += [] if found else [statement]
        for credit in found:
            roles.setdefault(credit.name, []).extend(credit.roles)
    read = tuple(Credit(name, tuple(dict.fromkeys(each))) for name, each in roles.items())
    return ParsedCredits(read, " ; ".join(rest) if read else note)


def find_lost_words(note: str, credited: Iterable[Credit], rest: str) -> list[str]:
    """Return the words of a note that are in no name or role, nor in the text that is kept."""
    kept = {*_JOINING_WORDS, *split_words(rest)}
    for credit in credited:
        kept.update(split_words(credit.name), *map(role_words, credit.roles))
    return list(
        dict.fromkeys(word for word in re.findall(r"\w+", note) if not kept.issuperset(split_words(word)))
    )


def _parse_statement(text: str) -> list[Credit]:
    """Parse all of a statement or none of it. A stop, comma or colon often stands for a semicolon."""
    if whole := _parse_roles_and_names(text):
        return whole
    for mark in _BEFORE_ANOTHER.finditer(text):
        first, others = text[: mark.start()], text[mark.end() :]
        if any(_split_leading_roles(others)) and (found := _parse_roles_and_names(first)):
            more = _parse_statement(others)
            return found + more if more else []
    return []


def _parse_roles_and_names(text: str) -> list[Credit]:
    for roles, remainder in _split_leading_roles(text):
        if names := parse_names(remainder):
            return [Credit(name, roles) for name in names]
    return []


def _split_leading_roles(text: str) -> Iterator[tuple[tuple[CreditRole, ...], str]]:
    """Yield each way to split the text into leading roles and a remainder."""
    for mark in _AFTER_ROLES.finditer(text):
        if not (roles := parse_roles(text[: mark.start()])):
            return
        yield tuple(roles), text[mark.end() :]
