import csv
import io

import pytest
from openpyxl import Workbook

from catalog.crosswalks.rda import load_sheet_files, read_sheets
from catalog.crosswalks.rda.elements import RdaEntity
from catalog.description.files.decoder import UnreadableError

from .descriptions import build_mapping, iri

HEADER = ["RDA label", "RDA IRI", "pseudo-Turtle", "Kiegel syntax"]
CARRIER, NOTE, SIZE = (iri(f"rdam:{name}") for name in ("P30001", "P30137", "P30169"))
RULES = {
    CARRIER: "carrier*\nor\ncarrier >> Carrier > rdfs:label",
    NOTE: "note >> Note > noteType=“général” > part",
}
ROWS = [HEADER, *(["a label, with; marks", element, "", rule] for element, rule in RULES.items())]
SHELF = "https://library.example/shelf"


def as_text(rows, encoding="utf-8", **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def as_workbook(**sheets):
    workbook = Workbook()
    workbook.active.append(["Read me first", 2021])
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    workbook.save(data := io.BytesIO())
    return data.getvalue()


SAVED = {
    "plain": as_text(ROWS),
    "byte-order mark": as_text(ROWS, "utf-8-sig"),
    "semicolons in Windows-1252": as_text(ROWS, "cp1252", delimiter=";"),
    "tabs in UTF-16": as_text(ROWS, "utf-16", delimiter="\t"),
    "carriage returns": as_text(ROWS).replace(b"\r\n", b"\n").replace(b"\n", b"\r"),
    "a title and empty rows": as_text([["Our mapping"], [], *ROWS, ["", "", "", ""], ["has extent", SIZE]]),
    "columns in another order": as_text([row[::-1] for row in ROWS], quoting=csv.QUOTE_ALL),
    "the headings of local elements": as_text([["", "_ - propertyURI", "", "mapping.kiegel"], *ROWS[1:]]),
    "xlsx": as_workbook(Manifestation=ROWS),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_a_sheet_is_read_however_it_was_saved(data):
    mapping = read_sheets([("sheet", data)])
    assert {element: mapping.entry(element).rule.text for element in mapping.entries} == RULES
    assert mapping.faults == []


def test_faulty_rows_and_files_are_reported_and_do_not_stop_the_rest():
    rows = [
        *ROWS,
        ["", SIZE, "", "dimensions\nor\nextent >> > part"],
        ["", "P30182", "", "extent"],
        ["", "rdam:P30156", "", "title >> Title > mainTittle"],
        ["", "rdam:P30003", "", 'issuance="serial"'],
        ["", NOTE, "", "credits"],
    ]
    mapping = read_sheets([("m.csv", as_text(rows)), ("notes.txt", b"Ask before changing.")])
    assert sorted(map(str, mapping.faults)) == [
        "m.csv, row 3: its element has another rule in m.csv, row 8; it is not used",
        "m.csv, row 4, line 3, character 11: expected a class or an IRI, but found “>”; it is not used",
        "m.csv, row 5: “P30182” is not an IRI; it is not used",
        (
            "m.csv, row 6, line 1, character 18: BIBFRAME has no “mainTittle” (the nearest is “mainTitle”); "
            "it is run as written"
        ),
        (
            "m.csv, row 7, line 1, character 18: the rule ends with no place for the element’s value; "
            "it is run as written"
        ),
        "notes.txt: it has no header row with “RDA IRI” and “Kiegel syntax”; it is not used",
    ]
    assert (len(mapping), mapping.entry(CARRIER).row.source) == (4, "m.csv, row 2")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "it is empty"),
        (as_text([HEADER]), "hold no rules"),
        (as_text(ROWS) + b'a,b,c,"open', "line 6: the row’s quotation marks do not pair up"),
        (b"\xd0\xcf\x11\xe0....", "save it as .xlsx or CSV"),
        (SAVED["xlsx"][:900], "damaged workbook"),
    ],
    ids=["empty", "header alone", "open quotation", "xls", "cut short"],
)
def test_sheets_that_cannot_be_used_say_why(data, cause):
    with pytest.raises(UnreadableError, match=cause):
        read_sheets([("sheet", data)])


def test_a_local_element_follows_the_sheet_of_its_entity():
    data = as_workbook(
        item_ext=[HEADER, ["", SHELF, "", "physicalLocation"]],
        work_ext=[HEADER, ["", SHELF, "", "not mapped"]],
    )
    mapping = read_sheets([("workbook.xlsx", data)])
    mapped = [
        mapping.entry(SHELF, each).rule.is_mapped
        for each in (RdaEntity.ITEM, RdaEntity.WORK, RdaEntity.EXPRESSION)
    ]
    assert mapped == [True, False, True]


def test_own_rules_come_before_the_fallback_and_are_inherited():
    fallback = build_mapping(
        {"rdaw:P10061": "credits", "rdam:P30169": "dimensions", "rdam:P30001": "carrier*"}
    )
    mapping = build_mapping({"rdaw:P10061": "awards", "rdam:P30001": "not mapped"}).over(fallback)
    texts = [mapping.entry(each).rule.text for each in (iri("rdaw:P10436"), SIZE, CARRIER)]
    assert texts == ["awards", "dimensions", "not mapped"]


def test_a_folder_gives_only_its_spreadsheets(tmp_path):
    for name in ("m.CSV", "README.md", "~$m.xlsx", ".~lock.m.csv"):
        (tmp_path / name).write_bytes(SAVED["plain"])
    assert load_sheet_files(tmp_path) == [("m.CSV", SAVED["plain"])]


def test_each_row_of_the_university_of_washington_parses_or_is_reported(reference_data):
    files = load_sheet_files(reference_data / "rda" / "mapping")
    rows = [row for _, data in files for row in list(csv.reader(io.StringIO(data.decode())))[1:]]
    mapping = read_sheets(files)
    unused = [fault for fault in mapping.faults if not fault.runs]
    assert (len(mapping) + len(unused), len(unused)) == (sum(bool(row[3].strip()) for row in rows), 15)
