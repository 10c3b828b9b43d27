"""MARCXML and MarcXchange, bare or in any envelope, such as OAI-PMH's and SRU's.

Each record is parsed as a document of its own, with no DTD, so no entity can be expanded. Expat is
used because it can ignore namespaces, which envelopes declare far away, or wrongly, or not at all.
"""

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from html import escape, unescape
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from catalog.crosswalks.marc.record import ControlField, DataField, Field, MarcRecord
from catalog.description.envelope import Envelope
from catalog.description.files.decoder import UnreadableError, detect_encoding, is_charset

from . import marcxml_scanner
from .base import BrokenRecordError, DeletedRecordError, MarcFormat, split_stream
from .encodings import decode_record, resolve_marc8_escapes
from .repair import LEADER_TAGS

_PREFIX = rb"(?:[\w.-]+:)?"
_MAX_PREFIX_LENGTH = 200
_ROOTS = frozenset({b"collection", b"record", b"OAI-PMH", b"searchRetrieveResponse"})
_ROOT = re.compile(rb"(?:\s|<\?.*?\?>|<!--.*?-->|<![A-Z][^>]*>|\]>)*+<%b([\w-]+)[\s/>]" % _PREFIX, re.DOTALL)
_FIELD = re.compile(rb"<%b(?:leader|controlfield|datafield)[\s>]" % _PREFIX)
_RECORD_START = re.compile(rb"<%brecord[\s>]" % _PREFIX)
_BOUNDARY = re.compile(
    rb"<(?:(!--.*?(?:-->|\Z))|(/)%brecord\s*>|%brecord[\s>])" % (_PREFIX, _PREFIX), re.DOTALL
)
_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.DOTALL)
_RECORD_END = re.compile(rb"</%brecord\s*>\Z" % _PREFIX)
_SERVER_ERROR = re.compile(rb"<%b(?:error|message)(?:\s[^<>]*)?>([^<]+)" % _PREFIX)
_DECLARATION = re.compile(rb'<\?xml encoding="([\w.-]+)"\?>')
# XML forbids these, but exports of old records are full of them. A private-use character stands in for ESC
# during parsing, so that MARC-8 escape sequences can be decoded afterwards.
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*1[0-9A-Fa-f]|0*(?:2[7-9]|3[01]));")
_ESCAPE_STAND_IN = "\U0010fffd"
_BARE_AMPERSAND = re.compile(r"&(?!#?\w+;)")


def recognises(head: bytes) -> bool:
    root = _ROOT.match(head)
    return root is not None and root[1] != b"RDF" and (root[1] in _ROOTS or bool(_FIELD.search(head)))


def split(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield each record's bytes, prefixed with a declaration of the file's encoding unless that is UTF-8."""
    declaration, server_error, is_empty = None, None, True
    for piece in split_stream(blocks, _find_boundaries):
        declaration = _build_declaration(piece) if declaration is None else declaration
        if _RECORD_START.match(piece):
            is_record = bool(_FIELD.search(piece) or _RECORD_END.search(piece[-100:]))
        else:
            is_record = bool(_FIELD.search(_COMMENT.sub(b"", piece)))
        if is_record:
            is_empty = False
            yield declaration + piece
        elif is_empty:
            server_error = server_error or _SERVER_ERROR.search(piece)
    if is_empty and server_error:
        message = unescape(server_error[1].decode(errors="replace")).strip()
        raise UnreadableError(f"it holds no records, only the server's message “{message}”")


def _find_boundaries(data: bytes) -> Iterator[int]:
    return (tag.end() if tag[2] else tag.start() for tag in _find_record_tags(data) if not tag[1])


def _find_record_tags(data: bytes) -> Iterator[re.Match[bytes]]:
    """Find the start and end tags of records, and any comments.

    Searching for the word "record" is many times as fast as trying every tag, but cannot skip comments.
    """
    if b"<!--" in data:
        return _BOUNDARY.finditer(data)
    words = (word.start() for word in re.finditer(rb"record[\s>]", data))
    starts = dict.fromkeys(data.rfind(b"<", max(0, word - _MAX_PREFIX_LENGTH), word) for word in words)
    return filter(None, (_BOUNDARY.match(data, start) for start in starts if start >= 0))


def _build_declaration(head: bytes) -> bytes:
    # The non-ASCII byte is added because a declared Western encoding is ignored if the sample is all ASCII.
    encoding = detect_encoding(head[:200].partition(b"?>")[0] + b"\xe9")
    if is_charset(encoding) and "<".encode(encoding) == b"<" and codecs.lookup(encoding).name != "utf-8":
        return b'<?xml encoding="%b"?>' % encoding.encode()
    return b""


def parse(piece: bytes, notices: list[str]) -> MarcRecord:
    """Parse one record, with the fast scanner if it accepts the text, or else with Expat."""
    declared = _DECLARATION.match(piece)
    data, encoding = (piece[declared.end() :], declared[1].decode()) if declared else (piece, "")
    text = decode_record(data, notices, may_be_marc_8=False, declared=encoding)
    if scanned := marcxml_scanner.scan_record(text.replace("\r\n", "\n") if "\r" in text else text):
        return scanned
    root = _parse_leniently(text, notices)
    record = _build_record(root)
    if record.fields:
        return record
    inside = {_local_name(each): each for each in root.iter()}
    if "header" in inside and inside["header"].get("status") == "deleted":
        identifier = _text(inside.get("identifier", inside["header"])).strip()
        raise DeletedRecordError(f"it is a notice that {identifier} was deleted")
    if "message" in inside:
        raise BrokenRecordError(f"the server sent a message in its place: “{_text(inside['message'])}”")
    # SRU may pack a record as a string.
    if "recordData" in inside and (packed := _text(inside["recordData"]).strip()).startswith("<"):
        return _build_record(_parse_leniently(packed, notices))
    return record


def _parse_leniently(text: str, notices: list[str]) -> Element:
    """Parse XML, retrying with forbidden characters removed and bare ampersands escaped."""
    with suppress(expat.ExpatError):
        return _parse_xml(text)
    text = _FORBIDDEN.sub(lambda found: _ESCAPE_STAND_IN if _is_escape(found[0]) else "", text)
    try:
        root = _parse_xml(_BARE_AMPERSAND.sub("&amp;", text))
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if not _RECORD_END.search(text[-100:].encode()):
            raise BrokenRecordError("it breaks off before its end") from None
        line = re.split(r"\r\n?|\n", text)[: error.lineno][-1]
        near = line[max(0, error.offset - 40) : error.offset + 20].strip()
        raise BrokenRecordError(f"it is not well-formed XML: {cause}, near “{near}”") from None
    notices.append("it is not well-formed XML: it has control characters or a bare “&”, which were mended")
    for each in root.iter():
        each.text = resolve_marc8_escapes((each.text or "").replace(_ESCAPE_STAND_IN, "\x1b"))
    return root


def _is_escape(forbidden: str) -> bool:
    return forbidden.lower().endswith(("\x1b", "1b;", "27;"))


def _parse_xml(text: str) -> Element:
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.Parse(text.replace("\r\n", "\n").replace("\r", "\n"), True)
    return builder.close()


def _refuse_doctype(*_: object) -> None:
    raise BrokenRecordError("it has a document type declaration, whose entities are never expanded")


def _build_record(root: Element) -> MarcRecord:
    leader, fields = "", list[Field]()
    for element in root:
        name, tag = _local_name(element), element.get("tag", "").strip()
        if name == "datafield":
            indicators = "".join(element.get(each, "").strip()[:1] or " " for each in ("ind1", "ind2"))
            subfields = [(each.get("code", ""), _text(each)) for each in element] or [("", _text(element))]
            fields.append(DataField(tag, indicators, subfields))
        elif name == "leader" or (name == "controlfield" and tag in LEADER_TAGS):
            leader = leader or _text(element)
        elif name == "controlfield":
            fields.append(ControlField(tag, _text(element)))
    return MarcRecord(leader, fields)


def _local_name(element: Element) -> str:
    return element.tag.rpartition(":")[2]


def _text(element: Element) -> str:
    return "".join(element.itertext()) if len(element) else element.text or ""


def serialise(record: MarcRecord, notices: list[str]) -> bytes:
    lines = ["  <record>", f"    <leader>{record.leader}</leader>"]
    for field in record.fields:
        if isinstance(field, ControlField):
            data = escape(field.data, quote=False)
            lines.append(f'    <controlfield tag="{field.tag}">{data}</controlfield>')
            continue
        first, second = field.indicators[0], field.indicators[1]
        lines.append(f'    <datafield tag="{field.tag}" ind1="{first}" ind2="{second}">')
        lines += (
            f'      <subfield code="{escape(code)}">{escape(text, quote=False)}</subfield>'
            for code, text in field.subfields
        )
        lines.append("    </datafield>")
    return "\n".join([*lines, "  </record>\n"]).encode()


_FRAMING = Envelope(
    opening=b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n',
    closing=b"</collection>\n",
)
FORMAT = MarcFormat(
    "xml", "MARCXML", "application/marcxml+xml", recognises, split, parse, serialise, _FRAMING
)
