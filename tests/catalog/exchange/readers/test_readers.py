import gzip
import io
import json
import zipfile

import pytest

from catalog.exchange.files import open_bytes, open_paths
from catalog.exchange.import_units import RecordGroup, Refusal
from catalog.exchange.readers import read_units
from tests.catalog.records import EX, PROLOGUE
from vocab.builtin import builtin
from vocab.namespaces import BF, RDF, RDFS

CONTEXT = "https://bibframe-json.org/v0.1/context/bibframe.jsonld"


def units(data, name="file"):
    return list(read_units(open_bytes(data if isinstance(data, bytes) else data.encode(), name), builtin()))


def turtle(label="Les misérables à l’école"):
    return f'{PROLOGUE}:a a bf:Work ; rdfs:label "{label}" .'


def xml(*works):
    body = "\n".join(f'<bf:Work rdf:about="{EX}{n}">{each}</bf:Work>' for n, each in enumerate(works, 1))
    return f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:rdfs="{RDFS}" xmlns:bf="{BF}">\n{body}</rdf:RDF>'


def zipped(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def digests(data):
    return [found.digest for unit in units(data) for found in unit.records]


SAVED_AS = {
    "UTF-32 with no mark": lambda text: text.encode("utf-32-le"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "Mac Roman": lambda text: text.encode("mac_roman"),
    "zipped on a Mac": lambda text: zipped({"a/b.txt": text, "__MACOSX/a/._b.txt": "x", "a/.DS_Store": "x"}),
    "gzipped in a zip": lambda text: zipped({"a.gz": gzip.compress(text.encode("utf-16"))}),
    "gzipped twice": lambda text: gzip.compress(gzip.compress(text.encode())),
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_a_file_saved_another_way_gives_the_same_records(save):
    assert digests(save(turtle())) == digests(turtle())


def test_a_code_page_is_detected_and_reported():
    [group] = units(turtle("Война и мир, роман Льва Толстого").encode("cp1251"))
    assert group.label == "Война и мир, роман Льва Толстого"
    assert "read as Windows-1251" in group.notices[0]


UNUSABLE = {
    "It could be": lambda: turtle("ספר הזוהר").encode("cp1255"),
    "more than 200 times": lambda: gzip.compress(bytes(20 * 2**20)),
    "200 times its size": lambda: zipped({str(n): bytes(2**20) for n in range(20)}),
    "unpacks to more": lambda: zipped({str(n): gzip.compress(bytes(20 * 2**20)) for n in range(2)}),
    "archive within an archive": lambda: zipped({"inner.zip": zipped({"a": turtle()})}),
    "ZIP compression is damaged": lambda: zipped({"a": turtle()})[:-30],
    "workbook": lambda: zipped({"[Content_Types].xml": "<Types/>"}),
    "PDF": lambda: b"%PDF-1.7 \xe2\xe3",
    "never expanded": lambda: (
        '<!-- ]> --><!DOCTYPE x [<!ENTITY a "b">]>' + xml("<rdfs:label>&a;</rdfs:label>")
    ),
    "nested too deeply": lambda: f"{PROLOGUE} :a a bf:Work ; :p {'[ :p ' * 150} 1 {']' * 150} .",
    "too deeply": lambda: f"{PROLOGUE} :a :p {'( ' * 100_000}",
    "100 levels": lambda: xml("<bf:note><bf:Note>" * 200 + "</bf:Note></bf:note>" * 200),
    "more than 100": lambda: '{"a":' * 500 + "1" + "}" * 500,
    "http://127.0.0.1:9/c, which is never fetched": lambda: '{"@context": [{}, "http://127.0.0.1:9/c"]}',
    "a JSON-LD context": lambda: '{"@context": {"a": "http://example.org/a"}}',
}


@pytest.mark.parametrize("cause", UNUSABLE)
def test_an_unusable_file_is_refused_with_its_cause(cause):
    [refusal] = units(UNUSABLE[cause]())
    assert cause in refusal.cause


@pytest.mark.parametrize("context", [{"@context": CONTEXT}, {"@context": [CONTEXT, {}]}, {}], ids=str)
def test_blue_cores_context_is_known_without_fetching(context):
    instance = {"@id": f"{EX}i", "@type": "Instance", "instanceOf": f"{EX}w", "rdfs:label": "Walden"}
    [group] = units(json.dumps(context | instance))
    assert (group.label, group.records[0].description.root.iris(BF.instanceOf)) == ("Walden", [f"{EX}w"])


ONE_BAD = {
    "line 3": xml("", '<bf:note rdf:resource="a" rdf:nodeID="b"/>', ""),
    "object 2": json.dumps([{"@id": f"{EX}{n}", "@type": 7 if n == 2 else BF.Work} for n in (1, 2, 3)]),
    "line 4": f"@prefix : <{EX}> .\n:1 a <{BF.Work}> .\n:2 a <{BF.Work}> ;\n"
    f" :p [ :q oops ] .\n:3 a <{BF.Work}> .",
    "line 5": "".join(f"<{EX}{n}> <{RDF.type}> <{BF.Work}> .\n" for n in (1, 2, 3))
    + f'<{EX}2> <{BF.note}> _:n .\n_:n <{RDFS.label}> oops .\n_:n <{RDFS.label}> "Lost with it" .\n',
}


@pytest.mark.parametrize("place", ONE_BAD)
def test_one_bad_record_in_a_file_is_named_and_the_rest_are_read(place):
    refusal, *groups = units(ONE_BAD[place])
    assert (refusal.position.place, refusal.label) == (place, f"{EX}2")
    assert [group.records[0].source_iri for group in groups] == [f"{EX}1", f"{EX}3"]
    assert not groups[0].records[0].description.loose


def test_stray_text_in_rdf_xml_is_kept_and_reported():
    [group] = units(xml("stray<rdfs:label>Walden</rdfs:label>"))
    assert (group.label, group.records[0].description.root.text(RDFS.comment)) == ("Walden", "stray")
    assert "line 2" in group.notices[0]


def test_a_bad_file_in_an_archive_costs_only_itself():
    bad, good = units(zipped({"b.ttl": turtle(), "a.ttl": "nonsense"}), "both.zip")
    assert (type(bad), str(bad.position), type(good)) == (Refusal, "both.zip/a.ttl", RecordGroup)


def test_every_reference_file_is_read_but_the_context(reference_data):
    found = list(read_units(open_paths([reference_data / "bibframe"]), builtin()))
    [refusal] = [unit for unit in found if isinstance(unit, Refusal)]
    assert "JSON-LD context" in refusal.cause
    lc = [unit.position.file for unit in found if "/lc/" in unit.position.file]
    assert len(lc) == len(set(lc)), "A related Work is a mention, not a second record."
