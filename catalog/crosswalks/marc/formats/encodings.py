"""Character encodings of MARC records. They are detected from the bytes, as leaders are often wrong."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain

from catalog.description.files import code_pages
from catalog.description.files.decoder import detect_encoding, is_mostly_utf_8

from . import marc8

ESCAPE = "\x1b"
# Each subfield begins afresh in ASCII and ANSEL.
_SUBFIELD_BOUNDARY = re.compile(r"(\x1f.?|[\x1e\n])")
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_UNLIKE_MARC_8 = re.compile(
    rb"[\x80-\x87\x8a-\x8c\x8f-\xa0\xaf\xbb\xbe\xbf\xc9-\xdf\xfc\xfd\xff]"
    rb"|[\xe0-\xfe](?=[\x00-@]|[\xe0-\xfe]{2})"
)
_ACCENTED = re.compile(rb"[\xe0-\xe4\xe8\xe9][A-Za-z]")


def normalise_unicode_stream(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Strip a byte-order mark from the stream, and transcode UTF-16 or UTF-32 to UTF-8."""
    rest = iter(blocks)
    head = next(rest, b"")
    if (encoding := detect_encoding(head[:4])).startswith(("utf-16", "utf-32")):
        return (text.encode() for text in codecs.iterdecode(chain([head], rest), encoding, "replace"))
    return chain([head.removeprefix(codecs.BOM_UTF8)], rest)


def decode_record(data: bytes, notices: list[str], *, may_be_marc_8: bool = True, declared: str = "") -> str:
    """Decode a record as UTF-8, or else the `declared` encoding, MARC-8 or the likeliest code page."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        if is_mostly_utf_8(data):
            return data.decode(errors="replace")
    if declared:
        return data.decode(declared, errors="replace")
    if not (may_be_marc_8 and _is_like_marc_8(data)):
        if guesses := code_pages.guess_encodings(re.sub(rb"[\x1f$].|\x1e", b" ", data)):
            first, *others = (
                f"{code_pages.ENCODING_NAMES[each.encoding]} (“{each.example}”)" for each in guesses
            )
            doubt = f", though it could be {' or '.join(others[:3])}" if others else ""
            notices.append(f"it is neither UTF-8 nor MARC-8, and was read as {first}{doubt}")
            return data.decode(guesses[0].encoding, errors="replace")
        if not may_be_marc_8:
            return data.decode(errors="replace")
    return _decode_marc_8(data.decode("latin-1"), upper_half=True)


def resolve_marc8_escapes(text: str, leader: str = "") -> str:
    """Decode MARC-8 escape sequences, and character references too if the leader declares MARC-8.

    Escape sequences are pure ASCII, and careless conversions leave them in UTF-8 too.
    """
    if ESCAPE in text:
        text = _decode_marc_8(text, upper_half=False)
    claims_marc_8 = leader[9:10] not in {"a", ""}
    return marc8.resolve_character_references(text) if claims_marc_8 else text


def _decode_marc_8(text: str, *, upper_half: bool) -> str:
    return "".join(
        marc8.decode(run, upper_half=upper_half) if ESCAPE in run or not run.isascii() else run
        for run in _SUBFIELD_BOUNDARY.split(text)
    )


def _is_like_marc_8(data: bytes) -> bool:
    """Return whether the bytes are plausible as MARC-8.

    Read as MARC-8, a code page's letters are unassigned, or are accents on letters that never take them.
    """
    accented = (marc8.decode(pair.decode("latin-1")) for pair in _ACCENTED.findall(data))
    misplaced = sum(len(unicodedata.normalize("NFC", each)) > 1 for each in accented)
    # One misplaced accent may be a typing error.
    odd = max(0, misplaced - 1) + len(_UNLIKE_MARC_8.findall(data))
    return ESCAPE.encode() in data or odd * 3 < len(_NOT_ASCII.findall(data))
