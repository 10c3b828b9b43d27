"""A record to start from, and what was made of it."""

from catalog.models import Record
from tests.catalog.records import BOOK

FULLER = f"""{BOOK}
:work dcterms:subject [ rdfs:label "Solitude" ] ;
    bib:hasActivity [ a bib:EditorActivity ; bib:hasAgent [ a foaf:Organization ; foaf:name "Pond Trust" ] ] .
:instance bf:editionStatement "First edition" ; bf:responsibilityStatement "by H. D. Thoreau" ;
    bf:adminMetadata [ bf:identifiedBy [ a bf:Local ; rdf:value "b17" ] ] ;
    bib:hasActivity [ a bib:PublisherActivity ; dcterms:date "1854" ;
        bib:hasAgent [ foaf:name "Tide Press" ] ] .
:item bf:sublocation [ rdfs:label "Stacks" ] .
"""


def newest(kind):
    return Record.objects.filter(kind=kind).last()


def texts(record):
    return {text for _, text in record.contents.texts}
