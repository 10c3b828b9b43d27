"""The properties of a record, grouped by the conversion pattern that handles them."""

from vocab.namespaces import BF, BIB, CRM, DCTERMS, FOAF, RDF, RDFS

from . import activities, annotations, category_terms, relations

# Each has the properties of both models, since either keeps whatever could not be converted.
PATTERNS = {
    "Types": {*category_terms.PROPERTIES.values(), RDF.type, CRM.P2_has_type},
    "Names": {RDFS.label, FOAF.name},
    "Titles": {BF.title, BIB.hasPreferredTitle},
    "Activities": {*activities.PROPERTIES, BIB.hasActivity},
    "Annotations": {*annotations.PROPERTIES, BIB.isTargetOf},
    "Subjects and languages": {
        *(BF.subject, BF.language, BF.geographicCoverage, BF.temporalCoverage),
        *(DCTERMS.subject, DCTERMS.language, BIB.covers),
    },
    "Accessibility": {BF.contentAccessibility},
    "Relations": {BF.relation, *relations.DIRECT_PROPERTIES, *relations.get_relation_properties()},
    "Identifiers and holdings": {BF.shelfMark, BF.heldBy, BF.identifiedBy, BIB.heldBy},
}
