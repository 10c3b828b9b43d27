"""Decoding a file's bytes into text: gzip, byte-order marks and character encodings."""

import codecs
import gzip
import io
import re
import zlib

from . import code_pages

MAX_BYTES = 512 * 1024 * 1024
MAX_RATIO = 200

_MIN_EXPANSION_LIMIT = 16 * 1024 * 1024
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_WESTERN = frozenset({"iso-8859-1", "latin1", "latin-1", "windows-1252"})
# Python has these codecs too. They can produce lone surrogates, or take hours over a megabyte.
_NOT_CHARSETS = frozenset({"idna", "punycode", "undefined", "unicode-escape", "raw-unicode-escape", "utf-7"})
GZIP_SIGNATURE = b"\x1f\x8b"
OUT_OF_MEMORY = "there is not enough memory to read it; split it into smaller files"
_NOT_TEXT = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\xd0\xcf\x11\xe0": "a workbook or a word-processor document",
    **dict.fromkeys((b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!"), "compressed, but not with ZIP or gzip"),
}


class UnreadableError(ValueError):
    """A file cannot be used. The message says why."""


class EncodingError(UnreadableError):
    """The bytes are not in the encoding that the file declares or implies."""


class TooLargeError(UnreadableError):
    """A file is over the size limit."""

    def __init__(self, limit: int) -> None:
        super().__init__(f"it is larger than {limit // 2**20} MB; split it into smaller files")


class DecompressionBombError(UnreadableError):
    """A file expands to more than `MAX_RATIO` times its compressed size."""

    def __init__(self) -> None:
        super().__init__(f"it unpacks to more than {MAX_RATIO} times its size; unpack it yourself first")


class TooManyLayersError(UnreadableError):
    """A file is still compressed after two rounds. The next reader would expand it with a fresh limit."""

    def __init__(self) -> None:
        super().__init__("it is compressed more than twice over; unpack it yourself first")


def max_expanded_size(packed_size: int) -> int:
    """Return the most bytes that input of this size may expand to."""
    return max(packed_size * MAX_RATIO, _MIN_EXPANSION_LIMIT)


def decompress(data: bytes, limit: int = MAX_BYTES) -> bytes:
    """Remove up to two layers of gzip, enforcing the limits on size and expansion."""
    allowed = max_expanded_size(len(data))
    # A download is sometimes compressed again by the server.
    for _ in range(2):
        if data.startswith(GZIP_SIGNATURE) and len(data) <= limit:
            data = _gunzip(data, min(limit, allowed))
            if limit >= len(data) > allowed:
                raise DecompressionBombError
    if len(data) > limit:
        raise TooLargeError(limit)
    if data.startswith(GZIP_SIGNATURE):
        raise TooManyLayersError
    return data


def decode(data: bytes) -> str:
    """Decompress a file and decode it in the encoding that it declares or implies."""
    data = decompress(data)
    for signature, what in _NOT_TEXT.items():
        if data.startswith(signature):
            raise UnreadableError(f"it is {what}")
    if data[257:262] == b"ustar":
        raise UnreadableError("it is a tar archive; unpack it, or use ZIP")
    if not is_charset(encoding := detect_encoding(data)):
        raise UnreadableError(f"it declares the encoding {encoding}, which is unknown")
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        byte = data[error.start]
        raise EncodingError(
            f"line {line}: byte 0x{byte:02X} is not {encoding.upper()}; save the file as UTF-8"
        ) from None


def decode_or_detect(data: bytes) -> tuple[str, list[str]]:
    """Decode a file, guessing a legacy encoding if need be. Return the text, and a notice of any guess."""
    try:
        return decode(data), []
    except EncodingError as error:
        data = decompress(data)
        # Damaged UTF-8 or UTF-16 is not a code page, and reading it as one would spoil the rest.
        if 0 in data or is_mostly_utf_8(data) or not (guesses := code_pages.guess_encodings(data)):
            raise
        names = [f"{code_pages.ENCODING_NAMES[guess.encoding]} (“{guess.example}”)" for guess in guesses]
        if len(guesses) > 1:
            raise EncodingError(f"{error}. It could be {' or '.join(names[:4])}") from None
    notice = f"it is not UTF-8, and was read as {names[0]}; if letters look wrong, save it as UTF-8"
    return data.decode(guesses[0].encoding), [notice]


def is_charset(name: str) -> bool:
    """Return whether the name is of a character encoding that is safe to decode with."""
    try:
        return codecs.lookup(name).name not in _NOT_CHARSETS and bool("<".encode(name))
    except LookupError:
        return False


def is_mostly_utf_8(data: bytes) -> bool:
    """Return whether at least half of the non-ASCII characters are valid UTF-8."""
    text = data.decode(errors="replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad >= bad


def _gunzip(data: bytes, limit: int) -> bytes:
    try:
        return gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise UnreadableError(f"its gzip compression is damaged ({error})") from None


def detect_encoding(data: bytes) -> str:
    """Return the encoding given by a byte-order mark, zero padding or an XML declaration, or else UTF-8."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Every RDF syntax starts with an ASCII character, which UTF-16 pads with a zero.
    if data[:4].count(0) == 3:
        return "utf-32-be" if data[0] == 0 else "utf-32-le"
    if 0 in data[:2]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    declared = match[1].decode() if (match := _DECLARED_ENCODING.match(data)) else "utf-8"
    # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    if declared.lower().startswith(("utf-16", "utf-32")):
        return "utf-8"
    if declared.lower() in _WESTERN:
        # Editors save as UTF-8 and leave the declaration. Others put Windows's quotes in Latin-1.
        if is_mostly_utf_8(data):
            return "utf-8"
        return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"
    return declared
