import json

import pytest
from hypothesis import given

from catalog.description import SUBJECT, Description, Kind, Literal, Node, dates, describe, identifiers
from catalog.description.document import UnknownFormatError, excerpt, from_document, to_document
from catalog.description.iris import Site, repaired
from catalog.description.normalisers import SCAFFOLDING, normalised
from catalog.description.text import cleaned, direction, words
from tests.catalog.strategies import descriptions
from vocab.namespaces import BF, BIB, OA, RDF


def test_an_excerpt_has_the_chosen_statements_and_their_parts_even_in_a_cycle():
    title = {RDF.value: [{"text": "Walden"}], OA.hasTarget: [SUBJECT, "#t"]}
    whole = {
        SUBJECT: {BF.title: ["#t"], BF.note: ["#n"]},
        "#t": title,
        "#n": {RDF.value: [{"text": "Foxed"}]},
    }
    brief = excerpt({"format": 1, "subject": SUBJECT, "nodes": whole}, {BF.title})
    assert brief["nodes"] == {SUBJECT: {BF.title: ["#t"]}, "#t": title}


@given(descriptions())
def test_a_document_survives_json(description):
    document = to_document(description)
    assert to_document(from_document(json.loads(json.dumps(document)))) == document


@given(descriptions())
def test_normalising_twice_changes_nothing_more(description):
    once = normalised(description, Kind.WORK)
    assert to_document(normalised(once, Kind.WORK)) == to_document(once)


@given(descriptions())
def test_normalising_keeps_every_text_and_link(description):
    def said(each):
        pairs = [pair for node in each.walk() for pair in node.pairs()]
        texts = {(p, cleaned(v.text)) for p, v in pairs if isinstance(v, Literal) and cleaned(v.text).strip()}
        return texts | {(p, v.id) for p, v in pairs if isinstance(v, Node) and not v.is_part}

    # A part whose only text was blank goes, with what qualified it.
    lost = said(description) - said(normalised(description, Kind.WORK))
    assert {predicate for predicate, _ in lost} <= SCAFFOLDING


@pytest.mark.parametrize(
    ("edtf", "read"),
    [
        ("0750~", "c. 750"),
        ("-0195", "196 BC"),
        ("1816/1817?", "1816–1817?"),
        ("1869/..", "1869–"),
        ("19XX", "19XX"),
    ],
)
def test_a_date_is_shown_as_people_write_it(edtf, read):
    assert dates.is_edtf(edtf)
    assert dates.readable(edtf) == read


@pytest.mark.parametrize("text", ["../188X", "1887 -XX/-2517"])
def test_an_interval_that_trips_the_parser_is_no_date(text):
    assert not dates.is_edtf(text)


def test_format_1_is_read():
    stored = {"#it": {BF.title: ["#t1"]}, "#t1": {RDF.value: [{"text": "Walden", "language": "en"}]}}
    [title] = from_document({"format": 1, "subject": "#it", "nodes": stored}).root.nodes(BF.title)
    assert (title.id, title.literals(RDF.value)) == ("#t1", [Literal("Walden", "en")])


def test_a_later_format_is_refused_not_misread():
    with pytest.raises(UnknownFormatError, match="upgrade"):
        from_document({"format": 2, "subject": "#it", "nodes": {}})


def test_text_is_stored_composed_and_without_control_characters():
    root = Node(SUBJECT).add(BF.awards, Literal("Kato\u0304\x00\r\nx", "JA-Latn"))
    assert normalised(Description(root), Kind.WORK).root.literals(BF.awards) == [
        Literal("Katō\nx", "ja-latn")
    ]


def test_a_part_emptied_of_its_text_goes_but_a_part_that_is_only_a_class_stays():
    note = describe(OA.Annotation).add(OA.hasBody, describe(OA.TextualBody).add(RDF.value, Literal(" ")))
    root = (
        Node(SUBJECT).add(BIB.isTargetOf, note).add(BF.contentAccessibility, describe(BIB.Captions), Node())
    )
    root = normalised(Description(root), Kind.INSTANCE).root
    assert not root.values(BIB.isTargetOf)
    assert [each.types for each in root.nodes(BF.contentAccessibility)] == [[BIB.Captions]]


def test_other_spellings_of_a_term_become_one():
    root = describe(
        "http://bibliotek-o.org/1.1/ontology/Volume",
        BIB.Volume,
        "https://id.loc.gov/ontologies/bibframe/Instance",
        id=SUBJECT,
    )
    assert normalised(Description(root), Kind.INSTANCE).root.types == [BIB.Volume, BF.Instance]


@pytest.mark.parametrize(
    "stored", ["#t1", "/agents/abcdef#it", "http://example.org/x", "https://lib.example/catalogue"]
)
def test_an_iri_comes_back_from_its_absolute_form(stored):
    site = Site("https://lib.example/cat", "/works/abcdef")
    assert site.relative(site.absolute(stored)) == stored


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (' http://e.org/a "b" ', "http://e.org/a%20%22b%22"),
        ("http://e.org/100%?q=[1]#a#b", "http://e.org/100%25?q=%5B1%5D#a%23b"),
        ("no scheme", None),
    ],
)
def test_an_iri_is_repaired_only_where_the_meaning_is_clear(written, meant):
    assert repaired(written) == meant


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("Łódź", "lodz"),
        ("T\ufe20S\ufe21vetaeva", "tsvetaeva"),
        ("Tolʹstoĭ, L.", "tolstoi l"),
        ("加藤 1919", "加 藤 1919"),
    ],
)
def test_words_are_folded(text, folded):
    assert words(text) == folded.split()


@pytest.mark.parametrize(
    ("text", "language", "expected"),
    [
        ("1816 كليلة", "", "rtl"),
        ("Kalīlah", "ar-latn", "ltr"),
        ("DNA והחיים", "he", "rtl"),
        ("On שלום", "en", "ltr"),
    ],
)
def test_direction(text, language, expected):
    assert direction(text, language) == expected


@pytest.mark.parametrize(
    ("scheme", "good", "bad"),
    [
        (BF.Isbn, "0-306-40615-2", "0-306-40615-3"),
        (BF.Issn, "0028-0836", "0028-0837"),
        (BF.Ismn, "979-0-2600-0043-8", "979-0-2600-0043-9"),
        (BF.Upc, "036000291452", "036000291453"),
        (BF.Isni, "0000 0001 2281 955X", "0000 0001 2281 9550"),
    ],
)
def test_check_digits(scheme, good, bad):
    assert identifiers.fault(describe(scheme), good) is None
    assert "check digit" in identifiers.fault(describe(scheme), bad)
    assert identifiers.fault(describe(scheme).add(BF.status, Node(BIB.invalid)), bad) is None
