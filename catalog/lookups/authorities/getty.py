"""The connector for the Getty Art & Architecture Thesaurus."""

import re

import pyoxigraph as ox
from django.conf import settings

from catalog.crosswalks.marc.terms import LOC_VOCABULARY
from catalog.description.text import collapse_whitespace
from catalog.lookups.client import Call, Rate, Service

from .base import Authority, AuthorityHit, AuthorityQuery, EntityType

_AAT = "http://vocab.getty.edu/aat/"
# The service defines these prefixes itself.
_SPARQL = """SELECT ?s ?name ?parents {{
?s a skos:Concept; luc:term "{terms}"; skos:inScheme <{scheme}>; gvp:prefLabelGVP/skosxl:literalForm ?name.
OPTIONAL {{ ?s gvp:parentStringAbbrev ?parents }}
}} ORDER BY STRLEN(?name) LIMIT 25"""


class Getty(Authority):
    name = "Getty AAT"
    scheme = LOC_VOCABULARY["genreFormSchemes/aat"]
    entities = frozenset({EntityType.TOPIC, EntityType.GENRE})

    @property
    def service(self) -> Service:
        return self._service(settings.GETTY_URL, Rate(60, 60))

    def call(self, query: AuthorityQuery) -> Call:
        # Only words get through, and in lower case none of them is an operator.
        terms = " AND ".join(re.findall(r"\w+", query.text.lower())) + "*"
        sparql = _SPARQL.format(terms=terms, scheme=_AAT)
        return Call(self.service, {"query": sparql}, accept="application/sparql-results+json")

    def read(self, body: bytes, query: AuthorityQuery) -> list[AuthorityHit]:
        # Oxigraph reads triple terms by recursion, and dies when its stack is full. Each has an object.
        if body.count(b"object") > 1000:
            raise ValueError("Nested too deeply.")
        syntax = ox.QueryResultsFormat.XML if body.lstrip().startswith(b"<") else ox.QueryResultsFormat.JSON
        try:
            results = ox.parse_query_results(body, syntax)
            if not isinstance(results, ox.QuerySolutions):
                raise ValueError("Not a table of results.")
            rows = [[_text(each[name]) for name in ("s", "name", "parents")] for each in results]
        except SyntaxError as error:
            raise ValueError(error) from None
        return [
            AuthorityHit(iri, label, notes=(f"Under {parents}",) if parents else ())
            for iri, label, parents in rows
            if iri.startswith(_AAT)
        ]


def _text(term: object) -> str:
    return collapse_whitespace(term.value) if isinstance(term, ox.NamedNode | ox.Literal) else ""
