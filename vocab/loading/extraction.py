"""Finding the terms in a file, and what vocabulary they are of."""

import re
from collections import Counter
from dataclasses import dataclass, field

import pyoxigraph as ox

from catalog.description.files.decoder import UnreadableError
from catalog.vocabularies.loading.formats import statements_in
from catalog.vocabularies.loading.sources import Document
from vocab import rda_prefixes
from vocab.namespaces import BF, OWL, PREFIXES, RDF, RDFS, SKOS, XSD
from vocab.terms import Kind, Term, readable_name

from . import properties as p
from .statements import Statements, Subject

# Every web worker holds every term in memory.
MAX_TERMS = 50_000

_NAMESPACE = re.compile(r".*[/#](?=.)|.*:(?=.)", re.DOTALL)
_LANGUAGE = re.compile(r"[a-z]{2,8}(-[a-z0-9]{1,8})*")
_VERSION = re.compile(r"\d{4}-\d\d-\d\d|\d+(\.\d+)+|\d+")
_PARENTS = {Kind.CLASS: (RDFS.subClassOf,), Kind.PROPERTY: (RDFS.subPropertyOf,), Kind.INDIVIDUAL: p.BROADER}
_UNINFORMATIVE = frozenset({RDFS.Resource, OWL.Thing, OWL.NamedIndividual})
_RECORDS = frozenset({BF.Work, BF.Instance, BF.Item})


@dataclass(frozen=True, slots=True)
class Contents:
    """What one file holds."""

    terms: tuple[Term, ...]
    namespace: str
    identifier: str
    """The ontology or scheme that it says it is, if it does."""
    title: str
    version: str
    schemes: dict[str, str]
    """Their titles."""
    prefixes: dict[str, str] = field(repr=False)
    """The file's own, by namespace."""
    notes: tuple[str, ...] = field(repr=False)


def namespace_of(iri: str) -> str:
    return match[0] if (match := _NAMESPACE.match(iri)) else iri


def read(document: Document) -> Contents:
    statements = statements_in(document)
    statements.turn_round(p.NARROWER, SKOS.broader)
    statements.turn_round(p.HAS_MEMBER, SKOS.inScheme)
    subjects = dict(sorted(statements.subjects.items()))
    schemes = [iri for iri, said in subjects.items() if p.SCHEMES.intersection(said.iris(RDF.type))]
    headers = [iri for iri, said in subjects.items() if OWL.Ontology in said.iris(RDF.type)] + schemes
    kinds = {
        iri: kind
        for iri, said in subjects.items()
        if iri not in headers and iri not in p.REGISTRY_STATUSES and (kind := _kind(said))
    }
    if not kinds or (not headers and any(_RECORDS.intersection(s.iris(RDF.type)) for s in subjects.values())):
        raise UnreadableError(_why_no_vocabulary(statements))

    namespace, identifier = _identity(list(kinds), headers)
    for iri, said in subjects.items():
        if iri.startswith(namespace) and iri not in {namespace, *headers} and _is_individual(said):
            kinds.setdefault(iri, Kind.INDIVIDUAL)
    own = [iri for iri in sorted(kinds) if not (identifier and _is_borrowed(iri, subjects[iri], namespace))]
    if len(own) > MAX_TERMS:
        raise UnreadableError(f"it has {len(own):,} terms, and a file may have {MAX_TERMS:,}")
    terms = tuple(_term(iri, kinds[iri], subjects[iri], schemes if len(schemes) == 1 else []) for iri in own)
    _check_iris(terms, document)

    header = subjects.get(identifier) or subjects.get(namespace) or Subject()
    prefixes = {base: prefix for prefix, base in statements.prefixes.items() if prefix}
    if preferred := header.text(p.VANN.preferredNamespacePrefix):
        prefixes[namespace] = preferred
    return Contents(
        terms=terms,
        namespace=namespace,
        identifier=identifier,
        title=header.text(*p.TITLE) or rda_prefixes.TITLES.get(namespace, ""),
        version=match[0] if (match := _VERSION.search(header.text(OWL.versionInfo))) else "",
        schemes={iri: title for iri in schemes if (title := subjects[iri].text(*p.TITLE))},
        prefixes=prefixes,
        notes=(*statements.notes, *_notes(header, borrowed=len(kinds) - len(own))),
    )


def _kind(said: Subject) -> Kind | None:
    types, label = said.iris(RDF.type), said.text(*p.LABEL)
    if p.CLASSES.intersection(types) or (label and said.iris(RDFS.subClassOf)):
        return Kind.CLASS
    if p.PROPERTIES.intersection(types) or (label and said.iris(RDFS.subPropertyOf)):
        return Kind.PROPERTY
    return Kind.INDIVIDUAL if _is_concept(said) or OWL.NamedIndividual in types else None


def _is_concept(said: Subject) -> bool:
    return bool(
        p.CONCEPTS.intersection(said.iris(RDF.type)) or (said.iris(*p.IN_SCHEME) and said.text(*p.LABEL))
    )


def _is_individual(said: Subject) -> bool:
    """Whether it is a named member of some class, as an annotation's motivation is."""
    return bool(said.text(*p.LABEL) and set(said.iris(RDF.type)) - {SKOS.Collection, SKOS.OrderedCollection})


def _is_borrowed(iri: str, said: Subject, namespace: str) -> bool:
    """Ontologies declare the outside terms that they refer to, but do not speak for them."""
    if iri.startswith(namespace) or said.iris(*p.IN_SCHEME):
        return False
    return not said.text(*p.LABEL) or namespace_of(iri) in PREFIXES.values()


def _identity(iris: list[str], headers: list[str]) -> tuple[str, str]:
    """The namespace of a file's own terms, and the ontology or scheme that they belong to."""
    beneath = {
        header: [iri for iri in iris if iri.startswith(tuple(header.rstrip("/#") + mark for mark in "/#"))]
        for header in headers
    }
    identifier = max(headers, key=lambda header: len(beneath[header]), default="")
    if own := beneath.get(identifier):
        shared = namespace_of(own[0])
        while not all(iri.startswith(shared) for iri in own):
            shared = namespace_of(shared)
        return shared, identifier
    counts = Counter(map(namespace_of, iris))
    # An extension may cite more built-in terms than it coins.
    return max(
        counts, key=lambda each: (each not in PREFIXES.values() and bool(headers), counts[each])
    ), identifier


def _term(iri: str, kind: Kind, said: Subject, default_schemes: list[str]) -> Term:
    def others(*predicates: str) -> tuple[str, ...]:
        return tuple(each for each in said.iris(*predicates) if each != iri and each not in _UNINFORMATIVE)

    types, ranges = said.iris(RDF.type), others(RDFS.range)
    is_concept = kind is Kind.INDIVIDUAL and _is_concept(said)
    classes = {*others(RDF.type), *([SKOS.Concept] if is_concept else [])}
    labels = {language: text for text, language in reversed(list(said.all_texts(*p.LABEL)))}
    return Term(
        iri=iri,
        kind=kind,
        label=said.text(*p.LABEL) or readable_name(iri),
        parents=others(*_PARENTS[kind]),
        types=tuple(sorted(classes)) if kind is Kind.INDIVIDUAL else (),
        domains=others(RDFS.domain),
        ranges=ranges,
        inverse=iri if OWL.SymmetricProperty in types else min(said.iris(OWL.inverseOf), default=None),
        deprecated=_is_deprecated(said),
        code=said.text(*p.CODE),
        takes_text=OWL.DatatypeProperty in types
        or any(each in XSD or each == RDFS.Literal for each in ranges),
        definition=said.text(*p.DEFINITION),
        labels=tuple(sorted(pair for pair in labels.items() if _LANGUAGE.fullmatch(pair[0]))),
        schemes=said.iris(*p.IN_SCHEME) or tuple(default_schemes if is_concept else ()),
        equivalents=others(*p.EQUIVALENT),
    )


def _is_deprecated(said: Subject) -> bool:
    return bool(
        said.text(OWL.deprecated).lower() in {"true", "1"}
        or p.DEPRECATED_TYPES.intersection(said.iris(RDF.type))
        or p.REGISTRY_STATUSES["1008"] in said.iris(*p.STATUS)
        or any("deprecated" in status.text.lower() for status in said.all_texts(*p.STATUS))
    )


def _check_iris(terms: tuple[Term, ...], document: Document) -> None:
    for term in terms:
        if term.iri.startswith("file:"):
            raise UnreadableError(
                f"its terms have relative IRIs, as “{term.label}” does; give it an @base or xml:base"
            )
        links = (*term.parents, *term.types, *term.domains, *term.ranges, *term.schemes, *term.equivalents)
        for iri in (term.iri, term.inverse or term.iri, *links):
            try:
                ox.NamedNode(iri)
            except ValueError as error:
                raise UnreadableError(f"{_line_of(iri, document)}<{iri}> is not an IRI: {error}") from None


def _line_of(iri: str, document: Document) -> str:
    for spelling in (iri, iri.removeprefix(namespace_of(iri))):
        before, found, _ = document.data.partition(spelling.encode())
        if found:
            return f"line {len((before + found).splitlines())}: "
    return ""


def _why_no_vocabulary(statements: Statements) -> str:
    subjects = statements.subjects.values()
    if any(_RECORDS.intersection(said.iris(RDF.type)) for said in subjects):
        return "it holds catalog records, not a vocabulary; use `pressmark import`"
    if not any(said.texts for said in subjects) and any(said.links.keys() - {RDF.type} for said in subjects):
        return "it is a map between terms that other files define, and defines none itself"
    return "it defines no class, property or concept"


def _notes(header: Subject, borrowed: int) -> list[str]:
    notes = [f"it imports <{iri}>, which was not fetched" for iri in header.iris(OWL.imports)]
    if borrowed:
        notes.append(f"terms of other vocabularies that it only cites were left out: {borrowed}")
    return notes
