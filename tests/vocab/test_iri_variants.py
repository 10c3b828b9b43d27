import pytest

from vocab.iri_variants import canonical
from vocab.namespaces import BF, BIB, BIBDT, RDA_CARRIERS, RDA_CONTENT, RDAU


@pytest.mark.parametrize(
    ("written", "stored"),
    [
        ("http://bibliotek-o.org/1.1/ontology/AudioDisc", BIB.AudioDisc),
        ("https://bibliotek-o.org/1.0/ontology/AudioDisc", BIB.AudioDisc),
        ("https://bibliotek-o.org/datatypes/legacySourceData", BIBDT.legacySourceData),
        ("https://id.loc.gov/ontologies/bibframe/Work", BF.Work),
        ("http://rdvocab.info/termList/RDAContentType/1020", RDA_CONTENT["1020"]),
        ("https://www.rdaregistry.info/termList/RDACarrierType/1049", RDA_CARRIERS["1049"]),
        ("http://rdaregistry.info/Elements/u/object/P60305", RDAU.P60305),
        ("https://www.rdaregistry.info/Elements/u/datatype/P60305", RDAU.P60305),
    ],
)
def test_other_spellings_of_a_term_become_the_stored_one(written, stored):
    assert canonical(written) == stored


@pytest.mark.parametrize(
    "iri",
    [
        "https://example.org/1.1/ontology/AudioDisc",
        "https://id.loc.gov.example.org/ontologies/bibframe/Work",
        "https://example.org/?see=https://id.loc.gov/",
        "https://bibliotek-o.org/overview",
    ],
)
def test_an_iri_that_only_looks_like_a_term_is_left_alone(iri):
    assert canonical(iri) == iri


def test_every_built_in_term_has_the_stored_spelling(vocabulary):
    assert [term.iri for term in vocabulary if canonical(term.iri) != term.iri] == []
