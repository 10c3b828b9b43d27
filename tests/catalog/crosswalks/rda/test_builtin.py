"""Pressmark's own table of rules."""

import re
from collections import Counter, defaultdict

import pyoxigraph as ox
import pytest

from catalog.crosswalks.rda.builtin import UW_EXTENSION, builtin_mapping, builtin_rows
from catalog.crosswalks.rda.elements import RdaEntity, find_element, find_super_properties, load_elements
from vocab.builtin import builtin
from vocab.namespaces import RDAE, RDAI, RDAM, RDAW, RELATORS, SKOS, expand


def rule_of(iri):
    entry = builtin_mapping().entry(iri)
    return entry.rule.text if entry else ""


def relators_of(iri):
    return set(re.findall(rf"<({RELATORS}\w+)>", rule_of(iri)))


def test_no_row_has_a_fault():
    assert list(map(str, builtin_mapping().faults)) == []


def test_each_row_is_of_a_real_element_that_has_no_other():
    counts = Counter(row.element for row in builtin_rows())
    assert [
        iri for iri, count in counts.items() if count > 1 or not (find_element(iri) or iri in UW_EXTENSION)
    ] == []


def test_every_term_and_relator_is_a_current_one():
    rules = [builtin_mapping().entry(row.element).rule for row in builtin_rows()]
    named = {iri for rule in rules for iri, _ in rule.terms}
    named |= {iri for row in builtin_rows() for iri in relators_of(row.element)}
    assert sorted(iri for iri in named if iri not in builtin() or builtin().get(iri).deprecated) == []


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("rdae:P20464", "relators/trl"),  # translator corporate body
        ("rdaw:P10394", "relators/dfd"),  # criminal defendant corporate body
        ("rdaw:P10261", "subject*"),  # subject person
        ("rdaw:P10025", "hasDerivative*"),  # adapted as motion picture work
        ("rdaw:P10146", "succeededBy*"),  # absorbed in part by work
        ("rdam:P30047", "reproductionOf*"),  # facsimile of manifestation of
    ],
)
def test_the_long_tail_is_reached_by_inheritance(name, words):
    assert builtin_mapping().entry(expand(name)).row.element != expand(name)
    assert words in rule_of(expand(name))


def test_every_relationship_to_an_agent_or_a_resource_has_a_rule():
    heads = {RDAW.P10307, RDAE.P20297, RDAM.P30264, RDAI.P40068}
    related = re.compile("Has related (agent|work|expression|manifestation|item) of")
    families = {
        each.iri for each in load_elements().values() if heads & {*each.parents} and related.match(each.label)
    }
    assert len(families) == 20
    assert [
        iri for iri in load_elements() if families & {iri, *find_super_properties(iri)} and not rule_of(iri)
    ] == []


def test_roles_have_the_relators_that_the_registry_gives_them(reference_data):
    matches = defaultdict(set)
    for quad in ox.parse(path=reference_data / "vocabularies/rda/maps/mapUnc2MRC.ttl"):
        if quad.predicate.value == SKOS.closeMatch:
            matches[quad.subject.value].add(quad.object.value)
    roles = [
        each
        for each in load_elements().values()
        if each.entity is not RdaEntity.AGENT and each.unconstrained in matches and relators_of(each.iri)
    ]
    assert len(roles) > 400
    # The Registry matches these broad ones to “editor” and “markup editor”, which would mislead.
    broad = re.compile("Has related |Has contributor .* to amalgamation")
    differing = {each.label for each in roles if not relators_of(each.iri) <= matches[each.unconstrained]}
    assert [label for label in differing if not broad.match(label)] == []
