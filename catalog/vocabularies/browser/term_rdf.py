"""The RDF that is served for a term."""

from collections.abc import Iterable

from django.conf import settings

from catalog.description import Description, Literal, Node, describe
from catalog.description.iris import IriResolver, is_iri
from catalog.description.text import is_language_tag
from vocab.namespaces import OWL, RDF, RDFS, SKOS, XSD
from vocab.terms import Kind, Term, Vocabulary

from .equivalents import find_equivalents

_CLASSES = {Kind.CLASS: OWL.Class, Kind.PROPERTY: RDF.Property, Kind.INDIVIDUAL: OWL.NamedIndividual}
_PARENT_PROPERTIES = {
    Kind.CLASS: RDFS.subClassOf,
    Kind.PROPERTY: RDFS.subPropertyOf,
    Kind.INDIVIDUAL: SKOS.broader,
}
_EQUIVALENCE_PROPERTIES = {
    Kind.CLASS: OWL.equivalentClass,
    Kind.PROPERTY: OWL.equivalentProperty,
    Kind.INDIVIDUAL: SKOS.exactMatch,
}


def describe_term(term: Term, vocabulary: Vocabulary) -> Description:
    """Describe a term as RDF.

    Equivalents that only Pressmark's tables name are `rdfs:seeAlso`: no publisher has equated them.
    """
    site = IriResolver(settings.BASE_URL)
    node = describe(*dict.fromkeys([_CLASSES[term.kind], *term.types]), id=term.iri)
    counterparts = (
        each.iri for each in find_equivalents(term, vocabulary) if each.iri not in term.equivalents
    )
    links: dict[str, Iterable[str]] = {
        _PARENT_PROPERTIES[term.kind]: term.parents,
        _EQUIVALENCE_PROPERTIES[term.kind]: term.equivalents,
        RDFS.domain: term.domains,
        RDFS.range: term.ranges,
        OWL.inverseOf: filter(None, [vocabulary.inverse(term.iri)]),
        SKOS.inScheme: term.schemes,
        RDFS.seeAlso: dict.fromkeys(counterparts),
    }
    for predicate, iris in (*links.items(), *((predicate, [iri]) for predicate, iri in term.statements)):
        node.add(predicate, *(Node(iri) for iri in iris if is_iri(site.absolute(iri))))
    labels = [Literal(text, language if is_language_tag(language) else "") for language, text in term.labels]
    if term.label not in {label.text for label in labels}:
        labels.insert(0, Literal(term.label))
    node.add(RDFS.label, *labels)
    texts = {SKOS.definition: term.definition, RDFS.comment: term.gloss, SKOS.notation: term.code}
    for predicate, text in texts.items():
        node.set(predicate, [Literal(text)] if text else [])
    if term.deprecated:
        node.add(OWL.deprecated, Literal("true", datatype=XSD.boolean))
    description = Description(node)
    description.rename(site.absolute)
    return description
