"""A site's own categories, read from the terms of a `Vocabulary` and written as such terms.

A local category is a class whose statements give its attribute values and its broader category.
A value that the site has added is a concept, below the value that it refines.
"""

from dataclasses import replace
from functools import lru_cache

from vocab.namespaces import BF, LOCAL, SKOS
from vocab.terms import Kind, Term, Vocabulary

from .category import Aspect, Category, with_broader_values
from .framework import TOOL, Attribute, AttributeValue, standard_values
from .standard import carrier_types, content_types, media_types, other_category


def categories(vocabulary: Vocabulary, aspect: Aspect) -> list[Category]:
    """Return RDA's and the site's categories of an aspect, sorted by label."""
    found = (each for each in _categories_by_iri(vocabulary).values() if each.aspect is aspect)
    return sorted(found, key=lambda each: each.label.casefold())


def category_named_by(vocabulary: Vocabulary, iri: str) -> Category | None:
    """Return the standard or local category with this IRI, if there is one."""
    return _categories_by_iri(vocabulary).get(iri)


def attribute_values(vocabulary: Vocabulary, attribute: Attribute) -> list[AttributeValue]:
    """Return an attribute's values: the Framework's, then those that local categories have added."""
    used = with_broader_values(
        value for each in _categories_by_iri(vocabulary).values() for value in each.attributes
    )
    local = (each for each in used if each.attribute == attribute and each.iri in LOCAL)
    return [*standard_values(attribute).values(), *sorted(local, key=str)]


def build_local_category(
    broader: Category, iri: str, label: str, gloss: str, values: tuple[AttributeValue, ...]
) -> Category:
    """Build a local category under `broader`.

    It includes its standard term's classes, for readers who know only those.
    """
    standard = broader.standard
    category = replace(standard, iri=iri, label=label, gloss=gloss, attributes=values, broader=broader)
    if category.aspect is Aspect.CONTENT:
        return replace(category, work_classes=(*standard.work_classes, iri))
    return replace(category, instance_classes=(*standard.instance_classes, iri))


def as_terms(category: Category) -> list[Term]:
    """Return the terms that store a local category: its class, then its local attribute values."""
    broader = category.lineage[1]
    if broader.is_local:
        parents: tuple[str, ...] = (broader.iri,)
    elif category.aspect is Aspect.CONTENT:
        parents = broader.work_classes or (BF.Work,)
    else:
        parents = broader.instance_classes or (BF.Instance,)
    statements = (
        *((each.attribute.iri, each.iri) for each in category.attributes),
        (SKOS.broader, broader.iri),
    )
    return [
        Term(category.iri, Kind.CLASS, category.label, category.gloss, parents, statements=statements),
        *(_as_term(each) for each in with_broader_values(category.attributes) if each.iri in LOCAL),
    ]


def _as_term(value: AttributeValue) -> Term:
    return Term(
        value.iri,
        Kind.INDIVIDUAL,
        value.label,
        f"A local value of the attribute “{value.attribute.label}”.",
        parents=(value.broader.iri,) if value.broader else (),
        types=(SKOS.Concept,),
    )


@lru_cache(maxsize=4)
def _categories_by_iri(vocabulary: Vocabulary) -> dict[str, Category]:
    found = {each.iri: each for each in content_types() + carrier_types() + media_types()}
    terms = [term for term in vocabulary.in_namespace(LOCAL) if term.statements]
    # A category is built on its broader one, which has fewer ancestors.
    for term in sorted(terms, key=lambda term: len(vocabulary.ancestors(term.iri))):
        statements = dict(term.statements)
        aspect = Aspect.CARRIER if TOOL.iri in statements else Aspect.CONTENT
        values = tuple(
            _read_value(vocabulary, each, statements[each.iri])
            for each in aspect.attributes
            if each.iri in statements
        )
        broader = found.get(statements[SKOS.broader]) or other_category(values)
        found[term.iri] = build_local_category(broader, term.iri, term.label, term.gloss, values)
    return found


def _read_value(vocabulary: Vocabulary, attribute: Attribute, iri: str) -> AttributeValue:
    if standard := standard_values(attribute).get(iri):
        return standard
    term = vocabulary.get(iri)
    broader = _read_value(vocabulary, attribute, term.parents[0]) if term and term.parents else None
    return AttributeValue(attribute, iri, vocabulary.label(iri), broader)
