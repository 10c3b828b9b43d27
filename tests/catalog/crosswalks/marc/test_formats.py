import io
import json
import re
from html import escape

import pymarc
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.crosswalks.marc.formats import FORMATS, detect_format
from catalog.crosswalks.marc.record import DataField, MarcRecord
from tests.catalog.marc_files import marc_book, marc_file, marc_records, note, subfield
from tests.catalog.records import BOOK, PROLOGUE

BOOKS = [marc_book(number) for number in (1, 2, 3)]
AWKWARD = marc_book(1, 'A $5 {dollar} \\ <b> & "leader": {"fields": =LDR  &#x41; 加藤')


def by_pymarc(suffix, data):
    if suffix == "xml":
        return pymarc.parse_xml_to_array(io.BytesIO(data), strict=True)
    return list(pymarc.MARCReader(data) if suffix == "mrc" else pymarc.JSONReader(data.decode()))


def with_title(raw, coding=b" "):
    """A binary record whose title is these bytes, and whose lengths are therefore wrong."""
    data = marc_file("mrc", marc_book(1, "TITLE")).replace(b"TITLE", raw)
    return data[:9] + coding + data[10:]


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_what_is_written_is_read_back(suffix, encoding):
    assert marc_records(marc_file(suffix, AWKWARD, *BOOKS).decode().encode(encoding)) == [AWKWARD, *BOOKS]


@pytest.mark.parametrize("suffix", ["xml", "mrc", "json"])
@settings(max_examples=30)
@given(leader=st.text(), tag=st.text(max_size=4), indicators=st.text(), code=st.text(), text=st.text())
def test_any_record_is_written_as_valid_marc(suffix, leader, tag, indicators, code, text):
    record = MarcRecord(leader, [note("Kept"), DataField(tag, indicators, [(code, text)])])
    [read] = by_pymarc(suffix, marc_file(suffix, record))
    assert (read["500"]["a"], read.leader[9:12], read.leader[20:]) == ("Kept", "a22", "4500")


TITLES = {
    "MARC-8": (b"\xa1\xe2od\xe2z", "Łódź"),
    "UTF-8": ("Łódź".encode(), "Łódź"),
    "decomposed UTF-8": ("Ło\u0301dz\u0301".encode(), "Łódź"),
    "Cyrillic MARC-8": (b"\x1b(NmIR\x1b(B 2", "Мир 2"),
    "Cyrillic in the upper half": (b"\x1b)N\xed\xc9\xd2", "Мир"),
    "East Asian MARC-8": (b"\x1b$1!PV \x1b(Bx", "米 x"),
    "a subscript": (b"H\x1bb2\x1bsO", "H₂O"),
    "a ligature": (b"\xebT\xecsvet", "T\u0361svet"),
    "Windows-1251": ("Война и мир, роман Толстого".encode("cp1251"), "Война и мир, роман Толстого"),
    "Latin-1": ("Société générale à Paris".encode("latin-1"), "Société générale à Paris"),
}


@pytest.mark.parametrize("claim", [b" ", b"a"])
@pytest.mark.parametrize(("raw", "title"), TITLES.values(), ids=TITLES)
def test_the_bytes_decide_the_encoding_whatever_the_leader_claims(raw, title, claim):
    assert marc_records(with_title(raw, claim)) == [marc_book(1, title)]


def test_marc_8_spells_other_characters_as_references():
    assert marc_records(with_title(b"&#x2603;")) == [marc_book(1, "☃")]


def test_a_character_that_cannot_be_read_is_reported():
    [record] = marc_records(with_title("Łódź".encode() + b"\xff"), notices := [])
    assert (subfield(record, "245"), notices[0][:15]) == ("Łódź\ufffd", "245: characters")


HARMLESS = {
    "line ends between records": ("mrc", b"\x1d", b"\x1d\r\n"),
    "no record terminators": ("mrc", b"\x1d", b""),
    "# for blank": ("xml", b"meu   ", b"meu###"),
    "spaces around codes": ("xml", b'code="a"', b'code=" a "'),
    "no namespace": ("xml", b' xmlns="http://www.loc.gov/MARC21/slim"', b""),
    "an undeclared prefix": ("xml", b"record>", b"m:record>"),
    "a record in a comment": ("xml", b"<record>", b"<!-- <record><leader/></record> --><record>"),
    "no blank lines": ("mrk", b"\r\n\r\n", b"\n"),
    "nothing but blank lines": ("mrk", b"\r\n", b"\n\n"),
    "mnemonics": ("mrk", "Łódź café".encode(), b"{Lstrok}{acute}od{acute}z caf{eacute}"),
    "one object after another": ("json", b",\n", b"\n"),
    "another key first": ("json", b'{"leader"', b'{"_id": {"n": 1}, "leader"'),
}


@pytest.mark.parametrize(("suffix", "old", "new"), HARMLESS.values(), ids=HARMLESS)
def test_harmless_damage_changes_nothing(suffix, old, new):
    assert old in marc_file(suffix, *BOOKS)
    assert marc_records(marc_file(suffix, *BOOKS).replace(old, new)) == BOOKS


BREAKAGES = {
    "mrc": (b"b2\x1e", b"b2", "lists 3 fields, but it has 2"),
    "xml": (b"b2</controlfield>", b"b2", "mismatched tag"),
    "json": (b'"b2"}', b'"b2"', "not valid JSON"),
}


@pytest.mark.parametrize("suffix", BREAKAGES)
def test_a_broken_record_costs_only_itself(suffix):
    old, new, cause = BREAKAGES[suffix]
    first, broken, last = marc_records(marc_file(suffix, *BOOKS).replace(old, new))
    assert [first, last] == BOOKS[::2]
    assert cause in broken


def test_a_record_that_was_cut_short_does_not_take_the_next_with_it():
    broken, whole = marc_records(marc_file("mrc", BOOKS[0])[:-30] + marc_file("mrc", BOOKS[1]))
    assert ("001 b1" in broken, whole) == (True, BOOKS[1])


def test_fields_are_read_in_the_order_of_the_directory():
    data = marc_file("mrc", marc_book(1, "Title", note("Note")))
    [record] = marc_records(data[:48] + data[60:72] + data[48:60] + data[72:])
    assert [field.tag for field in record.fields[2:]] == ["500", "245"]
    assert (subfield(record, "245"), subfield(record, "500")) == ("Title", "Note")


def test_records_are_taken_out_of_envelopes():
    one = FORMATS["xml"].write(BOOKS[0], []).decode()
    gone = '<record><header status="deleted"><identifier>oai:x:7</identifier></header></record>'
    oai = f"<OAI-PMH><ListRecords>{gone}<record><header/><metadata>{one}</metadata></record></ListRecords>"
    sru = f"<s:searchRetrieveResponse><s:record><s:recordData>{escape(one)}</s:recordData></s:record>"
    assert marc_records(oai) == ["it is a notice that oai:x:7 was deleted", BOOKS[0]]
    assert marc_records(sru) == BOOKS[:1]


def test_an_entity_is_never_expanded():
    data = marc_file("xml", marc_book(1, "TITLE")).replace(b"TITLE", b"&a;")
    [cause] = marc_records(data.replace(b"<collection", b'<!DOCTYPE x [<!ENTITY a "b">]><collection'))
    assert "undefined entity" in cause


def test_rdf_that_quotes_marc_is_not_taken_for_it():
    quoted = marc_file("mrk", BOOKS[0]).decode()
    assert detect_format(f'<urn:a> <urn:b> """\n{quoted}""" .'.encode()) is None
    assert (
        detect_format(json.dumps({"@id": "urn:a", "urn:b": marc_file("json", BOOKS[0]).decode()}).encode())
        is None
    )
    assert detect_format((PROLOGUE + BOOK).encode()) is None


@pytest.mark.parametrize(("tag", "tags"), [("520", ["520"] * 3), ("040", ["040", "500", "500"])])
def test_a_field_too_long_for_binary_marc_is_continued(tag, tags):
    text = " ".join(["żółć"] * 3000)
    data = FORMATS["mrc"].write(marc_book(1, "Title", note(text, tag)), notices := [])
    [record] = by_pymarc("mrc", data)
    assert [field.tag for field in record.fields[3:]] == tags
    assert " ".join(field["a"] for field in record.fields[3:]) == text
    assert notices[0].startswith(f"{tag}: too long")


def test_what_a_binary_record_has_no_room_for_is_named_in_it_and_reported():
    long = marc_book(1, "Title", *[note("x" * 900, "505")] * 150, note("Ponds", "650"))
    data = FORMATS["mrc"].write(long, notices := [])
    [record] = by_pymarc("mrc", data)
    assert len(data) <= 99_999
    left_out = f"505 ({150 - len(record.get_fields('505'))})"
    assert (left_out in record["500"]["a"], left_out in notices[0], record["650"]["a"]) == (
        True,
        True,
        "Ponds",
    )
    assert marc_records(marc_file("xml", long)) == [long]


@pytest.mark.parametrize("gap", ["\xa0 ", " \xa0", "\xa0\xa0"])
def test_no_break_spaces_may_follow_a_tag_in_mrk(gap):
    plain = marc_file("mrk", marc_book(1), marc_book(2, "Tides"))
    copied = re.sub(r"(?m)^(=\w{3})  ", rf"\1{gap}", plain.decode())
    assert marc_records(copied, notices := []) == marc_records(plain)
    assert notices == []
