"""Vocabularies, and the spreadsheets that hold profiles and mappings."""

import io
import zipfile

import pytest

from catalog.description.files import spreadsheets
from catalog.profiles import cells, dctap_files
from catalog.vocabularies.loading.formats import parse_document
from catalog.vocabularies.loading.sources import Document
from tests.catalog.exchange.readers.test_readers import xml

from .sandbox import MB, bomb, capped, spaces_gzipped

LAUGHS = '<!DOCTYPE a [<!ENTITY e0 "ha">{}]>'.format(
    "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
)
SHEET, TYPES = "xl/worksheets/sheet1.xml", "[Content_Types].xml"
SHARED_STRINGS = (
    b'<Override PartName="/xl/sharedStrings.xml" '
    b'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"/>'
)
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"

VOCABULARIES = {
    "a gzip bomb": (bomb, "200 times its size"),
    "a bomb within the ratio": (lambda: spaces_gzipped(2000), "larger than 64 MB"),
    "entities within entities": (
        (LAUGHS + xml("<bf:p>&e10;</bf:p>")).encode,
        "many times its size",
    ),
    "one entity many times": (
        (f'<!DOCTYPE a [<!ENTITY e "{"a" * MB}">]>' + xml("<bf:p>&e;</bf:p>" * 5000)).encode,
        "many times its size",
    ),
    "cells like headings": (lambda: b"uri,label\n" + (b"_aa" * 40_000 + b"!,b\n") * 5, "is not an IRI"),
}


@pytest.mark.parametrize(("make", "cause"), VOCABULARIES.values(), ids=VOCABULARIES)
def test_a_vocabulary_over_a_limit_is_refused(make, cause):
    assert cause in capped(parse_document, Document.of_file("file", make()))


def workbook(rows, *, before="", shared="", method=zipfile.ZIP_DEFLATED):
    plain = zipfile.ZipFile(io.BytesIO(dctap_files.serialise_table([], "xlsx")))
    parts = {name: plain.read(name) for name in plain.namelist()} | {
        SHEET: f'{before}<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>',
        "xl/sharedStrings.xml": f'<sst xmlns="{MAIN}"><si><t>{shared}</t></si></sst>',
    }
    parts[TYPES] = parts[TYPES].replace(b"</Types>", SHARED_STRINGS + b"</Types>")
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def row(number, text="a"):
    return f'<row r="{number}"><c t="inlineStr"><is><t>{text}</t></is></c></row>'


SPREADSHEETS = {
    "a gzipped table": (lambda: spaces_gzipped(400), "larger than 32 MB"),
    "empty lines": (lambda: b"a" + b"\n" * 20 * MB, "50,000 cells"),
    "a compressed workbook": (lambda: workbook(" " * 20 * MB), "200 times its size"),
    "a large workbook": (lambda: workbook(" " * 33 * MB, method=zipfile.ZIP_STORED), "larger than 32 MB"),
    "bzip2": (lambda: workbook(row(1), method=zipfile.ZIP_BZIP2), "not an .xlsx workbook"),
    "a far row": (lambda: workbook(row(10**9)), "50,000 cells"),
    "one text in many cells": (
        lambda: workbook(("<row>" + '<c t="s"><v>0</v></c>' * 100 + "</row>") * 1000, shared="a\r" * MB),
        "larger than 32 MB",
    ),
    "entities": (lambda: workbook(row(1, "&e10;"), before=LAUGHS), "damaged workbook"),
}


@pytest.mark.parametrize(("make", "cause"), SPREADSHEETS.values(), ids=SPREADSHEETS)
def test_a_spreadsheet_over_a_limit_is_refused(monkeypatch, make, cause):
    monkeypatch.setattr(spreadsheets, "MAX_CELLS", 50_000)
    assert cause in capped(lambda: spreadsheets.read_worksheets("file", make(), any))


def test_a_cell_of_commas_is_divided():
    assert capped(cells.split_cell, "a" + "," * MB + "b:c")[-1] == "b:c"
