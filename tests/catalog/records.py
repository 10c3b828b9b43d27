"""Making records from Turtle, and reading them back as graphs."""

import pyoxigraph as ox
import rdflib

from accounts.models import Team
from catalog.exchange.importer import ImportRun, store_units
from catalog.exchange.readers import InputFile, read_units
from catalog.models import Record
from vocab.builtin import builtin
from vocab.namespaces import PREFIXES

EX = "http://example.org/"
PROLOGUE = "".join(f"@prefix {prefix}: <{base}> .\n" for prefix, base in (PREFIXES | {"": EX}).items())
RDFLIB_FORMATS = {"ttl": "turtle", "jsonld": "json-ld", "rdf": "xml", "nt": "nt"}


def title(text, language="en"):
    """Turtle for a preferred title of one part."""
    value = f'rdf:value "{text}"@{language}'
    part = f'[ a bib:MainTitleElement ; {value} ; vivo:rank "1"^^xsd:int ]'
    return f"bib:hasPreferredTitle [ a bf:Title ; {value} ; dcterms:hasPart {part} ]"


BOOK = f"""
:work a bf:Work, bf:Text ; {title("Walden")} ; dcterms:language languages:eng ;
    bib:hasActivity [ a bib:AuthorActivity ; bib:hasAgent :thoreau ] ;
    bib:isTargetOf [ oa:motivatedBy bib:summarizing ;
        oa:hasBody [ a oa:TextualBody ; rdf:value "Two years by a pond."@en ] ] .
:instance a bf:Instance, bf:Print, bib:Volume ; bf:instanceOf :work ; {title("Walden")} ;
    bf:identifiedBy [ a bf:Isbn ; rdf:value "0-306-40615-2" ] .
:item a bf:Item ; bf:itemOf :instance ; bf:identifiedBy [ a bf:ShelfMark ; rdf:value "PS3048 .A1" ] .
:thoreau a foaf:Person ; foaf:name "Thoreau, Henry David" .
"""


def units_in(*turtles):
    """Each as a file of its own."""
    files = [InputFile(f"{number}.ttl", (PROLOGUE + each).encode()) for number, each in enumerate(turtles, 1)]
    return list(read_units(files, builtin()))


def found_in(turtle):
    return [found for group in units_in(turtle) for found in group.records]


def load(turtle, team=None):
    """Import, and return the records by the names that the Turtle gave them."""
    store_units(units_in(turtle), ImportRun(team or Team.objects.default(), "A test"))
    return {record.source_iri.removeprefix(EX): record for record in Record.objects.all()}


def reloaded(record):
    return Record.objects.get(pk=record.pk)


def canonical_triples(data, suffix):
    """Read strictly, with blank nodes named by their surroundings, so that equal graphs compare equal."""
    dataset = ox.Dataset(ox.parse(data, ox.RdfFormat.from_extension(suffix)))
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


def graph(data, suffix="ttl"):
    """As a second, independent parser reads it."""
    return rdflib.Graph().parse(data=data, format=RDFLIB_FORMATS[suffix])


def ask(data, pattern):
    return graph(data).query(f"ASK {{ {pattern} }}", initNs=PREFIXES | {"": EX}).askAnswer
