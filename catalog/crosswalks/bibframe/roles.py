"""Converting roles: relator terms in BIBFRAME, subclasses of bib:Activity in bibliotek-o."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

from catalog.description.graph import Literal, Node
from vocab.namespaces import BF, BIB, RDF, RDFS, RELATORS, SKOS
from vocab.terms import Vocabulary

from .graph_edits import GraphIndex, TwoWay, add_missing, has_only, normalise_label, remove_values, retype

# What catalogs wrote before RDA spelled roles out.
_ABBREVIATIONS = {"arr": "arr", "comp": "com", "ed": "edt", "ill": "ill", "illus": "ill", "tr": "trl"}


@dataclass(frozen=True, slots=True)
class _RoleIndex:
    """The Activity class of each relator, and the relator of each label or abbreviation."""

    classes: TwoWay
    by_words: dict[str, str]


def read(activity: Node, graph: GraphIndex, *, excluding: Collection[str] = ()) -> None:
    """Convert bf:role values into Activity classes, except for the classes in `excluding`.

    A role is kept if it has no class, or if it is in a catalog's own words.
    """
    for role in activity.nodes(BF.role):
        rdf_class = _find_activity_class(role, graph.vocabulary)
        if rdf_class and rdf_class not in excluding:
            retype(activity, adding=[rdf_class])
            if role.id in RELATORS or _is_standard(role, rdf_class, graph):
                remove_values(activity, BF.role, [role])


def write(activity: Node, graph: GraphIndex, *, excluding: Collection[str] = ()) -> None:
    """Convert Activity classes, except those in `excluding`, into bf:role values."""
    types = activity.types
    # A role in a catalog's own words is dropped once the Activity loses the class that it names.
    stale = [
        role
        for role in activity.nodes(BF.role)
        if role.id not in RELATORS
        and _find_activity_class(role, graph.vocabulary) not in ("", *types, *excluding)
    ]
    remove_values(activity, BF.role, stale)
    relators = _index_roles(graph.vocabulary).classes.by_bibliotek_o
    classes = [each for each in types if each in relators and each not in excluding]
    add_missing(activity, BF.role, [build_relator(relators[each], graph) for each in classes])
    retype(activity, without=classes)


def build_relator(iri: str, graph: GraphIndex) -> Node:
    """Return the node for a relator term, with its label and code."""
    return graph.code_list_term(
        iri, BF.Role, graph.vocabulary.label(iri).lower(), iri.removeprefix(str(RELATORS))
    )


def find_relator(role: Node, vocabulary: Vocabulary) -> str:
    """Return the IRI of the relator term that a role is, or that its label or code names."""
    return (
        role.id
        if role.id in RELATORS
        else _index_roles(vocabulary).classes.by_bibliotek_o.get(_find_activity_class(role, vocabulary), "")
    )


def _find_activity_class(role: Node, vocabulary: Vocabulary) -> str:
    roles = _index_roles(vocabulary)
    if role.id in RELATORS:
        return roles.classes.by_bibframe.get(role.id, "")
    named = [
        *role.iris(SKOS.closeMatch),
        *(RELATORS[normalise_label(code.text)] for code in role.literals(BF.code)),
        *(roles.by_words.get(normalise_label(label.text), "") for label in role.literals(RDFS.label)),
    ]
    return next(filter(None, map(roles.classes.by_bibframe.get, named)), "")


def _is_standard(role: Node, rdf_class: str, graph: GraphIndex) -> bool:
    """Return whether the role is a blank node that adds nothing to the relator term."""
    standard = build_relator(_index_roles(graph.vocabulary).classes.by_bibliotek_o[rdf_class], graph)
    return (
        role.is_blank
        and has_only(role, RDF.type, RDFS.label, BF.code)
        and set(role.types) <= {BF.Role}
        and all(pair in standard.pairs() for pair in role.pairs() if isinstance(pair[1], Literal))
    )


@lru_cache(maxsize=4)
def _index_roles(vocabulary: Vocabulary) -> _RoleIndex:
    coded = [term for term in vocabulary.descendants(BIB.Activity) if term.code and term.iri in BIB]
    classes = TwoWay({RELATORS[term.code]: term.iri for term in coded})
    by_words = {word: RELATORS[code] for word, code in _ABBREVIATIONS.items()}
    return _RoleIndex(
        classes, by_words | {normalise_label(vocabulary.label(iri)): iri for iri in classes.by_bibframe}
    )
