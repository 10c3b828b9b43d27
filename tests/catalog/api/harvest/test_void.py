"""The VoID description of the catalog."""

import pytest

from tests.catalog.records import RDFLIB_FORMATS, graph
from vocab.namespaces import BF

from .harvester import delete


@pytest.mark.parametrize("suffix", RDFLIB_FORMATS)
def test_void_counts_live_records_and_names_the_ways_in(client, settings, cataloguer, book, suffix):
    delete(book["item"], cataloguer)
    query = f"""
        PREFIX void: <http://rdfs.org/ns/void#>
        ASK {{
            ?catalog a void:Dataset ; void:entities 3 ; void:sparqlEndpoint <{settings.BASE_URL}/sparql> ;
                void:vocabulary <http://bibliotek-o.org/ontology/> ;
                rdfs:seeAlso <{settings.BASE_URL}/changes> ;
                void:classPartition [ void:class <{BF.Item}> ; void:entities 0 ]
        }}"""
    assert graph(client.get(f"/.well-known/void.{suffix}").content, suffix).query(query).askAnswer


def test_void_is_a_page_for_a_browser(client, book):
    assert "1 Instance<" in client.get("/.well-known/void", headers={"Accept": "text/html"}).text
