"""Relations: bf:Relation nodes and BIBFRAME's direct properties, against RDA's and Dublin Core's.

A link has no part on which to note how it came. So it leaves both ways: as a bf:Relation, which is how
the Library of Congress writes it, and by the direct property, which is how BIBFRAME 2.0 did.
"""

import re
from functools import lru_cache

from catalog.description.graph import Node, Value, describe
from vocab.builtin import builtin
from vocab.correspondences import Match, correspondences
from vocab.namespaces import BF, RDAU, RDF, RDFS, Namespace
from vocab.relationships import relationships
from vocab.terms import Vocabulary

from .graph_edits import Graph, TwoWay, drop, identity, move, says_only, state
from .title_parts import ELEMENT_CLASSES

_RELATIONSHIPS = Namespace("http://id.loc.gov/vocabulary/relationship/")
_DIRECT = TwoWay(
    {
        each.bibframe: each.bibliotek_o
        for each in correspondences()
        if each.match is Match.SAME and (each.bibliotek_o in RDAU or each.bibframe in (BF.hasPart, BF.partOf))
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
_TERMS = TwoWay({_RELATIONSHIPS[code]: _DIRECT.ours.get(direct, direct) for code, direct in _CODES.items()})
# The Library of Congress uses dcterms:isPartOf to put a record in one of its datasets.
_DATASET = re.compile(r"http://id\.loc\.gov/resources/\w+/?")
SWAPPED = frozenset(_DIRECT.ours)


def read(graph: Graph) -> None:
    for theirs in filter(_DIRECT.ours.__contains__, graph.predicates):
        for holder in graph.having(theirs):
            move(holder, theirs, _DIRECT.ours[theirs])
    for holder in graph.having(BF.relation):
        for relation in holder.nodes(BF.relation):
            if predicate := _property_for(relation, graph):
                drop(holder, BF.relation, [relation])
                state(holder, predicate, relation.values(BF.associatedResource))


def write(graph: Graph) -> None:
    terms = _terms(graph.vocabulary)
    for ours in filter(terms.theirs.__contains__, graph.predicates):
        for holder in graph.having(ours):
            targets = list(filter(_is_related, holder.values(ours)))
            if theirs := _DIRECT.theirs.get(ours):
                drop(holder, ours, targets)
                state(holder, theirs, targets)
            known = {
                identity(relation.values(BF.associatedResource)[0])
                for relation in holder.nodes(BF.relation)
                if _property_for(relation, graph) == ours
            }
            for target in targets:
                if isinstance(target, Node) and identity(target) not in known:
                    relation = describe(BF.Relation).add(BF.relationship, _relationship(ours, graph))
                    holder.add(BF.relation, relation.add(BF.associatedResource, target))


def properties() -> set[str]:
    """Those that bibliotek-o relates two things with."""
    return {*_terms(builtin()).theirs, *(term.iri for term in relationships(builtin()))}


def _is_related(value: Value) -> bool:
    if not isinstance(value, Node):
        return True
    return not _DATASET.fullmatch(value.id) and not any(each in ELEMENT_CLASSES for each in value.types)


def _property_for(relation: Node, graph: Graph) -> str:
    """The property that says all that a bf:Relation does, if there is one."""
    kinds, targets = relation.nodes(BF.relationship), relation.nodes(BF.associatedResource)
    if not (
        relation.is_blank
        and says_only(relation, RDF.type, BF.relationship, BF.associatedResource)
        and set(relation.types) <= {BF.Relation}
        and len(kinds) == len(relation.values(BF.relationship)) == 1
        and len(targets) == len(relation.values(BF.associatedResource)) == 1
        and _is_related(targets[0])
    ):
        return ""
    predicate = _terms(graph.vocabulary).ours.get(kinds[0].id, "")
    if predicate and kinds[0].id not in _RELATIONSHIPS:
        own_words = set(kinds[0].values(RDFS.label)) - set(_relationship(predicate, graph).values(RDFS.label))
        return "" if own_words else predicate
    return predicate


def _relationship(predicate: str, graph: Graph) -> Node:
    iri = _terms(graph.vocabulary).theirs[predicate]
    code = iri.removeprefix(str(_RELATIONSHIPS)) if iri in _RELATIONSHIPS else ""
    label = graph.vocabulary.label(_CODES.get(code, predicate))
    return graph.listed(iri, BF.Relationship, label.lower(), code)


@lru_cache(maxsize=4)
def _terms(vocabulary: Vocabulary) -> TwoWay:
    """Where the Library of Congress has no term, RDA's property names the relationship."""
    offered = [*(term.iri for term in relationships(vocabulary)), *_DIRECT.theirs]
    return TwoWay({iri: iri for iri in offered if iri in RDAU and iri not in _TERMS.theirs} | _TERMS.ours)
