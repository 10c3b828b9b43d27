import gzip
import json

import pytest

from catalog.description import Description, Literal, Node
from catalog.description.files.decoder import UnreadableError
from catalog.description.rdf.rdfxml import InexpressibleError
from catalog.description.rdf.reader import read_rdf
from catalog.description.rdf.syntaxes import JSON_LD, RDF_XML, SYNTAXES
from tests.catalog.records import EX, canonical_triples, graph
from vocab.namespaces import BF, RDF, RDFS


def labelled(text="Łódź é"):
    return Description(
        Node(f"{EX}a").add(RDFS.label, Literal(text, "pl")).add(BF.note, Node().add(RDF.value, Literal("n")))
    )


SAVED_AS = {
    "plain": lambda text: text.encode(),
    "with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "after blank lines": lambda text: f"\n\n{text}".encode(),
    "gzipped": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
@pytest.mark.parametrize("suffix", SYNTAXES)
def test_syntax_and_encoding_are_told_from_the_content(suffix, save):
    subjects = read_rdf(save(SYNTAXES[suffix].write(labelled()).decode())).subjects
    assert [each.literals(RDFS.label) for each in subjects if each.id] == [[Literal("Łódź é", "pl")]]


def test_xml_is_read_in_the_encoding_it_declares():
    text = RDF_XML.write(labelled("Kraków")).decode().replace("UTF-8", "ISO-8859-1")
    assert read_rdf(text.encode("latin-1")).subjects[0].text(RDFS.label) == "Kraków"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "it is empty"),
        (b"# Only a comment", "no RDF statements"),
        (b"<http://e/a> <http://e/b> 'c' .\n<http://e/a> oops", "not valid Turtle: line 2"),
        (b'<http://e/a> <http://e/b>\n "\xc3\xa9t\xe9" .', "line 2: byte 0xE9 is not UTF-8"),
        (RDF_XML.write(labelled())[:-40], "not well-formed XML"),
        (b'<!DOCTYPE x [<!ENTITY a "b">]><x>&a;</x>', "entities"),
        (b'<collection xmlns="http://www.loc.gov/MARC21/slim"/>', "MARCXML"),
        (b"<record>\n<leader/></record>", "XML that starts <record>"),
        (b'{"@context": "http://127.0.0.1:9/context", "@id": "http://e/a"}', "never fetched"),
        (b'{"@id": \n', "not valid JSON: line 2"),
        (gzip.compress(b"x" * 100, mtime=0)[:-12], "gzip"),
    ],
)
def test_an_unusable_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(UnreadableError, match=cause):
        read_rdf(data)


def test_a_faulty_iri_is_repaired_and_reported():
    found = read_rdf(b"<http://e/a> <http://e/b> <http://e/two words> .")
    assert found.subjects[0].iris("http://e/b") == ["http://e/two%20words"]
    assert "two words" in found.repairs[0]


@pytest.mark.parametrize("suffix", SYNTAXES)
@pytest.mark.parametrize("count", [0, 1, 3])
def test_a_stream_keeps_each_descriptions_blank_nodes_apart(suffix, count):
    written = b"".join(SYNTAXES[suffix].stream(labelled() for _ in range(count)))
    assert len(canonical_triples(written, suffix)) == len(graph(written, suffix)) == 2 * count + bool(count)


def test_json_ld_is_nested_with_its_context_inline():
    assert json.loads(JSON_LD.write(labelled("Łódź"))) == {
        "@context": {"bf": str(BF), "rdf": str(RDF), "rdfs": str(RDFS)},
        "@id": f"{EX}a",
        "rdfs:label": {"@value": "Łódź", "@language": "pl"},
        "bf:note": {"rdf:value": "n"},
    }


def test_rdf_xml_says_so_when_it_cannot_write_a_property():
    with pytest.raises(InexpressibleError, match="245"):
        RDF_XML.write(Description(Node(f"{EX}a").add(f"{EX}245", Literal("x"))))
