"""Property-based tests of reading RDF files and archives, including damaged ones."""

import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.description.files.code_pages import ENCODING_NAMES
from catalog.description.files.decoder import EncodingError, decode, decode_or_detect
from catalog.description.rdf.reader import read_rdf
from catalog.description.rdf.syntaxes import SYNTAXES
from catalog.exchange.import_units import Refusal
from tests.catalog.exchange.readers.test_readers import turtle, units, zipped
from tests.catalog.records import BOOK, EX, found_in
from tests.mutations import mutations
from vocab.namespaces import BF, RDFS

WORK = found_in(BOOK)[0].description.copied()[0]
WORK.rename(lambda iri: EX + iri if iri.startswith("#") else iri)
FILES = {suffix: syntax.write(WORK) for suffix, syntax in SYNTAXES.items()} | {
    "zip": zipped({"a": turtle(), "b.gz": gzip.compress(turtle().encode(), mtime=0)}),
    "gz": gzip.compress(turtle().encode(), mtime=0),
    "utf-16": SYNTAXES["rdf"].write(WORK).decode().encode("utf-16"),
}


@pytest.mark.parametrize("kind", FILES)
@settings(max_examples=25)
@given(data=st.data())
def test_a_damaged_file_gives_records_or_a_cause_of_its_own(kind, data):
    found = units(data.draw(mutations(FILES[kind], b"\\ud800", b"<<", b'"@context":', b"&#0;", b"\xe9")))
    assert found
    assert [each.cause for each in found if isinstance(each, Refusal) and "Pressmark" in each.cause] == []


SPOILERS = {
    "ttl": ("<{0}> a <{1}> ;\n <{2}> [ <{3}> {4} ] .\n", "{}", '"Sound"', "oops"),
    "jsonld": (
        '{{"@id": "{0}", "@type": "{1}", "{2}": {{"{3}": {4}}}}},',
        "[{}{{}}]",
        '"Sound"',
        '{"@type": 7}',
    ),
}


@pytest.mark.parametrize(("each", "around", "sound", "faulty"), SPOILERS.values(), ids=SPOILERS)
@settings(max_examples=25)
@given(faults=st.lists(st.booleans(), min_size=1, max_size=8).filter(lambda faults: not all(faults)))
def test_salvage_keeps_exactly_the_sound_descriptions(each, around, sound, faulty, faults):
    spoilt = {f"{EX}{number}": is_faulty for number, is_faulty in enumerate(faults)}
    parts = (
        each.format(iri, BF.Work, BF.note, RDFS.label, faulty if spoilt[iri] else sound) for iri in spoilt
    )
    graph = read_rdf(around.format("".join(parts)).encode())
    assert sorted(fault.iri for fault in graph.faults) == [iri for iri in spoilt if spoilt[iri]]
    assert sorted(top.id for top in graph.tops) == [iri for iri in spoilt if not spoilt[iri]]


@settings(max_examples=40)
@given(st.text(), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le"]))
def test_unicode_is_recognised_with_a_mark_or_without(text, encoding):
    assert decode(f"<a> {text}".encode(encoding)) == f"<a> {text}"


WORDS = [
    "Société",
    "Müller",
    "Łódź",
    "příliš",
    "Война",
    "мир",
    "Οδύσσεια",
    "ספר",
    "كتاب",
    "東京",
    "İzmir",
    "of",
]


@settings(max_examples=25)
@given(
    st.lists(st.sampled_from(WORDS), min_size=1, max_size=8).map(" ".join),
    st.sampled_from(list(ENCODING_NAMES)),
)
def test_a_code_page_is_never_guessed_in_silence(words, encoding):
    data = f'<a> "{words}"'.encode(encoding, "ignore")
    try:
        text, notices = decode_or_detect(data)
    except EncodingError as error:
        text, notices = "", [str(error)]
    assert text.encode() == data or "save" in notices[0]
