"""Text: cleaning it for storage, folding it for search, and telling its direction."""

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


def cleaned(text: str) -> str:
    """NFC, with one kind of line end and no control characters."""
    if not text.isprintable():
        text = _UNSTORABLE.sub("", _LINE_BREAK.sub("\n", text))
    return unicodedata.normalize("NFC", text)


def one_line(text: str) -> str:
    """Cleaned, with one space between its words."""
    return " ".join(cleaned(text).split())


def fold(text: str) -> str:
    """Without case or diacritics."""
    if text.isascii():
        return cleaned(text).lower().replace("'", "")
    decomposed = unicodedata.normalize("NFKD", cleaned(text)).casefold()
    bare = _NOT_ASCII.sub(_unless_a_mark, decomposed)
    return unicodedata.normalize("NFC", bare).translate(_PLAIN_LETTERS)


def _unless_a_mark(letter: re.Match[str]) -> str:
    return "" if unicodedata.category(letter[0]).startswith("M") else letter[0]


def words(text: str) -> list[str]:
    """Folded words. In scripts written without spaces, each character counts as one."""
    if text.isascii() and text.isprintable():
        # Most text is, and this is several times as fast.
        return text.encode().translate(_ASCII_WORDS, b"'").decode().split()
    return _WORD.findall(fold(text))


def is_unspaced(word: str) -> bool:
    """Whether it is a character of a script that is written without spaces."""
    return bool(_UNSPACED_WORD.fullmatch(word))


@lru_cache(maxsize=1024)
def is_language_tag(tag: str) -> bool:
    """Whether RDF can carry this tag, registered or not."""
    try:
        ox.Literal("", language=tag)
    except ValueError:
        return False
    return True


def standard_language_tag(typed: str) -> str | None:
    """The registered tag that was meant (``eng`` is ``en``), or None."""
    if not langcodes.tag_is_valid(typed):
        return None
    tag = langcodes.standardize_tag(typed).lower()
    return tag if is_language_tag(tag) else None


def direction(text: str, language: str = "") -> str:
    """``rtl`` or ``ltr``. The first letter decides, unless the language says that it misleads."""
    letters = [kind for kind in map(unicodedata.bidirectional, text[:200]) if kind in {"L", "R", "AL"}]
    if language.lower().partition("-")[0] in _RIGHT_TO_LEFT_LANGUAGES:
        letters = [kind for kind in letters if kind != "L"]
    return "rtl" if letters and letters[0] != "L" else "ltr"
