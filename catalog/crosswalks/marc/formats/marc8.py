"""A MARC-8 decoder. It uses pymarc's tables but not its decoder, which turns bad input into spaces."""

import re
from functools import cache

UNKNOWN = "\N{REPLACEMENT CHARACTER}"
_ASCII, _ANSEL, _EAST_ASIAN = "B", "E", "1"
_TOKEN = re.compile(
    r"\x1b(?:(?P<short>[bgps])|(?:(?P<upper>\$?[)-])|\$?[(,]|\$)[!\"]?(?P<final>[0-~]))|(?P<text>[^\x1b]+)|\x1b"
)
_MULTIBYTE_CODE = re.compile(r"[!-\x7f][ -~]{2}|.", re.DOTALL)
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{2,5});")

CharacterTable = dict[int, tuple[str, bool]]
"""Each code's character, and whether it is a combining mark, which MARC-8 puts before its letter."""


def decode(text: str, *, upper_half: bool = True) -> str:
    """Decode one subfield's MARC-8 bytes, given as Latin-1 text.

    Without `upper_half`, non-ASCII characters are taken as decoded already, and only escape sequences apply.
    """
    lower, upper = _ASCII, _ANSEL
    letters: list[tuple[str, bool]] = []
    for token in _TOKEN.finditer(text):
        if token["short"]:
            lower = token["short"].replace("s", _ASCII)
        elif token["upper"]:
            upper = token["final"]
        elif token["final"]:
            lower = token["final"]
        elif token["text"]:
            codes = _MULTIBYTE_CODE.findall(token["text"]) if lower == _EAST_ASIAN else token["text"]
            letters.extend(_decode_character(code, lower, upper if upper_half else "") for code in codes)
        else:
            letters.append((UNKNOWN, False))
    result, marks = [], ""
    for letter, is_mark in letters:
        if is_mark:
            marks += letter
        else:
            result.append(letter + marks)
            marks = ""
    return "".join(result) + marks


def resolve_character_references(text: str) -> str:
    """Replace references such as ``&#x20AC;``, which MARC-8 uses for characters that it lacks."""
    return _REFERENCE.sub(lambda match: chr(int(match[1], 16)), text)


def _decode_character(code: str, lower: str, upper: str) -> tuple[str, bool]:
    if len(code) > 1:
        return _load_table(lower).get(int.from_bytes(code.encode()), (UNKNOWN, False))
    if code <= " " or (code > "\x7f" and not upper):
        return code, False
    charset = lower if code < "\x80" else _ANSEL if code < "\xa0" else upper
    return _load_table(charset).get(ord(code), (UNKNOWN, False))


@cache
def _load_table(charset: str) -> CharacterTable:
    # The tables take as long to load as a small file does to convert, and few files need them.
    from pymarc.marc8_mapping import CODESETS, ODD_MAP  # noqa: PLC0415

    table = {code: (chr(point), bool(mark)) for code, (point, mark) in CODESETS.get(ord(charset), {}).items()}
    if charset == _EAST_ASIAN:
        return table | {code: (chr(point), False) for code, point in ODD_MAP.items()}
    # Any set can be put in either half.
    return {code ^ 0x80: letter for code, letter in table.items() if code & 0x7F > 0x20} | table
