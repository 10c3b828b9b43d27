"""The equivalent classes and properties of OWL, RDFS, SKOS, MADS and the RDA Registry, preferred first."""

from vocab.namespaces import DC, DCTERMS, MADS, OWL, PROV, RDF, RDFS, SKOS, Namespace

REGISTRY = Namespace("http://metadataregistry.org/uri/profile/regap/")
REGISTRY_STATUSES = Namespace("http://metadataregistry.org/uri/RegStatus/")
VANN = Namespace("http://purl.org/vocab/vann/")

SCHEMES = frozenset({SKOS.ConceptScheme, MADS.MADSScheme})
CLASSES = frozenset({OWL.Class, RDFS.Class, OWL.DeprecatedClass})
PROPERTIES = frozenset(
    {RDF.Property}
    | {
        OWL[f"{sort}Property"]
        for sort in (
            *("Object", "Datatype", "Annotation", "Deprecated", "Functional", "InverseFunctional"),
            *("Symmetric", "Asymmetric", "Transitive", "Reflexive", "Irreflexive"),
        )
    }
)
CONCEPTS = frozenset({SKOS.Concept, MADS.Authority, MADS.DeprecatedAuthority})
DEPRECATED_TYPES = frozenset({OWL.DeprecatedClass, OWL.DeprecatedProperty, MADS.DeprecatedAuthority})

LABEL = (SKOS.prefLabel, MADS.authoritativeLabel, RDFS.label, MADS.deprecatedLabel)
TITLE = (DCTERMS.title, DC.title, *LABEL)
DEFINITION = (
    SKOS.definition,
    MADS.definitionNote,
    PROV.definition,
    "http://purl.obolibrary.org/obo/IAO_0000115",
    RDFS.comment,
    DCTERMS.description,
    DC.description,
)
CODE = (MADS.code, SKOS.notation)
BROADER = (SKOS.broader, MADS.hasBroaderAuthority)
NARROWER = (SKOS.narrower, MADS.hasNarrowerAuthority)
IN_SCHEME = (SKOS.inScheme, SKOS.topConceptOf, MADS.isMemberOfMADSScheme, MADS.isTopMemberOfMADSScheme)
HAS_MEMBER = (SKOS.hasTopConcept, MADS.hasMADSSchemeMember, MADS.hasTopMemberOfMADSScheme)
EQUIVALENT = (
    OWL.equivalentClass,
    OWL.equivalentProperty,
    OWL.sameAs,
    SKOS.exactMatch,
    MADS.hasExactExternalAuthority,
)
STATUS = (
    REGISTRY.status,
    "http://bibframe.org/model-abstract/status",
    "http://www.w3.org/2003/06/sw-vocab-status/ns#term_status",
)
