"""Parsing the text of a search, and writing it as a Postgres tsquery."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from catalog.description.identifiers import to_isbn_13
from catalog.description.text import is_unspaced, split_words
from catalog.models.search_terms import MAX_WORD_LENGTH, SearchField

FIELDS_BY_NAME = {field.value: field for field in SearchField} | {
    "author": SearchField.AGENT,
    "isbn": SearchField.IDENTIFIER,
    "issn": SearchField.IDENTIFIER,
}
NAME_FIELDS = (SearchField.TITLE, SearchField.AGENT, SearchField.IDENTIFIER)
_TOKEN = re.compile(
    rf'(?:(?P<field>{"|".join(FIELDS_BY_NAME)}):)?(?:["“„](?P<phrase>[^"“”]*)["”“]|(?P<bare>\S+))',
    re.IGNORECASE | re.ASCII,
)
_MAX_CLAUSES = 40
# The index must gather every word with a prefix, and a shorter prefix has too many.
MIN_PREFIX_LENGTH = 3


@dataclass(frozen=True, slots=True)
class Clause:
    """A word or phrase that must match, perhaps in one field, perhaps as a prefix."""

    words: tuple[str, ...]
    field: SearchField | None = None
    numbers: tuple[str, ...] = ()
    """Normalised identifiers that may match instead of the words."""
    is_stem: bool = False

    def tsquery(self, fields: Sequence[SearchField] = ()) -> str:
        """Return its tsquery, in its own field, or else in any of these, or else anywhere."""
        marks = [field.mark for field in ([self.field] if self.field else fields)] or [""]
        star = ":*" if self.is_stem else ""
        phrases = [_phrase(self.words, mark) + star for mark in marks]
        if self.field is None or self.field is SearchField.IDENTIFIER:
            phrases += (_phrase([number], SearchField.IDENTIFIER.mark) + star for number in self.numbers)
        return any_of(phrases)


@dataclass(frozen=True, slots=True)
class ParsedQuery:
    """The clauses of a search's text, all of which must match."""

    clauses: tuple[Clause, ...]

    @classmethod
    def parse(cls, text: str, field: SearchField | None = None) -> "ParsedQuery":
        """Parse any text: what is not valid syntax is taken as words. `field` is the default field."""
        if field is SearchField.IDENTIFIER or to_isbn_13(text):
            return cls(tuple(_clauses(text, field, is_phrase=True)))
        clauses: list[Clause] = []
        for piece in _TOKEN.finditer(text):
            named = FIELDS_BY_NAME[piece["field"].lower()] if piece["field"] else field
            clauses += _clauses(piece["bare"] or piece["phrase"], named, is_phrase=not piece["bare"])
        return cls(tuple(clauses[:_MAX_CLAUSES]))

    @property
    def words(self) -> list[str]:
        return [word for clause in self.clauses for word in clause.words]

    @property
    def field(self) -> SearchField | None:
        """The field that all its clauses are limited to, if there is one."""
        fields = {clause.field for clause in self.clauses}
        return fields.pop() if len(fields) == 1 else None

    def unfinished(self) -> "ParsedQuery":
        """Return the query with its last word taken as a prefix."""
        return ParsedQuery((*self.clauses[:-1], *(replace(each, is_stem=True) for each in self.clauses[-1:])))

    def tsquery(self, fields: Sequence[SearchField] = ()) -> str:
        return all_of(clause.tsquery(fields) for clause in self.clauses)

    def in_order(self) -> str:
        """Return a tsquery for all its words as one phrase, for ranking."""
        return _phrase(self.words, "")

    def any_word(self) -> str:
        """Return a tsquery for any of its words, for ranking by weight.

        It includes the agent and subject fields, whose words outweigh notes only under those prefixes.
        """
        marks = ("", SearchField.AGENT.mark, SearchField.SUBJECT.mark)
        return any_of(_phrase([word], mark) for word in self.words[:_MAX_CLAUSES] for mark in marks)


def all_of(tsqueries: Iterable[str]) -> str:
    """Join tsqueries with AND, skipping empty ones."""
    return " & ".join(filter(None, tsqueries))


def any_of(tsqueries: Iterable[str]) -> str:
    """Join tsqueries with OR, skipping empty ones."""
    return f"({either})" if (either := " | ".join(filter(None, tsqueries))) else ""


def _phrase(folded: Iterable[str], mark: str) -> str:
    """Return a phrase tsquery. Folded words contain no quotation marks, so they need no escaping."""
    return " <-> ".join(f"'{mark}{word[:MAX_WORD_LENGTH]}'" for word in folded)


def _clauses(text: str, field: SearchField | None, *, is_phrase: bool) -> list[Clause]:
    if not (found := tuple(split_words(text))):
        return []
    is_stem = text.endswith("*") and len(found[-1]) >= MIN_PREFIX_LENGTH
    joined = "".join(found)
    if field is SearchField.IDENTIFIER or (field is None and _is_number(joined)):
        numbers = tuple(dict.fromkeys([joined, to_isbn_13(joined) or joined]))
        return [Clause(found, field, numbers, is_stem)]
    runs = [found] if is_phrase else _split_phrases(found)
    return [*(Clause(run, field) for run in runs[:-1]), Clause(runs[-1], field, is_stem=is_stem)]


def _is_number(joined: str) -> bool:
    return sum(map(str.isdigit, joined)) * 2 > len(joined)


def _split_phrases(found: Iterable[str]) -> list[tuple[str, ...]]:
    """Make each word its own phrase, but keep together characters that are written without spaces."""
    runs: list[tuple[str, ...]] = []
    for together, run in groupby(found, is_unspaced):
        members = tuple(run)
        runs += [members] if together else [(word,) for word in members]
    return runs
