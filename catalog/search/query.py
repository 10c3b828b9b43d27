"""What was typed into the search box, and the same as Postgres's text queries."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from catalog.description.identifiers import as_isbn_13
from catalog.description.text import is_unspaced, words
from catalog.models.search_terms import LONGEST_WORD, Field

FIELDS = {field.value: field for field in Field} | {
    "author": Field.AGENT,
    "isbn": Field.IDENTIFIER,
    "issn": Field.IDENTIFIER,
}
NAMES = (Field.TITLE, Field.AGENT, Field.IDENTIFIER)
_PIECE = re.compile(
    rf'(?:(?P<field>{"|".join(FIELDS)}):)?(?:["“„](?P<phrase>[^"“”]*)["”“]|(?P<bare>\S+))',
    re.IGNORECASE | re.ASCII,
)
_MOST_CLAUSES = 40
# The index must gather every word that begins so, and there are too many for fewer letters.
SHORTEST_STEM = 3


@dataclass(frozen=True, slots=True)
class Clause:
    """Words that must stand together."""

    words: tuple[str, ...]
    field: Field | None = None
    numbers: tuple[str, ...] = ()
    """Identifiers that would do in their place."""
    is_stem: bool = False

    def tsquery(self, fields: Sequence[Field] = ()) -> str:
        """In its own field, or else in one of these, or else anywhere."""
        marks = [field.mark for field in ([self.field] if self.field else fields)] or [""]
        star = ":*" if self.is_stem else ""
        phrases = [_phrase(self.words, mark) + star for mark in marks]
        if self.field is None or self.field is Field.IDENTIFIER:
            phrases += (_phrase([number], Field.IDENTIFIER.mark) + star for number in self.numbers)
        return any_of(phrases)


@dataclass(frozen=True, slots=True)
class Query:
    clauses: tuple[Clause, ...]

    @classmethod
    def parse(cls, text: str, field: Field | None = None) -> "Query":
        """Nothing is an error: what is not syntax is words. `field` is for those that name none."""
        if field is Field.IDENTIFIER or as_isbn_13(text):
            return cls(tuple(_clauses(text, field, is_phrase=True)))
        clauses: list[Clause] = []
        for piece in _PIECE.finditer(text):
            named = FIELDS[piece["field"].lower()] if piece["field"] else field
            clauses += _clauses(piece["bare"] or piece["phrase"], named, is_phrase=not piece["bare"])
        return cls(tuple(clauses[:_MOST_CLAUSES]))

    @property
    def words(self) -> list[str]:
        return [word for clause in self.clauses for word in clause.words]

    @property
    def field(self) -> Field | None:
        """The one that all its words are in."""
        fields = {clause.field for clause in self.clauses}
        return fields.pop() if len(fields) == 1 else None

    def unfinished(self) -> "Query":
        """With its last word taken for the start of one."""
        return Query((*self.clauses[:-1], *(replace(each, is_stem=True) for each in self.clauses[-1:])))

    def tsquery(self, fields: Sequence[Field] = ()) -> str:
        return all_of(clause.tsquery(fields) for clause in self.clauses)

    def in_order(self) -> str:
        return _phrase(self.words, "")

    def any_word(self) -> str:
        """For ranking by weight. Agents and subjects outweigh notes only as words of their fields."""
        marks = ("", Field.AGENT.mark, Field.SUBJECT.mark)
        return any_of(_phrase([word], mark) for word in self.words[:_MOST_CLAUSES] for mark in marks)


def all_of(tsqueries: Iterable[str]) -> str:
    return " & ".join(filter(None, tsqueries))


def any_of(tsqueries: Iterable[str]) -> str:
    return f"({either})" if (either := " | ".join(filter(None, tsqueries))) else ""


def _phrase(folded: Iterable[str], mark: str) -> str:
    """Folded words hold no quotation mark."""
    return " <-> ".join(f"'{mark}{word[:LONGEST_WORD]}'" for word in folded)


def _clauses(text: str, field: Field | None, *, is_phrase: bool) -> list[Clause]:
    if not (found := tuple(words(text))):
        return []
    is_stem = text.endswith("*") and len(found[-1]) >= SHORTEST_STEM
    joined = "".join(found)
    if field is Field.IDENTIFIER or (field is None and _is_number(joined)):
        numbers = tuple(dict.fromkeys([joined, as_isbn_13(joined) or joined]))
        return [Clause(found, field, numbers, is_stem)]
    runs = [found] if is_phrase else _runs(found)
    return [*(Clause(run, field) for run in runs[:-1]), Clause(runs[-1], field, is_stem=is_stem)]


def _is_number(joined: str) -> bool:
    return sum(map(str.isdigit, joined)) * 2 > len(joined)


def _runs(found: Iterable[str]) -> list[tuple[str, ...]]:
    """Each word alone, but characters that are written without spaces stay together."""
    runs: list[tuple[str, ...]] = []
    for together, run in groupby(found, is_unspaced):
        members = tuple(run)
        runs += [members] if together else [(word,) for word in members]
    return runs
