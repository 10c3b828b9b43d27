"""Small RDA graphs and mappings."""

from catalog.crosswalks.rda import MappingRow, RdaMapping, from_rda
from catalog.description.rdf.reader import read_rdf
from tests.catalog.records import PROLOGUE
from vocab import rda_prefixes
from vocab.builtin import builtin
from vocab.namespaces import expand

RDA_PROLOGUE = PROLOGUE + "".join(
    f"@prefix rda{letter}: <http://rdaregistry.info/Elements/{letter}/> .\n" for letter in "weimacnpt"
)
WORK, EXPRESSION, MANIFESTATION, ITEM = (f"a rdac:C1000{number}" for number in (1, 6, 7, 3))


def iri(name):
    return rda_prefixes.expand(name) or expand(name)


def build_mapping(rules):
    return RdaMapping.of(MappingRow(iri(name), text) for name, text in rules.items())


def convert_rda(turtle, rules):
    return from_rda(read_rdf((RDA_PROLOGUE + turtle).encode()).subjects, build_mapping(rules), builtin())
