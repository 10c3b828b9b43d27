import io
import logging
import re
import subprocess
import sys
from pathlib import Path

import pymarc
import pytest
from rdflib import RDF, Graph, Literal, Namespace, URIRef
from rdflib.compare import isomorphic

import pressmark
from catalog.crosswalks.marc.record import ControlField, DataField
from tests.catalog.crosswalks.rda.descriptions import EXPRESSION, MANIFESTATION, RDA_PROLOGUE, WORK
from tests.catalog.marc_files import marc_book, marc_file
from tests.catalog.records import BOOK, EX, PROLOGUE, graph
from tests.conftest import CHECKOUT

BF = Namespace("http://id.loc.gov/ontologies/bibframe/")
BIB = Namespace("http://bibliotek-o.org/ontology/")
TURTLE = (PROLOGUE + BOOK).encode()
SUBJECTS = ["Tides", "Estuaries", "Salt marshes", "Clams", "Beaches", "Oysters", "Gulls"]
MARC = marc_file(
    "mrc",
    marc_book(9, "Łódź café", *(DataField("650", " 0", [("a", each)]) for each in SUBJECTS)),
    marc_book(1, "Second"),
)
RDA = f"""{RDA_PROLOGUE}
:m {MANIFESTATION} ; rdam:P30139 :e ; rdam:P30156 "Walden" ; rdam:P30142 "life in the woods" .
:e {EXPRESSION} ; rdae:P20231 :w . :w {WORK} ; rdaw:P10223 "Walden" .""".encode()


def titles(records):
    return [record["245"]["a"].rstrip(" ./") for record in records]


def command(*arguments):
    program = Path(sys.executable).with_name("pressmark")
    return subprocess.run([program, "convert", *arguments], capture_output=True, check=True).stdout


def test_marc_becomes_a_graph_in_either_model():
    bibframe, bibliotek_o = pressmark.to_graph(MARC, "bibframe"), pressmark.to_graph(MARC)

    assert set(bibframe.objects(None, BF.mainTitle)) == {Literal("Łódź café"), Literal("Second")}
    assert (None, BIB.hasPreferredTitle, None) not in bibframe
    assert (None, BIB.hasPreferredTitle, None) in bibliotek_o
    assert len(bibliotek_o.query("SELECT ?it { ?it a bf:Instance }")) == 2


@pytest.mark.parametrize("model", ["bibliotek-o", "bibframe"])
def test_a_graph_is_what_the_command_writes(model, tmp_path):
    (path := tmp_path / "book.ttl").write_bytes(TURTLE)
    assert isomorphic(pressmark.to_graph(path, model), graph(command(path, "--to", model)))


@pytest.mark.parametrize("model", ["bibliotek-o", "bibframe"])
def test_a_graph_goes_back_to_marc_with_records_and_fields_in_order(model):
    first, second = pressmark.to_marc(pressmark.to_graph(MARC, model))

    assert titles([first, second]) == ["Łódź café", "Second"]
    assert [field["a"].rstrip(".") for field in first.get_fields("650")] == SUBJECTS
    assert titles([pymarc.Record(first.as_marc())]) == ["Łódź café"]


def test_an_edit_to_the_graph_reaches_marc():
    book = pressmark.to_graph(TURTLE, "bibframe")
    book.add((URIRef(f"{EX}instance"), BF.editionStatement, Literal('Second "revised"\nedition')))
    [record] = pressmark.to_marc(book)
    assert record["250"]["a"].startswith('Second "revised" edition')


def test_literals_stay_as_they_were_written():
    book = pressmark.to_graph(TURTLE + b':work :count "007"^^xsd:int .')
    [count] = pressmark.to_graph(book, "bibframe").objects(None, URIRef(f"{EX}count"))
    assert (str(count), count.datatype) == ("007", URIRef("http://www.w3.org/2001/XMLSchema#int"))


def test_two_graphs_can_be_added_without_mixing_their_blank_nodes():
    one, other = pressmark.to_graph(TURTLE), pressmark.to_graph(MARC)
    assert len(one + other) == len(one) + len(other)


def test_a_damaged_iri_in_a_graph_is_repaired_and_reported():
    book, problems = pressmark.to_graph(TURTLE), []
    book.add((URIRef(f"{EX}work"), BF.subject, URIRef(f"{EX}salt marshes")))

    assert (None, None, URIRef(f"{EX}salt%20marshes")) in pressmark.to_graph(book, on_problem=problems.append)
    assert [(each.kind, each.location) for each in problems] == [("notice", "source 1")]


@pytest.mark.parametrize("to_unicode", [True, False])
def test_pymarc_records_convert_as_their_file_does(to_unicode):
    records = pymarc.MARCReader(MARC, to_unicode=to_unicode)
    assert pressmark.convert(records, "bibframe", "nt") == pressmark.convert(MARC, "bibframe", "nt")


def test_one_pymarc_record_is_not_taken_for_a_list_of_fields():
    assert titles(pressmark.to_marc(next(pymarc.MARCReader(MARC)))) == ["Łódź café"]


def test_a_local_control_field_survives_pymarc():
    source = marc_file("mrk", marc_book(1, "Tides", ControlField("00A", "local")))
    assert b"=00A  local" in pressmark.convert(pressmark.to_marc(source), "marc", "mrk")


def test_paths_folders_open_files_and_bytes_can_be_mixed(tmp_path):
    (path := tmp_path / "book.ttl").write_bytes(TURTLE)
    records = pressmark.to_marc([str(path), tmp_path, io.BytesIO(MARC), TURTLE])
    assert titles(records) == ["Walden", "Walden", "Łódź café", "Second", "Walden"]
    assert len(list(pressmark.to_marc(io.BytesIO(MARC)))) == 2


def test_rda_is_read_with_the_built_in_mapping_or_your_own(tmp_path):
    (tmp_path / "ours.csv").write_text("RDA IRI,Kiegel syntax\nrdam:P30142,credits\nrdam:P30156,title >>\n")
    problems = []
    ours = pressmark.to_graph(RDA, "bibframe", mapping=tmp_path, on_problem=problems.append)

    assert (None, BF.subtitle, Literal("life in the woods")) in pressmark.to_graph(RDA, "bibframe")
    assert (None, BF.credits, Literal("life in the woods")) in ours
    assert "ours.csv" in problems[0].message
    with pytest.raises(pressmark.ConversionError, match=r"The mapping in .*absent cannot be used"):
        pressmark.to_graph(RDA, mapping=tmp_path / "absent")


@pytest.mark.parametrize("suffix", ["ttl", "jsonld", "rdf", "nt"])
def test_convert_writes_each_rdf_syntax(suffix):
    written = graph(pressmark.convert(MARC, "bibframe", suffix), suffix)
    assert len(set(written.subjects(RDF.type, BF.Instance))) == 2


@pytest.mark.parametrize("suffix", ["xml", "mrc", "mrk", "json"])
def test_convert_writes_each_marc_format(suffix):
    assert titles(pressmark.to_marc(pressmark.convert(TURTLE, "marc", suffix))) == ["Walden"]


def test_a_refusal_raises_unless_there_is_a_handler(tmp_path):
    sources, problems = [tmp_path / "absent.mrc", Graph(), TURTLE], []
    with pytest.raises(pressmark.ConversionError, match=r"absent\.mrc: refused: no such file"):
        pressmark.to_graph(sources)

    assert titles(pressmark.to_marc(sources, on_problem=problems.append)) == ["Walden"]
    refused = [str(each) for each in problems if each.kind == "refused"]
    assert refused[1:] == ["source 2: refused: it is empty"]


def test_a_record_that_is_not_bibliographic_is_logged(caplog):
    with caplog.at_level(logging.WARNING, "pressmark"):
        assert len(pressmark.to_graph(marc_file("xml", marc_book(record_type="w")))) == 0
    assert "source 1, record 1: skipped: “b1”: it is a classification record" in caplog.text


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((TURTLE, "mods"), ValueError, "no model “mods” here. Choose from: bibliotek-o, bibframe, marc"),
        ((TURTLE, "marc", "ttl"), ValueError, "no format “ttl” here. Choose from: xml, mrc, mrk, json"),
        ((io.StringIO("text"), "marc"), TypeError, "opened in binary mode.*not StringIO"),
        (([None], "marc"), TypeError, "not NoneType"),
    ],
)
def test_a_wrong_argument_is_named(arguments, error, message):
    with pytest.raises(error, match=message):
        pressmark.convert(*arguments)


def test_the_manuals_examples_run_without_django(tmp_path):
    page = (CHECKOUT / "docs/programmer/python-api.md").read_text()
    script = "\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL))
    (tmp_path / "books.mrc").write_bytes(MARC)
    script += "\nimport sys; assert 'django' not in sys.modules"
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False
    )

    assert (result.returncode, result.stderr) == (0, "")
    assert "Łódź café" in result.stdout
    assert titles(pymarc.MARCReader((tmp_path / "revised.mrc").read_bytes())) == ["Łódź café", "Second"]
