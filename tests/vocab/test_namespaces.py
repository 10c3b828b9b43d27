import copy

import pytest

from vocab.namespaces import BF, BFLC, LANGUAGES, PREFIXES, compact, expand, split


def test_a_namespace_makes_iris_by_attribute_and_by_key():
    assert BF.title == "http://id.loc.gov/ontologies/bibframe/title"
    assert LANGUAGES["eng"] == "http://id.loc.gov/vocabulary/languages/eng"


def test_a_namespace_contains_only_its_own_iris():
    assert BF.title in BF
    assert BFLC.marcKey not in BF


def test_a_namespace_does_not_take_pythons_own_protocols_for_terms():
    assert copy.deepcopy(BF).Work == BF.Work


@pytest.mark.parametrize("prefix", PREFIXES)
def test_a_prefixed_name_survives_expanding_and_compacting(prefix):
    iri = expand(f"{prefix}:some-name")
    assert iri == PREFIXES[prefix] + "some-name"
    assert split(iri) == (prefix, "some-name")
    assert compact(iri) == f"{prefix}:some-name"


@pytest.mark.parametrize("name", ["", "bf", "mo:CD", "urn:isbn:9780140449136", "http://example.org/a"])
def test_a_name_without_a_known_prefix_is_not_expanded(name):
    assert expand(name) == name


@pytest.mark.parametrize("iri", ["http://example.org/Work", str(BF), BF["a/b"], BF["two words"], BF["end."]])
def test_an_iri_that_makes_no_prefixed_name_stays_whole(iri):
    assert split(iri) is None
    assert compact(iri) == iri
