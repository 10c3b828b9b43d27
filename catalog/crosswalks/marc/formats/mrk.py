"""MarcEdit's text format (.mrk), with the character mnemonics of the Library of Congress's MARCMaker."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from html.entities import html5

from catalog.crosswalks.marc.record import ControlField, Field, MarcRecord
from catalog.description.envelope import Envelope

from . import marc8
from .base import BrokenRecordError, MarcFormat, split_stream
from .encodings import decode_record, resolve_marc8_escapes
from .repair import LEADER_TAGS, is_control_tag, parse_delimited_field

# Text copied from a web page may have no-break spaces after a tag.
_GAP = rb"(?:[ \t]|\xc2\xa0)"
_FIRST_LINE = re.compile(rb"^[ \t]*=(?:LDR|00[01])%b" % _GAP, re.MULTILINE)
_START = re.compile(rb"[\r\n](?:\xef\xbb\xbf|[ \t])*+=(?:LDR|000)%b|\n\r?\n=001 " % _GAP)
_ANY_FIELD = re.compile(rb"=\w{3}%b" % _GAP)
_LINE = re.compile(r"[\ufeff \t]*=(\w{3})(?:\t|[ \xa0]{1,2}|$)(.*)")
_MNEMONIC = re.compile(r"\{(\w+|U\+[0-9A-Fa-f]{4,5})\}")
_MARKS_AND_LETTER = re.compile(r"\0([^\0])((?:\0[^\0])*)([^\0\x1f]?)")

_RESERVED = {"$": "dollar", "\\": "bsol", "{": "lcub", "}": "rcub"}
_TO_MNEMONICS = str.maketrans({character: f"{{{name}}}" for character, name in _RESERVED.items()})
# The names of MARC-8's characters, in runs from the given code. Other mnemonics are HTML's names.
_MNEMONIC_RUNS = {
    0x8D: "joiner nonjoin",
    0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn mlrhring",
    0xB0: "mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth",
    0xBC: "ohorn uhorn",
    0xC0: "deg scriptl phono copy sharp iquest iexcl",
    0xE0: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra",
    0xF0: "cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil",
    0xFE: "commaa",
}
_CODES = {name: code for first, run in _MNEMONIC_RUNS.items() for code, name in enumerate(run.split(), first)}
_CODES |= {"esc": 0x1B, "alif": 0xAE, "ayn": 0xB0, "diaer": 0xE8}


def recognises(head: bytes) -> bool:
    first = _FIRST_LINE.search(head[:1000].replace(b"\r", b"\n"))
    # A literal in RDF may quote a record.
    return first is not None and not re.search(rb'[<"]', head[: first.start()])


def split(blocks: Iterable[bytes]) -> Iterator[bytes]:
    return filter(_ANY_FIELD.search, split_stream(blocks, _find_record_starts))


def _find_record_starts(data: bytes) -> Iterator[int]:
    """Yield the offset of each record. One may lack its leader, so an 001 after a blank line counts too."""
    for start in _START.finditer(data):
        line_before = data[max(0, start.start() - 40) : start.start()]
        if not (start[0].endswith(b"=001 ") and b"=LDR" in line_before):
            yield start.start()


def parse(piece: bytes, notices: list[str]) -> MarcRecord:
    tagged: list[tuple[str, list[str]]] = []
    for line in re.split(r"[\r\n]+", decode_record(piece, notices)):
        if found := _LINE.fullmatch(line):
            tagged.append((found[1], [found[2]]))
        elif line.strip("\x1a \t"):
            if not tagged:
                raise BrokenRecordError(f"“{line[:40]}” does not begin with “=” and a tag")
            tag, parts = tagged[-1]
            notices.append(f"{tag}: “{line.strip()[:40]}” has no tag, and was read as more of this field")
            parts[-1:] = parts[-1].rstrip(), line.strip()
    lines = [(tag, " ".join(parts)) for tag, parts in tagged]
    leader = next((text.replace("\\", " ") for tag, text in lines if tag in LEADER_TAGS), "")
    return MarcRecord(
        leader, [_parse_field(tag, text, leader) for tag, text in lines if tag not in LEADER_TAGS]
    )


def _parse_field(tag: str, text: str, leader: str) -> Field:
    text = text.replace("\\", " ") if is_control_tag(tag) else text.replace("$", "\x1f")
    if "{" in text:
        text = _MNEMONIC.sub(_resolve_mnemonic, text.replace("\0", ""))
        text = _MARKS_AND_LETTER.sub(r"\3\1\2", text).replace("\0", "")
    return parse_delimited_field(tag, resolve_marc8_escapes(text, leader), "\x1f")


def _resolve_mnemonic(mnemonic: re.Match[str]) -> str:
    """Return a mnemonic's character. A combining mark is flagged with a NUL, to be moved after its letter."""
    name = mnemonic[1]
    if name.startswith("U+"):
        return chr(int(name.removeprefix("U+"), 16))
    code = int(name, 16) if re.fullmatch(r"1B|[A-F][0-9A-F]", name) else _CODES.get(name)
    if code is None:
        return html5.get(f"{name};", mnemonic[0])
    character = chr(code) if code < 0x80 else marc8.decode(chr(code))
    return f"\0{character}" if unicodedata.combining(character) else character


def _serialise_field(field: Field) -> str:
    if isinstance(field, ControlField):
        return f"={field.tag}  " + field.data.translate(_TO_MNEMONICS).replace(" ", "\\")
    subfields = "".join(f"${(code + text).translate(_TO_MNEMONICS)}" for code, text in field.subfields)
    return f"={field.tag}  " + field.indicators.replace(" ", "\\") + subfields


def serialise(record: MarcRecord, notices: list[str]) -> bytes:
    return "\r\n".join([f"=LDR  {record.leader}", *map(_serialise_field, record.fields), "\r\n"]).encode()


FORMAT = MarcFormat("mrk", "MarcEdit text", "text/plain", recognises, split, parse, serialise, Envelope())
