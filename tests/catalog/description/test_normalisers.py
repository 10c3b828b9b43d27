from hypothesis import given

from catalog.description import SUBJECT, Description, Kind, Literal, Node, describe
from catalog.description.document import to_document
from catalog.description.normalisers import QUALIFYING_PROPERTIES, normalise_copy
from catalog.description.text import clean_text
from tests.catalog.strategies import descriptions
from vocab.namespaces import BF, BIB, OA, RDF


@given(descriptions())
def test_normalising_twice_changes_nothing_more(description):
    once = normalise_copy(description, Kind.WORK)
    assert to_document(normalise_copy(once, Kind.WORK)) == to_document(once)


@given(descriptions())
def test_normalising_keeps_every_text_and_link(description):
    def said(each):
        pairs = [pair for node in each.walk() for pair in node.pairs()]
        texts = {
            (p, clean_text(v.text)) for p, v in pairs if isinstance(v, Literal) and clean_text(v.text).strip()
        }
        return texts | {(p, v.id) for p, v in pairs if isinstance(v, Node) and not v.is_part}

    # A part whose only text was blank goes, with what qualified it.
    lost = said(description) - said(normalise_copy(description, Kind.WORK))
    assert {predicate for predicate, _ in lost} <= QUALIFYING_PROPERTIES


def test_text_is_stored_composed_and_without_control_characters():
    root = Node(SUBJECT).add(BF.awards, Literal("Kato\u0304\x00\r\nx", "JA-Latn"))
    assert normalise_copy(Description(root), Kind.WORK).root.literals(BF.awards) == [
        Literal("Katō\nx", "ja-latn")
    ]


def test_a_part_emptied_of_its_text_goes_but_a_part_that_is_only_a_class_stays():
    note = describe(OA.Annotation).add(OA.hasBody, describe(OA.TextualBody).add(RDF.value, Literal(" ")))
    root = (
        Node(SUBJECT).add(BIB.isTargetOf, note).add(BF.contentAccessibility, describe(BIB.Captions), Node())
    )
    root = normalise_copy(Description(root), Kind.INSTANCE).root
    assert not root.values(BIB.isTargetOf)
    assert [each.types for each in root.nodes(BF.contentAccessibility)] == [[BIB.Captions]]


def test_other_spellings_of_a_term_become_one():
    root = describe(
        "http://bibliotek-o.org/1.1/ontology/Volume",
        BIB.Volume,
        "https://id.loc.gov/ontologies/bibframe/Instance",
        id=SUBJECT,
    )
    assert normalise_copy(Description(root), Kind.INSTANCE).root.types == [BIB.Volume, BF.Instance]


def test_a_part_whose_only_qualifier_is_blank_text_is_pruned_at_once():
    description = Description(Node(SUBJECT).add(BF.note, Node().add(BF.status, Literal(" "))))
    assert normalise_copy(description, Kind.WORK).root.values(BF.note) == []
