"""Cleaning text for storage, folding it for search, and detecting its direction."""

import re
import unicodedata
from functools import lru_cache

import langcodes
import pyoxigraph as ox

_LINE_BREAK = re.compile(r"\r\n?|[\v\f]")
# Neither XML nor Postgres can hold these.
_UNSTORABLE = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Letters that Unicode does not decompose, and the marks of romanisation.
_PLAIN_LETTERS = str.maketrans(
    dict(zip("łøđðħıŧ", "loddhit", strict=True))
    | {"æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("ʹʺʻʼʾʿ'’", "")
)
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\U00020000-\U0003ffff"
_WORD = re.compile(rf"[{_UNSPACED}]|[^\W_{_UNSPACED}]+")
_ASCII_WORDS = bytes(code if bytes([code]).isalnum() else ord(" ") for code in range(256)).lower()
_UNSPACED_WORD = re.compile(f"[{_UNSPACED}]")
_RIGHT_TO_LEFT_LANGUAGES = frozenset(
    {"ar", "ckb", "dv", "fa", "he", "ota", "ps", "sd", "syr", "ug", "ur", "yi"}
)


def clean_text(text: str) -> str:
    """Return the text in NFC, with Unix line endings and no unstorable control characters."""
    if not text.isprintable():
        text = _UNSTORABLE.sub("", _LINE_BREAK.sub("\n", text))
    return unicodedata.normalize("NFC", text)


def collapse_whitespace(text: str) -> str:
    """Clean the text and put it on one line, with single spaces between words."""
    return " ".join(clean_text(text).split())


def fold(text: str) -> str:
    """Return the text without case, diacritics or apostrophes, for matching."""
    if text.isascii():
        return clean_text(text).lower().replace("'", "")
    decomposed = unicodedata.normalize("NFKD", clean_text(text)).casefold()
    bare = _NOT_ASCII.sub(_drop_combining_mark, decomposed)
    return unicodedata.normalize("NFC", bare).translate(_PLAIN_LETTERS)


def _drop_combining_mark(letter: re.Match[str]) -> str:
    return "" if unicodedata.category(letter[0]).startswith("M") else letter[0]


def split_words(text: str) -> list[str]:
    """Return the folded words. In scripts written without spaces, each character counts as a word."""
    if text.isascii() and text.isprintable():
        # Most text is, and this is several times as fast.
        return text.encode().translate(_ASCII_WORDS, b"'").decode().split()
    return _WORD.findall(fold(text))


def is_unspaced(word: str) -> bool:
    """Return whether the word is one character of a script that is written without spaces."""
    return bool(_UNSPACED_WORD.fullmatch(word))


@lru_cache(maxsize=1024)
def is_language_tag(tag: str) -> bool:
    """Return whether RDF accepts this language tag, registered or not."""
    try:
        ox.Literal("", language=tag)
    except ValueError:
        return False
    return True


def standardise_language_tag(typed: str) -> str | None:
    """Return the standard form of a registered tag (``en`` for ``eng``), or None if it is invalid."""
    if not langcodes.tag_is_valid(typed):
        return None
    tag = langcodes.standardize_tag(typed).lower()
    return tag if is_language_tag(tag) else None


def detect_direction(text: str, language: str = "") -> str:
    """Return ``rtl`` or ``ltr`` by the first letter, skipping left-to-right ones in an RTL language."""
    letters = [kind for kind in map(unicodedata.bidirectional, text[:200]) if kind in {"L", "R", "AL"}]
    if language.lower().partition("-")[0] in _RIGHT_TO_LEFT_LANGUAGES:
        letters = [kind for kind in letters if kind != "L"]
    return "rtl" if letters and letters[0] != "L" else "ltr"
