import pyoxigraph as ox
import pytest

from catalog.description.kinds import parse_record_id
from catalog.exchange.files import UNUSABLE, open_paths
from catalog.exchange.readers import read_pieces, read_units
from catalog.exchange.readers.rda import is_rda
from catalog.models import Record
from tests.catalog.crosswalks.rda.descriptions import EXPRESSION, ITEM, MANIFESTATION, RDA_PROLOGUE, WORK, iri
from tests.catalog.exchange.test_commands import run
from tests.catalog.records import BOOK, ask
from vocab.builtin import builtin
from vocab.namespaces import BF

FILES = {
    "1-item": f":i {ITEM} ; rdai:P40049 :m .",
    "2-instance": f':m {MANIFESTATION} ; rdam:P30139 :e ; rdam:P30156 "Walden" ; rdam:P30002 rdamt:1007 .',
    "3-more": ':m rdam:P30156 "Walden" ; rdam:P30142 "life in the woods" ; :shelf "top" .',
    "4-expression": f":e {EXPRESSION} ; rdae:P20231 :w .",
    "5-work": f':w {WORK} ; rdaw:P10223 "Walden" ; rdaw:P10061 :thoreau .',
    "6-person": ':thoreau rdaa:P50117 "Thoreau, Henry David" .',
}


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "rda").mkdir()
    for name, turtle in FILES.items():
        (folder / f"{name}.ttl").write_text(RDA_PROLOGUE + turtle)
    return folder


@pytest.fixture
def sheets(tmp_path):
    (tmp_path / "m.csv").write_text("RDA IRI,Kiegel syntax\nrdam:P30142,credits\nrdam:P30156,title >>\n")
    return tmp_path / "m.csv"


def above(record, link):
    return [Record.objects.get(pk=parse_record_id(each)) for each in record.description.root.iris(link)]


@pytest.mark.parametrize(
    ("turtle", "expected"),
    [
        (f":w {WORK} ; rdaw:P10102 [ a bf:Work ] .", True),
        (':m rdau:P60515 "Walden" ; bf:adminMetadata [ a bf:AdminMetadata ] .', True),
        (':w a bf:Work ; rdaw:P10219 "1854" .', False),
        (f"{BOOK} :work rdau:P60305 :other .", False),
        (':a rdfs:label "Only the prefixes are RDA’s" .', False),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_rda_is_told_from_the_models_that_borrow_its_elements(turtle, expected, encoding):
    assert is_rda((RDA_PROLOGUE + turtle).encode(encoding)) is expected


def test_rda_is_held_to_the_end_and_other_files_are_not(folder):
    (folder / "9-book.ttl").write_text(RDA_PROLOGUE + BOOK)
    names = [piece.position.file for piece in read_pieces(open_paths([folder]))]
    assert names == [str(folder / "9-book.ttl"), "6 RDA files"]


def test_an_entity_spread_over_files_is_converted_whole_with_its_own_iris(folder):
    status, data, report = run("convert", folder, "--to", "bibframe")
    assert status == 0
    assert ask(data, ':m bf:media rdamt:1007 ; bf:title [ bf:mainTitle "Walden" ; bf:subtitle ?any ]')
    assert data.count("bf:mainTitle") == 3
    assert "shelf> has no rule" in report


def test_what_marc_has_no_record_for_is_named_with_its_own_file(folder):
    (folder / "7-alone.ttl").write_text(f'{RDA_PROLOGUE} :alone {WORK} ; rdaw:P10223 "Cape Cod" .')
    _, _, report = run("convert", folder, "--to", "marc")
    assert "7-alone.ttl: refused: “Cape Cod”: this Work has no Instance" in report


def test_a_record_is_the_same_whatever_unrelated_files_come_with_it(folder):
    def digests():
        return {each.digest for unit in read_units(open_paths([folder]), builtin()) for each in unit.records}

    (folder / "7.ttl").write_text(f"{RDA_PROLOGUE} :m rdam:P30001 rdact:1049 .")
    alone = digests()
    (folder / "8.ttl").write_text(
        f'{RDA_PROLOGUE} :n rdam:P30001 rdact:1049 . rdact:1049 rdfs:label "tome" .'
    )
    assert alone < digests()


def test_a_damaged_file_is_refused_and_the_rest_are_converted(folder):
    (folder / "7.rdf").write_text('<rdf:RDF xmlns:m="http://rdaregistry.info/Elements/m/"><m:P30156')
    status, data, report = run("convert", folder, "--to", "bibliotek-o")
    assert (status, "7.rdf" in report) == (1, True)
    assert ask(data, ":e bf:expressionOf :w . :m bib:hasPreferredTitle ?title")


def test_an_import_keeps_the_links_and_reports_under_the_file_of_the_record(db, folder):
    status, _, report = run("import", folder)
    assert status == 0
    assert "added 2 Works, 1 Instance, 1 Item, 1 Agent" in report
    (instance,) = above(Record.objects.get(kind="item"), BF.itemOf)
    (expression,) = above(instance, BF.instanceOf)
    assert [work.label for work in above(expression, BF.expressionOf)] == ["Walden"]
    (line,) = (line for line in report.splitlines() if "has no rule" in line)
    assert "4-expression.ttl" in line
    assert "added nothing" in run("import", folder)[2]


def test_both_commands_use_a_librarys_own_sheets_and_report_their_faults(db, folder, sheets):
    _, data, converting = run("convert", folder, "--to", "bibframe", "--mapping", sheets)
    assert ask(data, ':m bf:credits "life in the woods" ; bf:title ?title')
    importing = run("import", folder, "--mapping", sheets)[2]
    assert Record.objects.get(kind="instance").label == "Walden"
    assert all("m.csv, row 3, line 1, character 9" in report for report in (converting, importing))


def test_a_mapping_that_cannot_be_used_stops_the_import(db, folder):
    assert run("import", folder, "--mapping", folder)[0] == UNUSABLE
    assert not Record.objects.exists()


def test_the_university_of_washingtons_descriptions_keep_every_link(reference_data):
    folder = reference_data / "rda" / "uw"
    links = {
        iri("rdae:P20231"): BF.expressionOf,
        iri("rdam:P30139"): BF.instanceOf,
        iri("rdai:P40049"): BF.itemOf,
    }
    given = {
        (quad.subject.value, links[quad.predicate.value], quad.object.value)
        for path in folder.rglob("*.xml")
        for quad in ox.parse(path=path, format=ox.RdfFormat.RDF_XML, lenient=True)
        if quad.predicate.value in links and isinstance(quad.object, ox.NamedNode)
    }
    found = [record for unit in read_units(open_paths([folder]), builtin()) for record in unit.records]
    kept = {
        (record.source_iri, link, record.links[node].source_iri if node in record.links else node.id)
        for record in found
        for link in links.values()
        for node in record.thing.nodes(link)
    }
    assert sum("sinopia" in record.source_iri for record in found) == 555
    assert (len(given), given - kept) == (391, set())


def test_marc_takes_the_author_from_the_work_above_the_expression(db, folder):
    run("import", folder)
    status, converted, _ = run("convert", folder, "--to", "marc", "--format", "mrk")
    _, exported, _ = run("export", "--model", "marc", "--format", "mrk")
    assert status == 0
    assert converted.count("$aThoreau, Henry David") == exported.count("$aThoreau, Henry David") == 1
