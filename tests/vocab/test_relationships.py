import pytest

from tests.vocab.official_files import table
from vocab.namespaces import BF, DCTERMS, RDAU, expand
from vocab.relationships import relationships
from vocab.terms import Kind, Term, Vocabulary


@pytest.fixture(scope="module")
def offered(vocabulary):
    return {term.iri for term in relationships(vocabulary)}


def test_relationships_come_from_rda_bibframe_and_dcmi(offered):
    assert {RDAU.P60305, RDAU.P60244, BF.otherEdition, BF.hasSeries, DCTERMS.isPartOf} <= offered


@pytest.mark.parametrize(
    "iri",
    [RDAU.P60434, RDAU.P60539, RDAU.P60710, BF.instanceOf, BF.translationOf, BF.otherEditionOf],
    ids=["agent role", "attribute", "deprecated head", "structural", "replaced", "deprecated"],
)
def test_other_properties_are_not_offered(vocabulary, offered, iri):
    assert iri in vocabulary
    assert iri not in offered


def test_a_property_added_below_a_relationship_is_offered_in_label_order():
    sampled = Term("http://example.org/sampledIn", Kind.PROPERTY, "Is sampled in", parents=(BF.relatedTo,))
    covered = Term("http://example.org/zCoveredAs", Kind.PROPERTY, "Is covered as", parents=(sampled.iri,))
    assert relationships(Vocabulary([sampled, covered])) == [covered, sampled]


def test_no_two_relationships_read_alike(vocabulary, offered):
    assert len({vocabulary.label(iri) for iri in offered}) == len(offered)


def test_a_relationship_can_be_read_from_the_other_side(vocabulary, offered):
    one_way = {iri for iri in offered if vocabulary.inverse(vocabulary.inverse(iri)) != iri}
    assert one_way == {BF.dataSource}


def test_nothing_that_bibliotek_o_replaces_is_offered_and_the_rest_is(vocabulary, offered, official):
    replaced = {
        expand(row["BIBFRAME Term"]) for row in table(official / "bibliotek-o/bib-to-bf_deviation.csv")
    }
    current = {term.iri for term in vocabulary.descendants(BF.relatedTo) if not term.deprecated}
    structural = {BF.hasInstance, BF.instanceOf, BF.hasItem, BF.itemOf}
    assert {iri for iri in offered if iri in BF} == current - replaced - structural | {BF.relatedTo}


def test_rda_relationships_are_those_that_rda_defines_between_resources(offered, official):
    rows = [row for row in table(official / "rda/elements/rdau.csv") if row["*status"] == "Published"]
    definitions = {expand(row["*uri"]): row["description[0]_en"] for row in rows}
    between_resources = {
        iri
        for iri, definition in definitions.items()
        if definition.startswith("Relates a resource to a resource that")
    }
    assert between_resources <= offered
    of_agents = ("Relates an agent", "Relates a resource to an agent")
    assert {
        iri for iri, definition in definitions.items() if definition.startswith(of_agents)
    } & offered == set()
