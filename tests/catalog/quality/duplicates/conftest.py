import pytest

from tests.catalog.records import BOOK, load, title

TWIN = f"""
:work2 a bf:Work, bf:Text ; {title("Life in the woods")} ; dcterms:language languages:eng ;
    bib:hasActivity [ a bib:AuthorActivity ; bib:hasAgent :thoreau2 ] ; dcterms:subject :nature ;
    bf:relatedTo :work .
:instance2 a bf:Instance, bf:Print, bib:Volume ; bf:instanceOf :work2 ; {title("Walden")} ;
    bf:identifiedBy [ a bf:Isbn ; rdf:value "0306406152" ; bf:qualifier "pbk." ] .
:item2 a bf:Item ; bf:itemOf :instance2 ; bf:identifiedBy [ a bf:ShelfMark ; rdf:value "818.3" ] .
:thoreau2 a foaf:Person ; foaf:name "Thoreau, H. D." ;
    owl:sameAs <http://id.loc.gov/rwo/agents/n80002587> .
"""


@pytest.fixture
def twins(team):
    """One book, catalogued twice."""
    load(BOOK, team)
    return load(TWIN, team)
