"""The Library of Congress's MARC code lists in their own XML."""

from lxml import etree

from vocab.loading.statements import Statements
from vocab.namespaces import DCTERMS, MADS, RDF, SKOS

XML_NAMESPACE = "info:lc/xmlns/codelist-v1"


def read(root: etree._Element) -> Statements:
    statements = Statements()
    scheme = root.findtext("{*}uri", "").strip().replace("info:lc/", "http://id.loc.gov/")
    statements.link(scheme, RDF.type, SKOS.ConceptScheme)
    statements.say(scheme, DCTERMS.title, root.findtext("{*}title", ""))
    # An obsolete code can be cited under several entries, and can have been given out again.
    holders = [(code, holder) for holder in root.iter() for code in holder.iterfind("{*}code")]
    for code, holder in sorted(holders, key=lambda pair: _is_obsolete(pair[0])):
        name = (code.text or "").strip()
        if name and (iri := f"{scheme}/{name}") not in statements.subjects:
            statements.link(iri, RDF.type, MADS.DeprecatedAuthority if _is_obsolete(code) else MADS.Authority)
            statements.say(iri, MADS.code, name)
            statements.say(iri, MADS.authoritativeLabel, holder.findtext("{*}name", ""), "en")
    return statements


def _is_obsolete(code: etree._Element) -> bool:
    return code.get("status") == "obsolete"
