"""Property-based tests, on generated and on damaged MARC records."""

import io
import unicodedata

import pymarc
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from lxml import etree
from pymarc.marc8_mapping import CODESETS

from catalog.crosswalks.marc import coded_dates
from catalog.crosswalks.marc.formats import (
    FORMATS,
    BrokenRecordError,
    DeletedRecordError,
    marc8,
    marcxml_scanner,
)
from catalog.crosswalks.marc.formats.repair import repair_record
from catalog.crosswalks.marc.notation import format_field, parse_field
from catalog.crosswalks.marc.punctuation import add_end_mark, strip_end_mark
from catalog.crosswalks.marc.record import ControlField, DataField, MarcRecord
from catalog.description.files.decoder import UnreadableError
from tests.catalog.marc_files import marc_book, marc_file, marc_records, note
from tests.mutations import mutations

from .test_marcxml_scanner import RECORD

SYNTAX = [
    "$",
    "{",
    "}",
    "{dollar}",
    "\\",
    "&amp;",
    "&#x41;",
    "<record>",
    '"',
    '{"leader":',
    "=LDR ",
    " ",
    "\n",
]
texts = st.lists(st.text(max_size=4) | st.sampled_from(SYNTAX), max_size=4).map("".join)
tags = st.sampled_from(["001", "008", "010", "245", "500", "880", "LDR", "000", "CAT"]) | st.text(max_size=3)
codes = st.sampled_from("ab6$") | st.text(max_size=2)
fields = st.builds(ControlField, tags, texts) | st.builds(
    DataField, tags, st.text(" 01#a", max_size=3), st.lists(st.tuples(codes, texts), max_size=3)
)
records = st.lists(fields, max_size=4).map(lambda more: marc_book(1, "Łódź", *more))
BOOKS = [marc_book(1), marc_book(2, "A & B", note("$5 {each}"))]


@settings(max_examples=40)
@given(records, st.text(max_size=30))
def test_mending_twice_changes_nothing_more(record, leader):
    once = repair_record(MarcRecord(leader, record.fields), [])
    assert repair_record(once, []) == once


@pytest.mark.parametrize("suffix", FORMATS)
@settings(max_examples=40)
@given(record=records)
@example(record=marc_book(1, "Łódź", note("Not a leader", "LDR")))
def test_any_record_is_read_back_as_it_was_mended(suffix, record):
    assert marc_records(marc_file(suffix, record, record)) == [repair_record(record, [])] * 2


@settings(max_examples=40)
@given(records)
def test_what_pymarc_writes_is_read_as_what_it_read(record):
    [theirs] = pymarc.MARCReader(io.BytesIO(marc_file("mrc", record)))
    for data in (theirs.as_marc(), theirs.as_json(), pymarc.record_to_xml(theirs)):
        [ours] = marc_records(data)
        assert [each for each in ours.fields if each.tag.isdigit()] == [
            each for each in repair_record(record, []).fields if each.tag.isdigit()
        ]


@pytest.mark.parametrize("suffix", FORMATS)
@settings(max_examples=40)
@given(data=st.data())
def test_a_damaged_file_gives_sound_records_or_causes_however_it_is_divided(suffix, data):
    marks = [b"\x1b$1", b"\x1b(N", b"\xe2", b"{U+D800}", b"\\ud800", b"&#xD800;", b"<!--", b"&#0;"]
    damaged = data.draw(mutations(marc_file(suffix, *BOOKS), *marks))
    size, form = data.draw(st.integers(8, 200)), FORMATS[suffix]
    try:
        pieces = list(form.pieces([damaged]))
    except UnreadableError:
        return
    assert list(form.pieces(damaged[at : at + size] for at in range(0, len(damaged), size))) == pieces
    for piece in pieces:
        try:
            record = form.read(piece, [])
        except (BrokenRecordError, DeletedRecordError):
            continue
        assert marc_records(marc_file("mrc", record)) == [record]


@settings(max_examples=40)
@given(mutations(RECORD, "&lt;", "&#65;", "]]>", ' tag="1"', "<subfield>", "\x85", "\ufffe"))
def test_the_fast_path_reads_only_what_lxml_reads_and_reads_it_alike(text):
    if (record := marcxml_scanner.scan_record(text)) is None:
        return
    root = etree.fromstring(text)
    theirs = [
        [(sub.get("code"), sub.text or "") for sub in each] if len(each) else each.text or ""
        for each in root.iterchildren("{*}datafield", "{*}controlfield")
    ]
    assert [each.subfields if isinstance(each, DataField) else each.data for each in record.fields] == theirs


def in_set(final):
    """Bytes in one of MARC-8's sets, with the escapes into it and out."""
    known = sorted(code for code, (_, is_mark) in CODESETS[ord(final)].items() if code > 0x20 and not is_mark)
    width, escape = (3, b"\x1b$") if final == "1" else (1, b"\x1b(")
    letters = st.lists(st.sampled_from(known).map(lambda code: code.to_bytes(width)), min_size=1, max_size=4)
    return letters.map(lambda each: escape + final.encode() + b"".join(each) + b"\x1b(B")


accented = st.builds(lambda mark, letter: bytes([mark, letter]), st.integers(0xE0, 0xEA), st.integers(65, 90))


@settings(max_examples=40)
@given(st.lists(accented | st.sampled_from("BNS231").flatmap(in_set), max_size=5).map(b"".join))
def test_marc_8_is_decoded_as_pymarc_decodes_it(data):
    ours = marc8.decode(data.decode("latin-1") + ".")
    assert unicodedata.normalize("NFC", ours) == pymarc.marc8_to_unicode(data + b".")


@settings(max_examples=40)
@given(records)
def test_a_field_kept_as_a_line_of_text_comes_back(record):
    # A line does not keep the blank that pads an LCCN, nor tell a dollar from its mnemonic.
    kept = [
        each
        for each in repair_record(record, []).fields
        if each.tag != "010" and "{dollar}" not in repr(each)
    ]
    assert [parse_field(format_field(each)) for each in kept] == kept


years = st.sampled_from(["1854", "19uu", "1uuu", "uuuu", "9999", "    ", "||||", "0000", "07  "])


@settings(max_examples=40)
@given(st.sampled_from("bcdeikmnpqrstu| "), years, years, st.booleans())
def test_coded_dates_come_back_from_their_edtf(kind, first, second, is_serial):
    edtf, kept = coded_dates.read(coded := kind + first + second)
    # Whether a serial has ceased is told from its last date.
    if edtf.count("/") and kind in "cd" and (kind == "c") != (second == "9999"):
        return
    assert coded_dates.write(edtf, kept, is_serial=is_serial, copyright_year="") == coded


@settings(max_examples=40)
@given(st.lists(st.sampled_from([*" .,:;/=+()[]-?", "ed", "J", "Walden", "1854"]), min_size=1).map("".join))
def test_punctuation_is_taken_only_from_the_end_and_put_back_once(text):
    stripped = strip_end_mark(text)
    assert stripped
    assert text.startswith(stripped)
    assert not any(map(str.isalnum, text.removeprefix(stripped)))
    for mark in (".", ",", " :", " /"):
        assert add_end_mark(add_end_mark(stripped, mark), mark) == add_end_mark(stripped, mark)
