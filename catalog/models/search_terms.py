"""The keys and lexemes of the search index: words by field, facet values, and headings."""

from enum import StrEnum
from functools import lru_cache
from zlib import crc32

from catalog.description.text import fold, split_words

from .term_keys import term_key

MAX_WORD_LENGTH = 100
_MAX_KEY_LENGTH = 200
_MAX_CACHED_LENGTH = 400
# Sorts before a space, so a heading comes before the longer ones that begin with it.
KEY_END = "\x01"


class SearchField(StrEnum):
    """A field to which a search can be limited."""

    TITLE = "title"
    AGENT = "agent"
    SUBJECT = "subject"
    IDENTIFIER = "identifier"

    @property
    def mark(self) -> str:
        """The prefix of this field's words. A GIN index can tell prefixes apart, but not weights."""
        return f"#{self[0]}"


class Facet(StrEnum):
    """A property by which search results can be filtered and counted."""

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
        """Return the key under which one of this facet's values is indexed."""
        return f"{self}={value}"


class HeadingList(StrEnum):
    """The alphabetical lists of headings. The first four hold each record once, by its label."""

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
    """Return a facet key as a quoted lexeme, hashed so that it is short and safe whatever the value."""
    return f"'={term_key(key) % 2**48:x}'"


def fold_words(text: str) -> str:
    """Return a text's words as the index stores them: folded, truncated and separated by spaces."""
    return _cached_words(text) if len(text) < _MAX_CACHED_LENGTH else _cached_words.__wrapped__(text)


@lru_cache(maxsize=8192)
def _cached_words(text: str) -> str:
    """Cached, since a title is indexed several times over, and labels and codes recur in many records."""
    return " ".join([word[:MAX_WORD_LENGTH] for word in split_words(text)])


def filing_form(text: str) -> str:
    """Return the folded words by which a heading sorts. One with no words, such as “!!!”, sorts as it is."""
    return (fold_words(text) or fold(text).strip())[:_MAX_KEY_LENGTH]


def heading_key(text: str) -> str:
    """Return a heading's filing form and a checksum, which keeps “C++” apart from “C”."""
    return f"{filing_form(text)}{KEY_END}{crc32(text.encode()):x}"
