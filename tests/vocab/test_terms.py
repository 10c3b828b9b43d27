import pytest

from vocab.namespaces import Namespace
from vocab.terms import Kind, Term, Vocabulary

EX = Namespace("http://example.org/terms/")
ELSEWHERE = Namespace("http://example.net/terms#")

TERMS = Vocabulary(
    [
        Term(EX.Carrier, Kind.CLASS, "Carrier", parents=(ELSEWHERE.Thing,)),
        Term(EX.Tape, Kind.CLASS, "tape", parents=(EX.Carrier,)),
        Term(EX.Video, Kind.CLASS, "Video", parents=(EX.Carrier,)),
        Term(EX.Betamax, Kind.CLASS, "Betamax", parents=(EX.Tape, EX.Video), deprecated=True),
        Term(EX.Hen, Kind.CLASS, "Hen", parents=(EX.Egg,)),
        Term(EX.Egg, Kind.CLASS, "Egg", parents=(EX.Hen,)),
        Term(EX.master, Kind.INDIVIDUAL, "Master", types=(EX.Tape, EX.Video)),
        Term(ELSEWHERE.blank, Kind.INDIVIDUAL, "Blank", types=(EX.Carrier,)),
        Term(EX.copyOf, Kind.PROPERTY, "Copy of", inverse=EX.copiedAs),
        Term(EX.copiedAs, Kind.PROPERTY, "Copied as"),
        Term(EX.boxedWith, Kind.PROPERTY, "Boxed with", inverse=EX.boxedWith),
        Term(EX.alongside, Kind.PROPERTY, "Alongside", inverse=EX.boxedWith, deprecated=True),
    ]
)


def labels(terms):
    return [term.label for term in terms]


def test_a_term_is_found_by_its_iri():
    assert TERMS.get(EX.Video).label == TERMS.label(EX.Video) == "Video"
    assert EX.Video in TERMS


def test_an_unknown_iri_has_no_term_and_no_relatives():
    assert TERMS.get(EX.Wax) is None
    assert TERMS.ancestors(EX.Wax) == set()
    assert TERMS.descendants(EX.Wax) == TERMS.individuals(EX.Wax) == []
    assert TERMS.inverse(EX.Wax) is None


@pytest.mark.parametrize(
    ("iri", "label"),
    [
        (EX.WaxCylinder, "Wax cylinder"),
        (ELSEWHERE.has_ISBNPrefix, "Has ISBN prefix"),
        (EX["caf%C3%A9/"], "Café"),
        (EX.P10001, "P10001"),
        ("urn:example:shelfList", "Shelf list"),
        ("#", "#"),
    ],
)
def test_an_unknown_term_is_labelled_from_its_name(iri, label):
    assert TERMS.label(iri) == label


def test_ancestors_follow_every_parent_even_out_of_the_vocabulary():
    assert TERMS.ancestors(EX.Betamax) == {EX.Tape, EX.Video, EX.Carrier, ELSEWHERE.Thing}


def test_a_term_in_a_cycle_is_not_its_own_ancestor_or_descendant():
    assert TERMS.ancestors(EX.Hen) == {EX.Egg}
    assert labels(TERMS.descendants(EX.Hen)) == ["Egg"]


def test_a_term_is_itself_and_its_ancestors_and_nothing_else():
    assert TERMS.is_a(EX.Wax, EX.Wax)
    assert TERMS.is_a(EX.Betamax, EX.Carrier)
    assert not TERMS.is_a(EX.Carrier, EX.Betamax)
    assert not TERMS.is_a(EX.Tape, EX.Video)


def test_descendants_come_once_each_in_label_order_whatever_the_case():
    assert labels(TERMS.descendants(EX.Carrier)) == ["Betamax", "tape", "Video"]


def test_the_individuals_of_a_class_include_those_of_its_subclasses():
    assert labels(TERMS.individuals(EX.Carrier)) == ["Blank", "Master"]
    assert labels(TERMS.individuals(EX.Tape)) == ["Master"]


def test_terms_are_listed_by_namespace():
    assert labels(TERMS.in_namespace(ELSEWHERE)) == labels(TERMS.in_namespace(str(ELSEWHERE))) == ["Blank"]


def test_an_inverse_declared_on_one_side_is_seen_from_both():
    assert TERMS.inverse(EX.copyOf) == EX.copiedAs
    assert TERMS.inverse(EX.copiedAs) == EX.copyOf


def test_a_symmetric_property_is_its_own_inverse_whoever_else_claims_it():
    assert TERMS.inverse(EX.boxedWith) == EX.boxedWith
