"""Reading the Library of Congress's MARC code lists from their own XML format."""

from lxml import etree
from rdflib import Graph

from vocab.namespaces import DCTERMS, MADS, RDF, SKOS

from .graph_builder import GraphBuilder

XML_NAMESPACE = "info:lc/xmlns/codelist-v1"


def read_code_list(root: etree._Element) -> Graph:
    """Return the list as a concept scheme, with a MADS authority for each code."""
    builder = GraphBuilder()
    scheme = root.findtext("{*}uri", "").strip().replace("info:lc/", "http://id.loc.gov/")
    builder.add_link(scheme, RDF.type, SKOS.ConceptScheme)
    builder.add_text(scheme, DCTERMS.title, root.findtext("{*}title", ""))
    # An obsolete code can be cited under several entries, and can have been reassigned.
    codes = [(code, entry) for entry in root.iter() for code in entry.iterfind("{*}code")]
    for code, entry in sorted(codes, key=lambda pair: _is_obsolete(pair[0])):
        name = (code.text or "").strip()
        if name and not builder.has_subject(iri := f"{scheme}/{name}"):
            builder.add_link(
                iri, RDF.type, MADS.DeprecatedAuthority if _is_obsolete(code) else MADS.Authority
            )
            builder.add_text(iri, MADS.code, name)
            builder.add_text(iri, MADS.authoritativeLabel, entry.findtext("{*}name", ""), "en")
    return builder.graph


def _is_obsolete(code: etree._Element) -> bool:
    return code.get("status") == "obsolete"
