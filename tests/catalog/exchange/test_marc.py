import gzip
import tracemalloc
from datetime import UTC, datetime
from itertools import islice

import pytest
from django.urls import reverse

from catalog import store
from catalog.crosswalks.marc.formats import FORMATS
from catalog.crosswalks.marc.notation import format_field
from catalog.description import Literal
from catalog.exchange.files import list_files, open_bytes, open_paths
from catalog.exchange.import_units import RecordGroup
from catalog.exchange.importer import ImportAction, ImportRun, store_units
from catalog.exchange.readers import read_pieces, read_units, workers
from catalog.models import Import, Record
from tests.catalog.marc_files import marc_book, marc_file, marc_records, note, subfield
from tests.catalog.records import PROLOGUE, canonical_triples, reloaded, title
from vocab.builtin import builtin
from vocab.namespaces import BF

from .readers.test_readers import units, zipped
from .test_commands import run

TITLES = ["Walden", "Cape Cod", "Excursions", "Maine woods"]
BOOKS = [marc_book(number, each) for number, each in enumerate(TITLES)]


@pytest.fixture
def saved(tmp_path):
    def saved(data, name="file"):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return tmp_path / name

    return saved


@pytest.fixture
def eager_workers(monkeypatch):
    monkeypatch.setattr(workers, "SECONDS_BEFORE_POOL", 0)
    monkeypatch.setattr(workers, "MIN_SECONDS_FOR_POOL", 0)
    monkeypatch.setattr(workers, "count_cores", lambda: 2)


def titles(data):
    return [subfield(record, "245").rstrip(".") for record in marc_records(data)]


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_import_is_exported_in_the_order_of_creation(db, saved, suffix):
    assert run("import", saved(gzip.compress(marc_file(suffix, *BOOKS))))[0] == 0
    status, data, _ = run("export", "--model", "marc", "--format", suffix)
    assert (status, titles(data)) == (0, TITLES)


@pytest.mark.parametrize(("model", "suffix"), [("bibliotek-o", "ttl"), ("bibframe", "rdf"), ("marc", "json")])
def test_marc_goes_through_any_model_and_keeps_its_order(saved, model, suffix):
    _, between, _ = run("convert", saved(marc_file("mrc", *BOOKS)), "--to", model, "--format", suffix)
    status, data, _ = run("convert", saved(between), "--to", "marc")
    assert (status, titles(data)) == (0, TITLES)


def test_a_work_with_no_instance_is_named_when_marc_cannot_hold_it(db, saved):
    pair = f":w a bf:Work ; bf:hasInstance :i . :i a bf:Instance ; {title('Walden')} ."
    path = saved(f"{PROLOGUE} {pair} :lone a bf:Work ; {title('Journal')} .")
    run("import", path)
    for _, data, report in (run("convert", path, "--to", "marc"), run("export", "--model", "marc")):
        assert titles(data) == ["Walden"]
        assert "“Journal”: this Work" in report


def test_the_librarys_code_goes_only_in_records_with_no_source_of_their_own(db, saved, settings):
    settings.MARC_CODE = "XxU"
    ours = f":w a bf:Work . :i a bf:Instance ; bf:instanceOf :w ; {title('Journal')} ."
    theirs = """:j a bf:Instance ; bf:instanceOf :w ; bf:adminMetadata [ a bf:AdminMetadata ;
        bf:identifiedBy [ a bf:Local ; rdf:value "7" ] ; bf:source [ a bf:Agent ; bf:code "YyU" ] ] ."""
    for data in (PROLOGUE + ours, PROLOGUE + theirs, marc_file("mrc", BOOKS[0])):
        run("import", saved(data))
    records = marc_records(run("export", "--model", "marc")[1])

    assert [[format_field(f) for f in each.fields if f.tag in ("003", "040")] for each in records] == [
        ["003 XxU", "040 ## $a XxU $b eng $e rda $c XxU"],
        ["040 ## $a YyU $b eng $e rda"],
        [],
    ]


def test_a_record_keeps_the_day_on_which_it_was_entered(db, saved):
    run("import", saved(f"{PROLOGUE} :w a bf:Work . :i a bf:Instance ; bf:instanceOf :w ."))
    Record.objects.update(created=datetime(2021, 3, 4, tzinfo=UTC))
    [record] = marc_records(run("export", "--model", "marc")[1])
    assert record.control("008")[:6] == "210304"


def test_an_instance_that_was_made_of_an_856_goes_back_into_its_record(saved):
    text = """<urn:a#Instance> a bf:Instance ; bf:instanceOf :w . :w a bf:Work .
        <urn:a#Instance856-9> a bf:Instance ; bf:instanceOf :w ;
            bf:electronicLocator <https://example.org/a> ."""
    [record] = marc_records(run("convert", saved(PROLOGUE + text), "--to", "marc")[1])
    assert subfield(record, "856", "u") == "https://example.org/a"


def test_holdings_and_authority_records_are_counted_and_are_no_failure(db, saved):
    path = saved(marc_file("xml", marc_book(1, record_type="x"), BOOKS[0], marc_book(2, record_type="z")))
    for status, _, report in (run("import", path), run("convert", path, "--to", "bibframe")):
        assert status == 0
        assert "record 1: skipped: “b1”: it is a holdings record" in report
        assert "record 3: skipped: “b2”: it is an authority record" in report
        assert "2 not bibliographic" in report


def test_a_broken_record_is_named_and_the_rest_are_stored(db, saved):
    status, _, report = run("import", saved(marc_file("mrc", *BOOKS).replace(b"b1\x1e", b"b1")))
    assert (status, Record.objects.filter(kind="instance").count()) == (1, 3)
    assert "record 2: refused: its directory lists" in report


def test_an_envelope_with_no_records_gives_the_servers_reason():
    [refusal] = units('<OAI-PMH><error code="badArgument">Illegal date</error></OAI-PMH>')
    assert "Illegal date" in refusal.cause


def test_case_6_importing_again_does_not_overwrite_edits_unasked(cataloguer, saved):
    run("import", saved(marc_file("mrc", BOOKS[0])))
    instance = Record.objects.get(kind="instance")
    edited = instance.fresh_description()
    edited.root.add(BF.editionStatement, Literal("Second edition"))
    store.save([store.Change(instance.id, instance.type, edited, instance.revision)], by=cataloguer)

    assert "added nothing" in run("import", saved(marc_file("xml", BOOKS[0])))[2]
    changed = saved(marc_file("mrc", marc_book(0, "Walden", note("Third edition", "250"))))
    assert "1 held back" in run("import", changed)[2]
    assert reloaded(instance).description.root.text(BF.editionStatement) == "Second edition"
    run("import", changed, "--overwrite")
    assert reloaded(instance).description.root.text(BF.editionStatement) == "Third edition"


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: zipped({"a.gz": gzip.compress(data)})])
@pytest.mark.parametrize("suffix", FORMATS)
def test_a_long_file_is_never_held_whole(saved, suffix, pack):
    path = saved(pack(data := marc_file(suffix, *[marc_book(1, "x" * 5000)] * 600)))
    tracemalloc.start()
    count = sum(1 for _ in read_pieces(open_paths([path])))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 600
    assert peak < len(data) / 3


def test_the_records_before_the_damage_in_a_gzipped_file_are_read():
    *groups, refusal = units(gzip.compress(marc_file("mrc", *[marc_book(1, "x" * 5000)] * 30))[:-10])
    assert len(groups) > 20
    assert "gzip compression is damaged" in refusal.cause


def test_progress_moves_through_a_marc_file():
    shares = [unit.share for unit in units(marc_file("mrc", *[BOOKS[0]] * 4))]
    assert shares == [0.25, 0.5, 0.75, 1]


def test_several_processes_read_what_one_does(eager_workers):
    long_list = f"{PROLOGUE} :a a bf:Work ; :p ({' 1' * 3000}) ."
    data = zipped(
        {"a": marc_file("mrk", *BOOKS * 20), "b": "nonsense", "c": long_list, "d": marc_file("xml", *BOOKS)}
    )

    def read(processes):
        found = read_units(open_bytes(data, "all.zip"), builtin(), processes)
        return [
            [each.digest for each in unit.records] if isinstance(unit, RecordGroup) else unit
            for unit in found
        ]

    assert read(2) == read(1)


def test_several_processes_write_one_file(saved, request):
    arguments = ("convert", saved(marc_file("mrc", *BOOKS)), "--to", "bibframe", "--format", "jsonld")
    alone = run(*arguments)[1]
    request.getfixturevalue("eager_workers")
    assert canonical_triples(run(*arguments)[1], "jsonld") == canonical_triples(alone, "jsonld")


def test_the_export_page_lists_what_marc_cannot_carry(client, cataloguer, saved):
    run("import", saved(marc_file("xml", marc_book(1, "Walden", note("word " * 3000, "520")))))
    client.force_login(cataloguer)
    choices = {"scope": "import", "import": Import.objects.get().pk, "output": "marc.mrc"}
    assert titles(client.get(reverse("exchange:export"), choices).getvalue()) == ["Walden"]
    report = client.get(reverse("exchange:export"), {**choices, "report": "marc"}).getvalue().decode()
    assert 'Walden,"520: too long' in report


SAME = [
    ("arabic/NjP_20200904_4_final_recs.mrc", "arabic/NjP_20200904_4_final_recs.mrk"),
    ("gpo/basic_coll_el_XML.xml", "gpo/basic_coll_el_marc8.mrc", "gpo/basic_coll_el_utf8.mrc"),
    ("gpo/miscellaneous_publications_marc8.mrc", "gpo/miscellaneous_publications_utf8.mrc"),
    ("traject/test_data.utf8.json", "traject/test_data.utf8.marc.xml", "traject/test_data.utf8.mrc"),
    ("virginia/specTestRecs.mrc", "virginia/specTestRecs_withBOM.xml"),
    ("pymarc/utf8_with_leader_flag.dat", "pymarc/utf8_without_leader_flag.dat"),
]


@pytest.mark.parametrize("names", SAME, ids=lambda names: names[0])
def test_a_set_in_several_formats_gives_the_same_descriptions(reference_data, names):
    def start_of(name):
        found = islice(read_units(open_paths([reference_data / "marc" / name]), builtin()), 25)
        return [each.digest for unit in found for each in unit.records]

    first, *others = map(start_of, names)
    assert first
    assert others == [first] * len(others)


def test_the_start_of_every_reference_file_is_stored(team, reference_data):
    paths = [path for path in list_files(reference_data / "marc") if path.suffix != ".gz"]
    starts = [unit for path in paths for unit in islice(read_units(open_paths([path]), builtin()), 3)]
    outcomes = store_units(starts, ImportRun(team, "A test")).outcomes
    assert [each for each in outcomes if each.action is ImportAction.REFUSED] == []
    assert {each.position.file for each in outcomes if each.record_id} == set(map(str, paths))


def test_two_records_with_one_number_stay_two_through_rdf(saved):
    twins = saved(marc_file("mrc", BOOKS[0], BOOKS[0]))
    _, turtle, report = run("convert", twins, "--to", "bibliotek-o")
    assert "record 2: An earlier record has the same number" in report
    _, marc, _ = run("convert", saved(turtle, "twins.ttl"), "--to", "marc")
    assert titles(marc.encode()) == ["Walden", "Walden"]
