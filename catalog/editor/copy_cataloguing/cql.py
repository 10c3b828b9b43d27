"""Parsing what was typed or scanned into the search box, and building the CQL query for it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum, auto

from stdnum import ean, isbn, issn
from stdnum.util import clean

_LABEL = re.compile(r"(isbn|issn|lccn)(?:-?1[03](?=[:\s]))?[:\s]*(?=\w{0,3}\s*\d)", re.IGNORECASE)
_QUALIFIER = re.compile(r"\s*\(.*\)[\s:;.]*$")
# A bar code may be followed by an add-on of two or five digits: an issue or a price.
_BAR_CODE = re.compile(r"(97[789]\d{10})(?:\d{2}|\d{5})?")
_ISBN_10 = re.compile(r"\d{9}[\dX]")
_ISSN = re.compile(r"\d{4}[- ]?\d{3}[\dX]", re.IGNORECASE)
_LCCN = re.compile(r"([a-z]{0,3})((?:20)?\d\d)(?:-(\d{1,6})|(\d{6}))(?:/.*)?")
_SPECIAL_IN_CQL = re.compile(r'[\\"*?^]')


class SearchIndex(StrEnum):
    """An index of another catalog that can be searched."""

    ISBN = auto()
    ISSN = auto()
    LCCN = auto()
    TITLE = auto()

    @property
    def label(self) -> str:
        return self.value if self is SearchIndex.TITLE else self.upper()


@dataclass(frozen=True, slots=True)
class SearchTerm:
    """A text to search for in one index."""

    index: SearchIndex
    text: str
    is_misprinted: bool = False
    """Whether its check digit is wrong. It is still searched for, since the item may be misprinted."""

    @property
    def spellings(self) -> list[str]:
        """The forms to search for: an older record has only the ISBN-10, and a newer one only the ISBN-13."""
        if self.index is not SearchIndex.ISBN or self.is_misprinted:
            return [self.text]
        long = isbn.to_isbn13(self.text)
        return [long, isbn.to_isbn10(long)] if long.startswith("978") else [long]


def parse_search_terms(typed: str, *, as_title: bool = False) -> list[SearchTerm]:
    """Return every reading: ten digits may be an ISBN or an LCCN, and eight an ISSN or an LCCN."""
    text = " ".join(typed.split())
    label = _LABEL.match(text)
    # This makes any kind of dash or digit the ASCII one.
    number = clean(_QUALIFIER.sub("", text[label.end() if label else 0 :]))
    found = [term for term in _parse_numbers(number) if not label or term.index == label[1].lower()]
    found = [term for term in found if not term.is_misprinted] or found
    return found if found and not as_title else [SearchTerm(SearchIndex.TITLE, text)]


def build_cql(terms: list[SearchTerm], indexes: Mapping[SearchIndex, str]) -> str:
    """Build a query that matches any of the terms. `indexes` gives the server's name for each index."""
    return " or ".join(f"{indexes[term.index]}={_quote(each)}" for term in terms for each in term.spellings)


def _parse_numbers(text: str) -> Iterator[SearchTerm]:
    digits = re.sub(r"[ +-]", "", text).upper()
    code = _BAR_CODE.fullmatch(digits)
    if code and code[1].startswith("977"):
        serial = code[1][3:10]
        yield SearchTerm(
            SearchIndex.ISSN, issn.format(serial + issn.calc_check_digit(serial)), not ean.is_valid(code[1])
        )
    elif code or _ISBN_10.fullmatch(digits):
        number = code[1] if code else digits
        yield SearchTerm(SearchIndex.ISBN, number, not isbn.is_valid(number))
    if _ISSN.fullmatch(text):
        yield SearchTerm(SearchIndex.ISSN, issn.format(digits), not issn.is_valid(digits))
    if lccn := _LCCN.fullmatch(text.replace(" ", "").lower()):
        prefix, year, short, serial = lccn.groups()
        yield SearchTerm(SearchIndex.LCCN, f"{prefix}{year}{serial or short.zfill(6)}")


def _quote(text: str) -> str:
    return '"{}"'.format(_SPECIAL_IN_CQL.sub(r"\\\g<0>", text))
