import csv
import io

import pytest
from openpyxl import load_workbook

from catalog.profiles import dctap, dctap_files
from catalog.profiles.cells import InvalidTableError
from catalog.profiles.fields import Widget
from vocab.namespaces import BF, BIB, RDF

from .tables import PLAIN, profile_from, rows_of

LINES = list(csv.reader(io.StringIO(PLAIN)))


def saved(lines, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(lines)
    return text.getvalue().encode(encoding)


def faults_in(*files):
    with pytest.raises(InvalidTableError) as caught:
        profile_from(*files)
    return list(map(str, caught.value.faults))


@pytest.mark.parametrize(
    "data",
    [
        saved(LINES, "utf-8-sig", delimiter=";"),
        saved(LINES, "utf-16", delimiter="\t"),
        saved(LINES, "cp1252", quoting=csv.QUOTE_ALL),
        saved([line[::-1] for line in LINES]),
        saved([["Our profile"], [], [f" {each.upper()} " for each in LINES[0]], *LINES[1:], [""] * 11]),
    ],
    ids=["semicolons", "utf-16", "code page", "column order", "title and capitals"],
)
def test_a_table_reads_the_same_however_it_was_saved(data):
    assert profile_from(data) == profile_from(PLAIN)


@pytest.mark.parametrize("suffix", dctap_files.MEDIA_TYPES)
def test_the_built_in_profile_comes_back_from_its_download(suffix):
    assert (
        profile_from(dctap_files.serialise_table(list(dctap.read_built_in_table("standard.tsv")), suffix))
        == dctap.standard_profile()
    )


@pytest.mark.parametrize("suffix", dctap_files.MEDIA_TYPES)
def test_cells_stay_text(suffix):
    cells = {"shapeID": "Work", "propertyID": "bf:part", "note": '=1+1\n"two"', "marc": "020", "ours": "-5"}
    data = dctap_files.serialise_table([cells], suffix)
    assert rows_of(data)[0].cells == cells
    if suffix == "xlsx":
        assert {cell.data_type for cell in load_workbook(io.BytesIO(data)).active[2] if cell.value} == {"s"}
    else:
        assert b"'=1+1" in data


def test_a_plain_table_gets_widgets_and_sections():
    fields = {field.label: field for field in profile_from(PLAIN).shape("Work").fields}
    assert [
        (fields[each].widget, fields[each].section) for each in ("Title", "Subject", "Pages", "Shelf")
    ] == [
        (Widget.PART, "Titles"),
        (Widget.LOOKUP, "Content"),
        (Widget.TEXT, "Description"),
        (Widget.SELECT, "Description"),
    ]
    assert fields["Title"].predicate == BIB.hasPreferredTitle
    assert fields["Barcode"].match == ((RDF.type, BF.Barcode),)
    assert fields["Key"].help == "One of: C minor, D major."


def test_what_a_table_leaves_out_comes_from_the_built_in_profile():
    profile = profile_from("shapeID,propertyID\nInstance,bf:editionStatement")
    assert profile.shape("Work") == dctap.standard_profile().shape("Work")
    assert {each.name for each in profile.shape("Instance").fields} == {
        "class",
        "title",
        "edition",
        "work",
        "note",
    }


def test_text_that_takes_a_language_gets_no_datatype():
    profile = profile_from("shapeID,propertyID,valueDataType\nWork,bf:part,rdf:langString")
    assert profile.field("Work.part").datatype == ""


def test_a_class_that_not_every_work_has_is_in_sight():
    profile = profile_from("shapeID,propertyID,valueConstraint\nbook,rdf:type,bf:Text")
    assert (profile.field("Work.type").widget, profile.field("Work.type").default) == (
        Widget.SELECT,
        (("", BF.Text),),
    )


def test_a_table_of_prefixes_may_come_with_it():
    profile = profile_from("shapeID,propertyID\nWork,my:shelf", "Prefix,Namespace\nmy:,http://example.org/")
    assert profile.field("Work.shelf").predicate == "http://example.org/shelf"


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"propertyID": "my:shelf"}, "“my:shelf” in propertyID is not an IRI"),
        ({"propertyID": "", "propertyLabel": "Shelf"}, "propertyID is empty"),
        ({"mandatory": "maybe"}, "mandatory is “maybe”"),
        ({"widget": "slider"}, "widget is “slider”"),
        ({"lookup": "oracle"}, "lookup is “oracle”"),
        ({"valueShape": "Nowhere"}, "no row has that shapeID"),
        ({"valueConstraintType": "pattern", "valueConstraint": "(a"}, "not a regular expression"),
        ({"valueConstraintType": "minLength", "valueConstraint": "few"}, "needs a whole number"),
        ({"widget": "shortcut"}, "needs a general row"),
        ({"widget": "select"}, "needs a list"),
        ({"widget": "lookup", "lookup": "text"}, "typed text would have nowhere to go"),
        ({"widget": "hidden", "mandatory": "true"}, "cannot be mandatory"),
        ({"field": "a.b"}, "may hold only"),
        ({"field": "note"}, "uses the name “note”"),
        ({"propertyID": "bf:awards", "mandatory": "true"}, "takes every value of this property first"),
        ({"shapeID": "Loop", "widget": "part", "valueShape": "Loop", "display": "new"}, "without end"),
    ],
)
def test_a_faulty_row_is_named_with_its_cause(cells, cause):
    table = [
        {"shapeID": "Work", "propertyID": "bf:awards"},
        {"shapeID": "Work", "propertyID": "bf:part"} | cells,
    ]
    [fault] = faults_in(dctap_files.serialise_table(table, "csv"))
    assert fault.startswith("Row 3: ")
    assert cause in fault


def test_all_faults_are_named_at_once():
    table = "shapeID,propertyID,repeatable,valueShape\nWork,bf:part,,Lost\n\n,nonsense,often,"
    assert [each.partition(":")[0] for each in faults_in(table)] == ["Row 2", "Row 4", "Row 4"]


def test_a_file_that_is_no_profile_says_so():
    assert "called propertyID" in faults_in("a,b\n1,2")[0]
    assert "No shape describes a record" in faults_in("propertyID\nbf:part")[0]
