"""Converting relations: bf:Relation and direct properties in BIBFRAME, RDA and Dublin Core in bibliotek-o.

A link has no part on which to record its original form. So it is written in both: as a bf:Relation, as the
Library of Congress does, and by the direct property, as BIBFRAME 2.0 did.
"""

import re
from functools import lru_cache

from catalog.description.graph import Node, Value, describe
from vocab.builtin import builtin
from vocab.correspondences import MatchType, correspondences
from vocab.namespaces import BF, RDAU, RDF, RDFS, Namespace
from vocab.relationships import relationships
from vocab.terms import Vocabulary

from .graph_edits import GraphIndex, TwoWay, add_missing, get_identity, has_only, move_values, remove_values
from .title_parts import ELEMENT_CLASSES

_RELATIONSHIPS = Namespace("http://id.loc.gov/vocabulary/relationship/")
_DIRECT = TwoWay(
    {
        each.bibframe: each.bibliotek_o
        for each in correspondences()
        if each.match is MatchType.SAME
        and (each.bibliotek_o in RDAU or each.bibframe in (BF.hasPart, BF.partOf))
    }
)
_CODES = {
    "absorbedby": BF.absorbedBy,
    "absorptionof": BF.absorbed,
    "continuationof": BF.continues,
    "continuedby": BF.continuedBy,
    "continuedinpartby": BF.continuedInPartBy,
    "datasource": BF.dataSource,
    "issuedwith": BF.issuedWith,
    "mergedtoform": BF.mergedToForm,
    "mergerof": BF.mergerOf,
    "otheredition": BF.otherEdition,
    "otherphysicalformat": BF.otherPhysicalFormat,
    "part": BF.hasPart,
    "partof": BF.partOf,
    "precededby": BF.precededBy,
    "relatedwork": BF.relatedTo,
    "separatedfrom": BF.separatedFrom,
    "series": BF.hasSeries,
    "splitinto": BF.splitInto,
    "subseries": BF.hasSubseries,
    "succeededby": BF.succeededBy,
    "supplement": BF.supplement,
    "supplementto": BF.supplementTo,
    "translatedas": BF.translation,
    "translationof": BF.translationOf,
}
_TERMS = TwoWay(
    {_RELATIONSHIPS[code]: _DIRECT.by_bibframe.get(direct, direct) for code, direct in _CODES.items()}
)
# The Library of Congress uses dcterms:isPartOf to put a record in one of its datasets.
_DATASET = re.compile(r"http://id\.loc\.gov/resources/\w+/?")
DIRECT_PROPERTIES = frozenset(_DIRECT.by_bibframe)


def read(graph: GraphIndex) -> None:
    """Convert direct properties and simple bf:Relation nodes into bibliotek-o's properties."""
    for theirs in filter(_DIRECT.by_bibframe.__contains__, graph.predicates):
        for holder in graph.having(theirs):
            move_values(holder, theirs, _DIRECT.by_bibframe[theirs])
    for holder in graph.having(BF.relation):
        for relation in holder.nodes(BF.relation):
            if predicate := _property_for(relation, graph):
                remove_values(holder, BF.relation, [relation])
                add_missing(holder, predicate, relation.values(BF.associatedResource))


def write(graph: GraphIndex) -> None:
    """Write each relationship as a bf:Relation, and by BIBFRAME's direct property if there is one."""
    terms = _relationship_terms(graph.vocabulary)
    for ours in filter(terms.by_bibliotek_o.__contains__, graph.predicates):
        for holder in graph.having(ours):
            targets = list(filter(_is_related, holder.values(ours)))
            if theirs := _DIRECT.by_bibliotek_o.get(ours):
                remove_values(holder, ours, targets)
                add_missing(holder, theirs, targets)
            known = {
                get_identity(relation.values(BF.associatedResource)[0])
                for relation in holder.nodes(BF.relation)
                if _property_for(relation, graph) == ours
            }
            for target in targets:
                if isinstance(target, Node) and get_identity(target) not in known:
                    relation = describe(BF.Relation).add(BF.relationship, _build_relationship(ours, graph))
                    holder.add(BF.relation, relation.add(BF.associatedResource, target))


def get_relation_properties() -> set[str]:
    """Return the properties by which bibliotek-o relates two resources."""
    return {*_relationship_terms(builtin()).by_bibliotek_o, *(term.iri for term in relationships(builtin()))}


def _is_related(value: Value) -> bool:
    """Return whether the value is a related resource, rather than a dataset or a title element."""
    if not isinstance(value, Node):
        return True
    return not _DATASET.fullmatch(value.id) and not any(each in ELEMENT_CLASSES for each in value.types)


def _property_for(relation: Node, graph: GraphIndex) -> str:
    """Return the property that expresses a bf:Relation without loss, or an empty string."""
    kinds, targets = relation.nodes(BF.relationship), relation.nodes(BF.associatedResource)
    if not (
        relation.is_blank
        and has_only(relation, RDF.type, BF.relationship, BF.associatedResource)
        and set(relation.types) <= {BF.Relation}
        and len(kinds) == len(relation.values(BF.relationship)) == 1
        and len(targets) == len(relation.values(BF.associatedResource)) == 1
        and _is_related(targets[0])
    ):
        return ""
    predicate = _relationship_terms(graph.vocabulary).by_bibframe.get(kinds[0].id, "")
    if predicate and kinds[0].id not in _RELATIONSHIPS:
        own_words = set(kinds[0].values(RDFS.label)) - set(
            _build_relationship(predicate, graph).values(RDFS.label)
        )
        return "" if own_words else predicate
    return predicate


def _build_relationship(predicate: str, graph: GraphIndex) -> Node:
    iri = _relationship_terms(graph.vocabulary).by_bibliotek_o[predicate]
    code = iri.removeprefix(str(_RELATIONSHIPS)) if iri in _RELATIONSHIPS else ""
    label = graph.vocabulary.label(_CODES.get(code, predicate))
    return graph.code_list_term(iri, BF.Relationship, label.lower(), code)


@lru_cache(maxsize=4)
def _relationship_terms(vocabulary: Vocabulary) -> TwoWay:
    """Map relationship terms to properties. Where the Library of Congress has no term, RDA's serves."""
    offered = [*(term.iri for term in relationships(vocabulary)), *_DIRECT.by_bibliotek_o]
    return TwoWay(
        {iri: iri for iri in offered if iri in RDAU and iri not in _TERMS.by_bibliotek_o} | _TERMS.by_bibframe
    )
