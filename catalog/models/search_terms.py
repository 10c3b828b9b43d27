"""How the search index spells what is not a plain word: words of a field, facets' values, and headings."""

from enum import StrEnum
from functools import lru_cache
from zlib import crc32

from catalog.description.text import fold, words

from .term_keys import term_key

LONGEST_WORD = 100
_LONGEST_KEY = 200
_SHORT = 400
# Sorts before a space, so a heading comes before the longer ones that begin with it.
KEY_END = "\x01"


class Field(StrEnum):
    TITLE = "title"
    AGENT = "agent"
    SUBJECT = "subject"
    IDENTIFIER = "identifier"

    @property
    def mark(self) -> str:
        """Goes before each of its words. An index can tell marks apart, as it cannot tell weights."""
        return f"#{self[0]}"


class Facet(StrEnum):
    KIND = "kind"
    CONTENT = "content"
    CARRIER = "carrier"
    MEDIA = "media"
    ROLE = "role"
    LANGUAGE = "language"
    DATE = "date"
    ACCESSIBILITY = "accessibility"
    TEAM = "team"

    def key(self, value: str) -> str:
        return f"{self}={value}"


class Filed(StrEnum):
    """The lists in which headings are filed. The first four hold each record once, by its label."""

    WORK = "work"
    INSTANCE = "instance"
    ITEM = "item"
    AGENT = "agent"
    ORPHAN = "orphan"
    OTHER_TITLE = "title"
    OTHER_NAME = "name"
    CONTRIBUTOR = "contributor"
    SUBJECT = "subject"
    GENRE = "genre"
    COVERAGE = "coverage"
    PLACE = "place"


@lru_cache(maxsize=8192)
def facet_lexeme(key: str) -> str:
    """Short, and safe to quote whatever the value."""
    return f"'={term_key(key) % 2**48:x}'"


def spaced_words(text: str) -> str:
    """Its words as the index has them, with spaces between."""
    return _remembered_words(text) if len(text) < _SHORT else _remembered_words.__wrapped__(text)


@lru_cache(maxsize=8192)
def _remembered_words(text: str) -> str:
    """A title is indexed several times over, and labels and codes are the same in many records."""
    return " ".join([word[:LONGEST_WORD] for word in words(text)])


def filing_form(text: str) -> str:
    """Its folded words. A heading such as “!!!” has none, and files as it is."""
    return (spaced_words(text) or fold(text).strip())[:_LONGEST_KEY]


def heading_key(text: str) -> str:
    """The checksum keeps “C++” apart from “C”, which files alike."""
    return f"{filing_form(text)}{KEY_END}{crc32(text.encode()):x}"
