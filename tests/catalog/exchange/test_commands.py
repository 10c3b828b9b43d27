import gzip
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from catalog import store
from catalog.description import Literal
from catalog.description.rdf.syntaxes import SYNTAXES
from catalog.models import Record
from tests.catalog.records import BOOK, EX, PROLOGUE, ask, canonical_triples, load, reloaded, title
from vocab.namespaces import BF


def run(*arguments):
    """The exit status, the data and the report."""
    out, err, status = StringIO(), StringIO(), 0
    try:
        call_command(*arguments, stdout=out, stderr=err)
    except CommandError as error:
        status = error.returncode
    return status, out.getvalue(), err.getvalue()


@pytest.fixture
def book_file(tmp_path):
    (tmp_path / "book.ttl").write_text(PROLOGUE + BOOK)
    return tmp_path / "book.ttl"


@pytest.mark.parametrize("suffix", SYNTAXES)
def test_convert_keeps_the_graph_and_needs_no_database(book_file, suffix):
    status, data, _ = run("convert", book_file, "--to", "bibliotek-o", "--format", suffix)
    assert status == 0
    assert canonical_triples(data, suffix) == canonical_triples(book_file.read_bytes(), "ttl")


@pytest.mark.parametrize("suffix", SYNTAXES)
def test_an_export_imports_into_another_catalog_whole(db, tmp_path, settings, suffix):
    call_command("samples", stderr=StringIO())
    before = sorted(Record.objects.values_list("kind", "label"))
    _, data, _ = run("export", "--model", "bibliotek-o", "--format", suffix)
    (tmp_path / "export").write_text(data)
    assert "added nothing" in run("import", tmp_path / "export")[2]

    Record.objects.update(deleted=True)
    settings.BASE_URL = "https://elsewhere.example"
    assert run("import", tmp_path / "export")[0] == 0
    assert sorted(Record.objects.live().values_list("kind", "label")) == before
    _, again, _ = run("export", "--model", "bibliotek-o", "--format", suffix)
    assert len(canonical_triples(again, suffix)) == len(canonical_triples(data, suffix))


def test_an_import_gives_local_iris_and_keeps_the_source(db, book_file):
    status, data, report = run("import", book_file)
    assert (status, data) == (0, "")
    assert report.endswith(": added 1 Work, 1 Instance, 1 Item, 1 Agent\n")
    assert ask(
        run("export", "--model", "bibliotek-o")[1],
        """?page prov:wasDerivedFrom :work ; foaf:primaryTopic ?work .
        ?work bf:hasInstance/bf:hasItem/bf:itemOf/bf:instanceOf ?work
        FILTER(CONTAINS(STR(?work), "/works/"))""",
    )


def test_importing_again_in_any_syntax_adds_nothing_and_spares_edits(cataloguer, book, book_file, tmp_path):
    edited = book["work"].fresh_description()
    edited.root.add(BF.awards, Literal("A prize"))
    store.save([store.Change(book["work"].id, book["work"].type, edited, 1)], by=cataloguer)
    (tmp_path / "book.rdf").write_text(run("convert", book_file, "--to", "bibliotek-o", "--format", "rdf")[1])
    run("import", book_file, tmp_path / "book.rdf")
    assert Record.objects.count() == 4
    assert reloaded(book["work"]).description.root.text(BF.awards) == "A prize"


def test_different_records_under_one_source_iri_are_both_kept(book):
    load(f":work a bf:Work ; {title('Cape Cod')} .")
    assert sorted(Record.objects.filter(source_iri=f"{EX}work").values_list("label", flat=True)) == [
        "Cape Cod",
        "Walden",
    ]


def test_a_link_to_a_record_imported_earlier_is_repointed(book):
    reprint = load(":reprint a bf:Instance ; bf:instanceOf :work .")["reprint"]
    assert reprint.parent_ids == [book["work"].id]


def test_one_bad_file_in_a_folder_costs_only_itself(db, book_file, tmp_path):
    (tmp_path / "more").mkdir()
    (tmp_path / "more" / "a.gz").write_bytes(gzip.compress(f"{PROLOGUE} :a a bf:Work .".encode()))
    (tmp_path / "bad.ttl").write_text("nonsense")
    (tmp_path / ".DS_Store").write_text("not for us")
    status, _, report = run("import", tmp_path)
    assert (status, Record.objects.count()) == (1, 5)
    assert "bad.ttl: refused: it is not valid Turtle: line 1" in report
    assert "DS_Store" not in report


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "no such file"), ("<urn:a> <urn:b> <urn:c> .", "describes no Work")]
)
def test_unusable_input_exits_with_2(db, tmp_path, content, cause):
    if content:
        (tmp_path / "file").write_text(content)
    status, _, report = run("import", tmp_path / "file")
    assert status == 2
    assert cause in report


def test_an_import_can_name_its_team(other_team, book_file):
    assert run("import", book_file, "--team", "nobody")[0] == 2
    run("import", book_file, "--team", "special collections")
    assert other_team.records.count() == 4


def test_samples_are_added_only_to_a_new_catalog(book):
    run("samples", "--if-new")
    assert Record.objects.count() == 4
