"""The built-in namespaces and their prefixes."""

import re
from functools import lru_cache


class Namespace:
    """A base IRI that builds IRIs as plain strings: ``BF.title``, or ``LANGUAGES["eng"]``."""

    def __init__(self, base: str) -> None:
        self._base = base

    def __getattr__(self, name: str) -> str:
        if name.startswith("_"):
            raise AttributeError(name)
        # Cached as an attribute, so that only the first use of a term pays for this call.
        iri = self.__dict__[name] = self._base + name
        return iri

    def __getitem__(self, name: str) -> str:
        return self._base + name

    def __contains__(self, iri: str) -> bool:
        return iri.startswith(self._base)

    def __str__(self) -> str:
        return self._base


PREFIXES: dict[str, str] = {}


def _namespace(prefix: str, base: str) -> Namespace:
    PREFIXES[prefix] = base
    return Namespace(base)


BF = _namespace("bf", "http://id.loc.gov/ontologies/bibframe/")
BFLC = _namespace("bflc", "http://id.loc.gov/ontologies/bflc/")
BIB = _namespace("bib", "http://bibliotek-o.org/ontology/")
BIBDT = _namespace("bibdt", "http://bibliotek-o.org/datatypes/")
CRM = _namespace("cidoc-crm", "http://www.cidoc-crm.org/cidoc-crm/")
DC = _namespace("dc", "http://purl.org/dc/elements/1.1/")
DCTERMS = _namespace("dcterms", "http://purl.org/dc/terms/")
FOAF = _namespace("foaf", "http://xmlns.com/foaf/0.1/")
LINGVO = _namespace("lingvo", "http://www.lingvoj.org/ontology#")
MADS = _namespace("madsrdf", "http://www.loc.gov/mads/rdf/v1#")
MARC = _namespace("marc", "urn:pressmark:marc:")
OA = _namespace("oa", "http://www.w3.org/ns/oa#")
OWL = _namespace("owl", "http://www.w3.org/2002/07/owl#")
PROV = _namespace("prov", "http://www.w3.org/ns/prov#")
RDAU = _namespace("rdau", "http://rdaregistry.info/Elements/u/")
RDF = _namespace("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#")
RDFS = _namespace("rdfs", "http://www.w3.org/2000/01/rdf-schema#")
SCHEMA = _namespace("schema", "http://schema.org/")
SKOS = _namespace("skos", "http://www.w3.org/2004/02/skos/core#")
VIVO = _namespace("vivo", "http://vivoweb.org/ontology/core#")
XSD = _namespace("xsd", "http://www.w3.org/2001/XMLSchema#")

# RDA's classes, then its elements for each entity.
RDAC = _namespace("rdac", "http://rdaregistry.info/Elements/c/")
RDAW = _namespace("rdaw", "http://rdaregistry.info/Elements/w/")
RDAE = _namespace("rdae", "http://rdaregistry.info/Elements/e/")
RDAM = _namespace("rdam", "http://rdaregistry.info/Elements/m/")
RDAI = _namespace("rdai", "http://rdaregistry.info/Elements/i/")
RDAA = _namespace("rdaa", "http://rdaregistry.info/Elements/a/")

RDA_CARRIERS = _namespace("rdact", "http://rdaregistry.info/termList/RDACarrierType/")
RDA_CONTENT = _namespace("rdaco", "http://rdaregistry.info/termList/RDAContentType/")
RDA_MEDIA = _namespace("rdamt", "http://rdaregistry.info/termList/RDAMediaType/")

# The RDA/ONIX Framework: its attributes, then the lists of their values.
ROF = _namespace("rof", "http://rdaregistry.info/Elements/rof/")
for _list in ("ch", "chrda", "sm", "id", "im", "fgrda", "sf", "sfrda", "hf", "it", "itrda"):
    _namespace(f"rof{_list}", f"http://rdaregistry.info/termList/rof{_list}/")

COUNTRIES = _namespace("countries", "http://id.loc.gov/vocabulary/countries/")
LANGUAGES = _namespace("languages", "http://id.loc.gov/vocabulary/languages/")
RELATORS = _namespace("relators", "http://id.loc.gov/vocabulary/relators/")

# A site's own terms are stored without a host, because its base URL can change.
LOCAL = Namespace("/vocab/local/")
LOCAL_PREFIX = "local"

EDTF = "http://id.loc.gov/datatypes/edtf"

_PREFIX_OF = {base: prefix for prefix, base in PREFIXES.items()}
_PREFIXED = re.compile(r"(.*[/#:])(\w[\w-]*)", re.ASCII)


def expand(name: str) -> str:
    """Return the IRI for a name such as ``bf:title``. One without a known prefix is returned unchanged."""
    prefix, colon, local = name.partition(":")
    return PREFIXES[prefix] + local if colon and prefix in PREFIXES else name


@lru_cache(maxsize=8192)
def split(iri: str) -> tuple[str, str] | None:
    """Return the prefix and local name of an IRI in a known namespace."""
    match = _PREFIXED.fullmatch(iri)
    if match and match[1] in _PREFIX_OF:
        return _PREFIX_OF[match[1]], match[2]
    return None


def compact(iri: str) -> str:
    """Return the prefixed name for an IRI, or the IRI if it has none: the reverse of `expand`."""
    return ":".join(parts) if (parts := split(iri)) else iri
