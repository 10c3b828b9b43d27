"""Guessing the legacy encoding (code page) of a file that does not declare one."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import islice

import charset_normalizer

ENCODING_NAMES = {
    "cp1252": "Windows-1252",
    "cp1250": "Windows-1250",
    "iso8859_2": "ISO-8859-2",
    "cp1251": "Windows-1251",
    "koi8_r": "KOI8-R",
    "cp1253": "Windows-1253",
    "cp1254": "Windows-1254",
    "cp1255": "Windows-1255",
    "cp1256": "Windows-1256",
    "cp1257": "Windows-1257",
    "mac_roman": "Mac Roman",
    "cp850": "DOS-850",
    "cp932": "Shift JIS",
    "euc_jp": "EUC-JP",
    "gb18030": "GB 18030",
    "cp950": "Big5",
    "cp949": "EUC-KR",
}
_WESTERN = "cp1252"
_MAX_PASSAGES = 500
_CLEAR_LEAD = 0.1
# Markup is ASCII, and would outweigh the few words that reveal the encoding.
_PASSAGE = re.compile(rb'(?<![^"<>\n])[^"<>\n\x80-\xff]*+[\x80-\xff][^"<>\n]*')
_WORD = re.compile(r"[^\x00-@\[-`{-\x7f\xa0‐-’“”†-‧、。「」・，（）：]+")
_ALL_ACCENTS = re.compile(r"[^A-Za-z]{3,}")
_SIGNS = "©®°£€¥§«»¿¡·±×½¼¾²³ºª™"
_UNSPACED = frozenset({"CJK", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "IDEOGRAPHIC", "HANGUL"})


@dataclass(frozen=True, slots=True)
class EncodingGuess:
    """A plausible encoding for a file."""

    encoding: str
    example: str
    """A word from the file, decoded with this encoding."""


def guess_encodings(data: bytes) -> list[EncodingGuess]:
    """Return one guess if the encoding is clear, several if it is ambiguous, and none if nothing fits."""
    sample = b"\n".join(match[0][:2000] for match in islice(_PASSAGE.finditer(data), _MAX_PASSAGES))
    readings: dict[str, str] = {}
    for encoding in ENCODING_NAMES:
        try:
            data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if _is_plausible(text := sample.decode(encoding, "ignore")):
            readings.setdefault(text, encoding)
    scores = {encoding: _score(sample, encoding) for encoding in readings.values()}
    best = max(scores.values(), default=0)
    guesses = [
        EncodingGuess(name, _pick_example(text))
        for text, name in readings.items()
        if scores[name] > best - _CLEAR_LEAD
    ]
    # By far the commonest, so it is taken unless another reads clearly better.
    return [guess for guess in guesses if guess.encoding == _WESTERN] or guesses


def _score(sample: bytes, encoding: str) -> float:
    match = charset_normalizer.from_bytes(sample, cp_isolation=[encoding], threshold=1).best()
    return match.coherence - match.chaos if match else -1


def _is_plausible(text: str) -> bool:
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    return sum(not _is_word(word.strip(_SIGNS).lstrip("„‚")) for word in words) * 20 <= len(words)


def _is_word(letters: str) -> bool:
    """Return whether the letters are in one script, with plausible capitals and accents."""
    if not all(unicodedata.category(letter)[0] in "LM" for letter in letters):
        return False
    scripts = {unicodedata.name(letter, "?").partition(" ")[0] for letter in letters}
    if scripts & _UNSPACED:
        return scripts <= _UNSPACED
    if len(scripts) > 1 or (scripts == {"LATIN"} and _ALL_ACCENTS.fullmatch(letters)):
        return False
    parts = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", letters).split()
    return all(part.isupper() or part[1:] == part[1:].lower() for part in parts)


def _pick_example(text: str) -> str:
    words = (word for word in text.split() if not word.isascii())
    return max(islice(words, 20), key=lambda word: sum(not each.isascii() for each in word), default="")[:40]
