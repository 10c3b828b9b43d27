import pytest
from rdflib import Graph

from vocab.loading.exceptions import VocabularyError
from vocab.loading.extraction import extract_contents

from .files import CD, PROLOGUE, SOUND, sound


def graph(turtle):
    return Graph().parse(data=PROLOGUE + turtle)


def test_terms_come_from_any_graph_and_blank_nodes_are_ignored():
    restriction = "snd:CD rdfs:subClassOf [ a owl:Class ] ."
    [term] = extract_contents(graph(sound(CD, restriction))).terms
    assert (term.iri, term.label, term.parents) == (SOUND.CD, "CD", (SOUND.Medium,))


def test_a_graph_without_terms_is_refused():
    with pytest.raises(VocabularyError, match="defines no class"):
        extract_contents(graph(sound()))


def test_the_digest_is_the_one_that_earlier_releases_stored():
    digest = "5fb0c7a3394adfaa493291754ed08c6ab41793735677708477477068ce4a5424"
    assert extract_contents(graph(sound(CD))).digest == digest
