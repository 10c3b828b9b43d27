"""The queries that the page offers. To add one, add a row here and its expected answer to the tests."""

import re
from dataclasses import dataclass
from textwrap import dedent

from vocab.namespaces import PREFIXES


@dataclass(frozen=True, slots=True)
class ExampleQuery:
    """An example query, with the point that it illustrates."""

    title: str
    point: str
    body: str

    @property
    def query(self) -> str:
        """The body, preceded by the PREFIX lines that it needs."""
        used = sorted(PREFIXES.keys() & set(re.findall(r"(\w+):\w", self.body)))
        return "".join(f"PREFIX {prefix}: <{PREFIXES[prefix]}>\n" for prefix in used) + dedent(self.body)


EXAMPLES = (
    ExampleQuery(
        "Any Activity",
        "Authors, publishers, binders and former owners are all reached by one path.",
        """
        SELECT ?name ?role ?title ?resource WHERE {
          ?resource bib:hasActivity ?activity .
          ?activity a ?role ; bib:hasAgent/foaf:name ?name .
          FILTER (?role != bib:Activity)
          OPTIONAL { ?resource bib:hasPreferredTitle/rdf:value ?title }
        }
        LIMIT 200""",
    ),
    ExampleQuery(
        "Any Annotation",
        "Summaries, reviews and custodial histories differ only in their motivation.",
        """
        SELECT ?motivation ?text ?resource WHERE {
          ?annotation oa:hasTarget ?resource ;
            oa:motivatedBy ?motivation ;
            oa:hasBody/rdf:value ?text .
        }
        LIMIT 200""",
    ),
    ExampleQuery(
        "All Discs",
        "One class finds audio discs, videodiscs and every other kind below it.",
        """
        SELECT ?title ?carrier ?instance WHERE {
          ?carrier rdfs:subClassOf* bib:Disc .
          ?instance a ?carrier .
          OPTIONAL { ?instance bib:hasPreferredTitle/rdf:value ?title }
        }
        LIMIT 200""",
    ),
    ExampleQuery(
        "From Work to shelf",
        "The links between Work, Instance and Item run both ways.",
        """
        SELECT ?title ?shelfMark ?item WHERE {
          ?work bf:hasInstance/bf:hasItem ?item ;
            bib:hasPreferredTitle/rdf:value ?title .
          ?item bf:identifiedBy ?identifier .
          ?identifier a/rdfs:subClassOf* bf:ShelfMark ; rdf:value ?shelfMark .
        }
        LIMIT 200""",
    ),
    ExampleQuery(
        "Works by language",
        "Terms come with their labels.",
        """
        SELECT ?language (SAMPLE(?label) AS ?name) (COUNT(DISTINCT ?work) AS ?works) WHERE {
          ?work a bf:Work ; dcterms:language ?language .
          OPTIONAL { ?language rdfs:label ?label }
        }
        GROUP BY ?language
        ORDER BY DESC(?works)""",
    ),
)
