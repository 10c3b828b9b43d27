"""Identifying the content, carrier or media type of a BIBFRAME value, and building such values."""

from functools import cache

from catalog.description.graph import Node
from vocab.categories import Aspect, Category, carrier_types, content_types, media_types
from vocab.namespaces import BF, RDA_CARRIERS, RDA_CONTENT, RDA_MEDIA, RDF, RDFS, SKOS, Namespace

from .graph_edits import GraphIndex, has_only, normalise_label

PROPERTIES = {Aspect.CONTENT: BF.content, Aspect.CARRIER: BF.carrier, Aspect.MEDIA: BF.media}
CLASSES = {Aspect.CONTENT: BF.Content, Aspect.CARRIER: BF.Carrier, Aspect.MEDIA: BF.Media}
MARC_LISTS = {
    Aspect.CONTENT: Namespace("http://id.loc.gov/vocabulary/contentTypes/"),
    Aspect.CARRIER: Namespace("http://id.loc.gov/vocabulary/carriers/"),
    Aspect.MEDIA: Namespace("http://id.loc.gov/vocabulary/mediaTypes/"),
}
_RDA_LISTS = {Aspect.CONTENT: RDA_CONTENT, Aspect.CARRIER: RDA_CARRIERS, Aspect.MEDIA: RDA_MEDIA}


def build_term(category: Category, graph: GraphIndex) -> Node:
    """Return the node for a type's term in its MARC code list."""
    iri = MARC_LISTS[category.aspect][category.code]
    return graph.code_list_term(iri, CLASSES[category.aspect], category.label.lower(), category.code)


def is_listed(value: Node, aspect: Aspect) -> bool:
    """Return whether the value's IRI is in the MARC or RDA list for this aspect."""
    return value.id in MARC_LISTS[aspect] or value.id in _RDA_LISTS[aspect]


def find_aspect(value: Node) -> Aspect | None:
    """Return whether the value is a content, carrier or media type, or None if it is none of them."""
    return next((each for each in Aspect if is_listed(value, each) or CLASSES[each] in value.types), None)


def find_category(value: Node, aspect: Aspect) -> Category | None:
    """Return the type that a value denotes, by its IRI or else by its close match, code or label."""
    names = get_categories_by_name(aspect)
    if is_listed(value, aspect):
        return names.get(value.id)
    words = (normalise_label(text.text) for text in value.literals(BF.code) + value.literals(RDFS.label))
    return next(filter(None, map(names.get, (*value.iris(SKOS.closeMatch), *words))), None)


def is_standard(value: Node, category: Category) -> bool:
    """Return whether a value is the listed term, or a blank node that matches it and adds nothing."""
    if is_listed(value, category.aspect):
        return True
    return (
        value.is_blank
        and bool(value.iris(SKOS.closeMatch))
        and has_only(value, RDF.type, RDFS.label, BF.code, BF.source, SKOS.closeMatch)
        and all(
            normalise_label(label.text) == category.label.casefold() for label in value.literals(RDFS.label)
        )
    )


@cache
def get_categories_by_name(aspect: Aspect) -> dict[str, Category]:
    """Return the aspect's types, keyed by RDA IRI, MARC IRI, code and case-folded label."""
    categories = (each for each in content_types() + carrier_types() + media_types() if each.aspect is aspect)
    return {
        name: each
        for each in categories
        for name in (each.iri, MARC_LISTS[aspect][each.code], each.code, each.label.casefold())
    }
