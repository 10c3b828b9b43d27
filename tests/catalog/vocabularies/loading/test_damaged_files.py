import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib import Graph

from catalog.description.files.decoder import UnreadableError
from catalog.vocabularies.loading.formats import parse_document
from catalog.vocabularies.loading.sources import Document
from tests.mutations import mutations
from tests.vocab.loading.files import SOUND

FILES = {
    "table": f'*uri,*label_en,type,broader[0]\n{SOUND.CD},"Disque, compact",concept,{SOUND.Medium}\n',
    "entities": f'<!DOCTYPE a [<!ENTITY s "{SOUND}">]><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    '<r:Property r:about="&s;p"><r:value xml:lang="en">a</r:value></r:Property></r:RDF>',
}


@pytest.mark.parametrize("kind", FILES)
@settings(max_examples=25)
@given(data=st.data())
def test_a_damaged_vocabulary_gives_statements_or_a_cause(kind, data):
    damaged = data.draw(mutations(FILES[kind].encode(), b"\xe9", b"\x81"))
    try:
        outcome = isinstance(parse_document(Document.of_file("terms", damaged)).graph, Graph)
    except UnreadableError as error:
        outcome = bool(str(error))
    assert outcome
