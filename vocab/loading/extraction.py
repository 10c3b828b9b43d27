"""Extracting a vocabulary's terms, namespace, title and version from an rdflib Graph."""

import re
from collections import Counter
from collections.abc import Iterable

import pyoxigraph as ox
from rdflib import Graph, Literal, URIRef

from vocab import rda_prefixes
from vocab.namespaces import BF, OWL, PREFIXES, RDF, RDFS, SKOS, XSD
from vocab.terms import Kind, Term, readable_name

from . import properties as p
from .contents import Contents, get_namespace
from .exceptions import InvalidIriError, VocabularyError
from .resources import Resource, find_resources, normalise_text

# Every web worker holds every term in memory.
MAX_TERMS = 50_000

_LANGUAGE = re.compile(r"[a-z]{2,8}(-[a-z0-9]{1,8})*")
_VERSION = re.compile(r"\d{4}-\d\d-\d\d|\d+(\.\d+)+|\d+")
_UNINFORMATIVE = frozenset({RDFS.Resource, OWL.Thing, OWL.NamedIndividual})
_RECORD_CLASSES = frozenset({BF.Work, BF.Instance, BF.Item})


def extract_contents(graph: Graph) -> Contents:
    """Return the vocabulary that the graph defines, or raise `VocabularyError`."""
    resources = find_resources(graph)
    schemes = [iri for iri, each in resources.items() if p.SCHEMES.intersection(each.types)]
    headers = [iri for iri, each in resources.items() if OWL.Ontology in each.types] + schemes
    kinds = {
        iri: kind
        for iri, each in resources.items()
        if iri not in headers and iri not in p.REGISTRY_STATUSES and (kind := _get_kind(each))
    }
    has_records = any(_RECORD_CLASSES.intersection(each.types) for each in resources.values())
    if has_records and not (kinds and headers):
        raise VocabularyError("it holds catalog records, not a vocabulary; use `pressmark import`")
    if not kinds and _has_only_links(graph):
        raise VocabularyError("it is a map between terms that other files define, and defines none itself")
    if not kinds:
        raise VocabularyError("it defines no class, property or concept")

    namespace, identifier = _identify_vocabulary(list(kinds), headers)
    for iri, each in resources.items():
        if iri.startswith(namespace) and iri not in {namespace, *headers} and _is_individual(each):
            kinds.setdefault(iri, Kind.INDIVIDUAL)
    own = [iri for iri in sorted(kinds) if not (identifier and _is_only_cited(resources[iri], namespace))]
    if len(own) > MAX_TERMS:
        raise VocabularyError(f"it has {len(own):,} terms, and a file may have {MAX_TERMS:,}")
    default_schemes = tuple(schemes) if len(schemes) == 1 else ()
    terms = tuple(_build_term(resources[iri], kinds[iri], default_schemes) for iri in own)
    _validate_iris(terms)

    header = resources.get(identifier) or Resource(graph, URIRef(namespace))
    # Asked of the store, since `Graph.namespaces` logs a warning for each malformed one.
    prefixes = {str(base): prefix for prefix, base in graph.store.namespaces() if prefix}
    if preferred := header.text(p.VANN.preferredNamespacePrefix):
        prefixes[namespace] = preferred
    return Contents(
        terms=terms,
        namespace=namespace,
        identifier=identifier,
        title=header.text(*p.TITLE) or rda_prefixes.TITLES.get(namespace, ""),
        version=match[0] if (match := _VERSION.search(header.text(OWL.versionInfo))) else "",
        schemes={iri: title for iri in schemes if (title := resources[iri].text(*p.TITLE))},
        prefixes=prefixes,
        notes=_build_notes(header, only_cited=len(kinds) - len(own)),
    )


def _get_kind(resource: Resource) -> Kind | None:
    if p.CLASSES.intersection(resource.types) or (resource.label and resource.iris(RDFS.subClassOf)):
        return Kind.CLASS
    if p.PROPERTIES.intersection(resource.types) or (resource.label and resource.iris(RDFS.subPropertyOf)):
        return Kind.PROPERTY
    return Kind.INDIVIDUAL if _is_concept(resource) or OWL.NamedIndividual in resource.types else None


def _is_concept(resource: Resource) -> bool:
    return bool(p.CONCEPTS.intersection(resource.types) or (resource.label and resource.schemes))


def _is_individual(resource: Resource) -> bool:
    """Return whether it is a labelled member of some class, as an annotation's motivation is."""
    return bool(resource.label and set(resource.types) - {SKOS.Collection, SKOS.OrderedCollection})


def _is_only_cited(resource: Resource, namespace: str) -> bool:
    """Return whether it is another vocabulary's term, which an ontology declares only to refer to it."""
    iri = str(resource.node)
    if iri.startswith(namespace) or resource.schemes:
        return False
    return not resource.label or get_namespace(iri) in PREFIXES.values()


def _has_only_links(graph: Graph) -> bool:
    """Return whether the graph relates IRIs to each other, and gives no text."""
    if any(isinstance(node, Literal) and normalise_text(node) for node in graph.objects()):
        return False
    return any(isinstance(node, URIRef) and str(predicate) != RDF.type for _, predicate, node in graph)


def _identify_vocabulary(iris: list[str], headers: list[str]) -> tuple[str, str]:
    """Return the namespace of a file's own terms, and the ontology or scheme that they belong to."""
    beneath = {
        header: [iri for iri in iris if iri.startswith(tuple(header.rstrip("/#") + mark for mark in "/#"))]
        for header in headers
    }
    identifier = max(headers, key=lambda header: len(beneath[header]), default="")
    if own := beneath.get(identifier):
        shared = get_namespace(own[0])
        while not all(iri.startswith(shared) for iri in own):
            shared = get_namespace(shared)
        return shared, identifier
    counts = Counter(map(get_namespace, iris))
    # An extension may cite more built-in terms than it defines.
    return max(
        counts, key=lambda each: (each not in PREFIXES.values() and bool(headers), counts[each])
    ), identifier


def _build_term(resource: Resource, kind: Kind, default_schemes: tuple[str, ...]) -> Term:
    iri = str(resource.node)

    def informative(iris: Iterable[str]) -> tuple[str, ...]:
        return tuple(each for each in iris if each != iri and each not in _UNINFORMATIVE)

    ranges = informative(resource.iris(RDFS.range))
    is_concept = kind is Kind.INDIVIDUAL and _is_concept(resource)
    classes = {*informative(resource.types), *([SKOS.Concept] if is_concept else [])}
    labels = {language: text for text, language in reversed(list(resource.texts(*p.LABEL)))}
    is_symmetric = OWL.SymmetricProperty in resource.types
    return Term(
        iri=iri,
        kind=kind,
        label=resource.label or readable_name(iri),
        parents=informative(_find_parents(resource, kind)),
        types=tuple(sorted(classes)) if kind is Kind.INDIVIDUAL else (),
        domains=informative(resource.iris(RDFS.domain)),
        ranges=ranges,
        inverse=iri if is_symmetric else min(resource.iris(OWL.inverseOf), default=None),
        deprecated=_is_deprecated(resource),
        code=resource.text(*p.CODE),
        takes_text=OWL.DatatypeProperty in resource.types
        or any(each in XSD or each == RDFS.Literal for each in ranges),
        definition=resource.text(*p.DEFINITION),
        labels=tuple(sorted(pair for pair in labels.items() if _LANGUAGE.fullmatch(pair[0]))),
        schemes=resource.schemes or (default_schemes if is_concept else ()),
        equivalents=informative(resource.iris(*p.EQUIVALENT)),
    )


def _find_parents(resource: Resource, kind: Kind) -> tuple[str, ...]:
    if kind is Kind.INDIVIDUAL:
        return resource.iris(*p.BROADER, inverses=p.NARROWER)
    return resource.iris(RDFS.subClassOf if kind is Kind.CLASS else RDFS.subPropertyOf)


def _is_deprecated(resource: Resource) -> bool:
    return bool(
        resource.text(OWL.deprecated).lower() in {"true", "1"}
        or p.DEPRECATED_TYPES.intersection(resource.types)
        or p.REGISTRY_STATUSES["1008"] in resource.iris(*p.STATUS)
        or any("deprecated" in status.text.lower() for status in resource.texts(*p.STATUS))
    )


def _validate_iris(terms: tuple[Term, ...]) -> None:
    for term in terms:
        if term.iri.startswith("file:"):
            raise VocabularyError(
                f"its terms have relative IRIs, as “{term.label}” does; give it an @base or xml:base"
            )
        links = (*term.parents, *term.types, *term.domains, *term.ranges, *term.schemes, *term.equivalents)
        for iri in (term.iri, term.inverse or term.iri, *links):
            try:
                # rdflib only looks for a few forbidden characters, while Oxigraph parses the IRI.
                ox.NamedNode(iri)
            except ValueError as error:
                raise InvalidIriError(iri, str(error)) from None


def _build_notes(header: Resource, only_cited: int) -> tuple[str, ...]:
    notes = [f"it imports <{iri}>, which was not fetched" for iri in header.iris(OWL.imports)]
    if only_cited:
        notes.append(f"terms of other vocabularies that it only cites were left out: {only_cited}")
    return tuple(notes)
