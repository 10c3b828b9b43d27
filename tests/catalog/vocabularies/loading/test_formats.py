import gzip

import pytest

from catalog.description.files.decoder import UnreadableError
from catalog.vocabularies.loading import formats
from catalog.vocabularies.loading.loader import read_contents
from catalog.vocabularies.loading.sources import Document
from tests.vocab.loading.files import BINDING_LIST, BINDINGS, CD, MEDIUM, PROLOGUE, SOUND, document, sound
from vocab.loading import extraction
from vocab.namespaces import BF, MADS, OWL, RDF, RDFS, SKOS, XSD
from vocab.terms import Kind, Term

WORK = "http://rdaregistry.info/Elements/w/"
REGISTRY_CSV = (
    "*label_en,description[0]_en,*label_fr,*uri,*type,domain,subPropertyOf[0],*status\n"
    'has café,"Where it was written, mostly.",a pour café,'
    "rdaw:P19001,property,rdac:C10001,rdaw:P19002,Published\n"
    "has haunt,,,rdaw:P19002,property,rdac:C10001,,Deprecated\n"
)


def terms(turtle):
    return {term.iri: term for term in read_contents(document(turtle)).terms}


def contents(data, name="terms"):
    return read_contents(Document.of_file(name, data if isinstance(data, bytes) else data.encode()))


def rdf_xml(body, entities=""):
    return (
        f"<!DOCTYPE rdf:RDF [{entities}]>\n"
        f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:rdfs="{RDFS}" xmlns:owl="{OWL}">\n{body}\n</rdf:RDF>'
    )


def test_a_class_has_its_labels_parents_and_vocabulary():
    found = read_contents(document(sound(CD, MEDIUM, version="Revision 2.1")))
    assert (found.title, found.version, found.namespace) == ("Sound", "2.1", str(SOUND))
    assert found.terms[0] == Term(
        SOUND.CD, Kind.CLASS, "CD", parents=(SOUND.Medium,), labels=(("en", "CD"), ("fr", "Disque compact"))
    )


def test_a_property_has_its_domain_inverse_and_kind_of_value():
    found = terms(
        """snd:playingSpeed a owl:DatatypeProperty ; rdfs:domain bf:Instance ; owl:deprecated true .
        snd:pairedWith a owl:SymmetricProperty ."""
    )
    assert found[SOUND.playingSpeed] == Term(
        SOUND.playingSpeed,
        Kind.PROPERTY,
        "Playing speed",
        domains=(BF.Instance,),
        deprecated=True,
        takes_text=True,
    )
    assert found[SOUND.pairedWith].inverse == SOUND.pairedWith


def test_a_concept_is_no_class_and_joins_the_files_only_scheme():
    coptic = terms(BINDING_LIST)[BINDINGS.coptic]
    assert (coptic.kind, coptic.types, coptic.parents) == (Kind.INDIVIDUAL, (SKOS.Concept,), (BINDINGS.sewn,))
    assert (coptic.schemes, coptic.equivalents) == (
        ("http://example.org/bindings",),
        ("http://example.net/7",),
    )


def test_a_mads_authority_is_a_concept():
    [term] = terms(
        """bnd: a madsrdf:MADSScheme ; madsrdf:hasMADSSchemeMember bnd:lim .
        bnd:lim a madsrdf:Topic ; madsrdf:authoritativeLabel " limp\\n  vellum " ; madsrdf:code "lim" ."""
    ).values()
    assert (term.label, term.code, term.schemes) == ("limp vellum", "lim", (str(BINDINGS),))
    assert set(term.types) == {MADS.Topic, SKOS.Concept}


def test_an_ontology_neither_speaks_for_the_terms_it_cites_nor_brings_its_imports():
    cited = 'bf:Work a owl:Class ; rdfs:comment "Ours." ; rdfs:label "Opus" . bnd:Stub a owl:Class .'
    found = read_contents(document(sound(MEDIUM, cited, "snd: owl:imports <http://127.0.0.1:9/more> .")))
    assert [term.iri for term in found.terms] == [SOUND.Medium]
    assert found.notes == (
        "it imports <http://127.0.0.1:9/more>, which was not fetched",
        "terms of other vocabularies that it only cites were left out: 2",
    )


def test_xml_entities_may_abbreviate_a_namespace():
    found = contents(rdf_xml('<owl:Class rdf:about="&snd;CD"/>', f"<!ENTITY snd '{SOUND}'>"))
    assert [term.iri for term in found.terms] == [SOUND.CD]


def test_a_marc_code_list_gives_current_and_obsolete_codes():
    found = contents(
        """<codelist xmlns="info:lc/xmlns/codelist-v1"><uri>info:lc/vocabulary/isles</uri><isle>
        <note><name>Old Thule</name><code status="obsolete">ot</code></note>
        <name>Thule</name><code>th</code></isle></codelist>"""
    )
    assert [(term.iri, term.label, term.deprecated) for term in found.terms] == [
        ("http://id.loc.gov/vocabulary/isles/ot", "Old Thule", True),
        ("http://id.loc.gov/vocabulary/isles/th", "Thule", False),
    ]


@pytest.mark.parametrize(
    "data",
    [
        REGISTRY_CSV.encode(),
        REGISTRY_CSV.encode("utf-16"),
        REGISTRY_CSV.replace("\n", "\r").encode("utf-8-sig"),
        gzip.compress(REGISTRY_CSV.encode("cp1252"), mtime=0),
        ("sep=;\nWork elements\n\n" + REGISTRY_CSV.replace(",", ";").replace("; ", ", ") + ";;;\n").encode(),
    ],
    ids=["plain", "UTF-16", "Mac line ends", "Windows code page", "semicolons under a title"],
)
def test_the_registrys_csv_reads_the_same_however_it_was_saved(data):
    cafe, haunt = contents(data).terms
    assert cafe == Term(
        f"{WORK}P19001",
        Kind.PROPERTY,
        "has café",
        parents=(haunt.iri,),
        domains=("http://rdaregistry.info/Elements/c/C10001",),
        definition="Where it was written, mostly.",
        labels=(("en", "has café"), ("fr", "a pour café")),
    )
    assert haunt.deprecated


def test_a_registry_term_list_gives_concepts():
    [term] = contents("*preferred label[0]_en,*uri,*status\nfolio,rdabf:1001,Published").terms
    assert (term.iri, term.types) == ("http://rdaregistry.info/termList/bookFormat/1001", (SKOS.Concept,))


LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
LABELLED = f'<owl:Class rdf:about="{SOUND.CD}"><rdfs:label>&e9;</rdfs:label></owl:Class>'
REFUSALS = {
    "it is empty": " \n",
    "not valid Turtle: line 2": f"{PROLOGUE}{MEDIUM}snd:CD oops",
    "line 2: <http://example.org/a b> is not an IRI": f"{PROLOGUE}\n<http://example.org/a b> a owl:Class .",
    "line 4: it is not valid RDF/XML": rdf_xml('<owl:Class/>\n<owl:Class rdf:about="a:b" rdf:nodeID="c"/>'),
    "line 1: it declares an external XML entity": rdf_xml(LABELLED, '<!ENTITY e9 SYSTEM "absent.txt">'),
    "entities expand": rdf_xml(LABELLED, LAUGHS),
    "never fetched": '{"@context": "http://127.0.0.1:9/context", "@id": "http://example.org/a"}',
    "JSON-LD context, which": '{"@context": {"cd": "http://example.org/CD"}}',
    "a web page": "<!DOCTYPE html><html><p>Not found",
    "relative IRIs": f"{PROLOGUE}<#CD> a owl:Class .",
    "a map between terms": f"{PROLOGUE}snd:CD skos:closeMatch bnd:sewn .",
    "catalog records": f"{PROLOGUE}snd:w a bf:Work ; bf:subject bnd:sewn . bnd:sewn a madsrdf:Authority .",
    "line 4: the row has no IRI": f"{REGISTRY_CSV}has nothing",
    "line 4: “odd:1” is not an IRI": f"{REGISTRY_CSV}odd,,,odd:1,property",
    "line 4: the row’s quotation marks": f'{REGISTRY_CSV}"cut short',
    "line 2: the row has 3 cells": f"uri,label\n{SOUND.CD},Disc, compact",
    "line 2: byte 0xEA is not UTF-8": f"uri,label\n{SOUND.CD},компакт".encode("cp1251"),
    "save it as CSV": b"PK\x03\x04\xff",
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_bad_file_is_refused_with_its_cause(cause):
    with pytest.raises(UnreadableError, match=cause):
        contents(REFUSALS[cause])


def test_a_table_of_something_else_is_told_which_columns_it_lacks():
    with pytest.raises(UnreadableError, match="“uri” and “label”"):
        contents("shelf,books\nA,12", "shelves.csv")


def test_a_file_may_not_be_too_large_once_unpacked_nor_have_too_many_terms(monkeypatch):
    monkeypatch.setattr(formats, "MAX_BYTES", 2**20)
    monkeypatch.setattr(extraction, "MAX_TERMS", 1)
    with pytest.raises(UnreadableError, match="larger than 1 MB"):
        contents(gzip.compress(b" " * 2**21))
    with pytest.raises(UnreadableError, match="it has 2 terms"):
        terms(CD + MEDIUM)


def test_odd_iris_language_tags_and_literals_are_read_without_a_warning(caplog):
    [term] = contents(
        rdf_xml(
            f"""<owl:Class rdf:about="{SOUND.CD}" xmlns:odd="http://example.org/odd/">
            <rdfs:label xml:lang="de_DE">CD</rdfs:label><rdfs:label xml:lang="en-">Disc</rdfs:label>
            <rdfs:comment rdf:datatype="{XSD.integer}">007</rdfs:comment>
            <odd:since rdf:datatype="{XSD.date}">about 1982</odd:since>
            <rdfs:seeAlso rdf:resource="http://example.org/a b"/></owl:Class>"""
        )
    ).terms
    assert term == Term(SOUND.CD, Kind.CLASS, "Disc", definition="007")
    assert caplog.records == []
