"""Roles: relator terms in BIBFRAME, subclasses of bib:Activity in bibliotek-o."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

from catalog.description.graph import Literal, Node
from vocab.namespaces import BF, BIB, RDF, RDFS, RELATORS, SKOS
from vocab.terms import Vocabulary

from .graph_edits import Graph, TwoWay, bare_words, drop, retype, says_only, state

# What catalogs wrote before RDA spelled roles out.
_ABBREVIATIONS = {"arr": "arr", "comp": "com", "ed": "edt", "ill": "ill", "illus": "ill", "tr": "trl"}


@dataclass(frozen=True, slots=True)
class _Roles:
    classes: TwoWay
    by_words: dict[str, str]


def read(activity: Node, graph: Graph, *, leaving: Collection[str] = ()) -> None:
    """A role stays if no class says it, or if it is in a catalog's own words."""
    for role in activity.nodes(BF.role):
        rdf_class = _class_of(role, graph.vocabulary)
        if rdf_class and rdf_class not in leaving:
            retype(activity, adding=[rdf_class])
            if role.id in RELATORS or _is_standard(role, rdf_class, graph):
                drop(activity, BF.role, [role])


def write(activity: Node, graph: Graph, *, leaving: Collection[str] = ()) -> None:
    types = activity.types
    # A role's own words go when the class that they spell does.
    stale = [
        role
        for role in activity.nodes(BF.role)
        if role.id not in RELATORS and _class_of(role, graph.vocabulary) not in ("", *types, *leaving)
    ]
    drop(activity, BF.role, stale)
    relators = _roles(graph.vocabulary).classes.theirs
    classes = [each for each in types if each in relators and each not in leaving]
    state(activity, BF.role, [relator(relators[each], graph) for each in classes])
    retype(activity, without=classes)


def relator(iri: str, graph: Graph) -> Node:
    return graph.listed(iri, BF.Role, graph.vocabulary.label(iri).lower(), iri.removeprefix(str(RELATORS)))


def relator_meant_by(role: Node, vocabulary: Vocabulary) -> str:
    """The IRI of the relator term that a role is, or that its words or code name."""
    return (
        role.id
        if role.id in RELATORS
        else _roles(vocabulary).classes.theirs.get(_class_of(role, vocabulary), "")
    )


def _class_of(role: Node, vocabulary: Vocabulary) -> str:
    roles = _roles(vocabulary)
    if role.id in RELATORS:
        return roles.classes.ours.get(role.id, "")
    named = [
        *role.iris(SKOS.closeMatch),
        *(RELATORS[bare_words(code.text)] for code in role.literals(BF.code)),
        *(roles.by_words.get(bare_words(label.text), "") for label in role.literals(RDFS.label)),
    ]
    return next(filter(None, map(roles.classes.ours.get, named)), "")


def _is_standard(role: Node, rdf_class: str, graph: Graph) -> bool:
    """Whether a blank role says nothing that the relator term does not."""
    standard = relator(_roles(graph.vocabulary).classes.theirs[rdf_class], graph)
    return (
        role.is_blank
        and says_only(role, RDF.type, RDFS.label, BF.code)
        and set(role.types) <= {BF.Role}
        and all(pair in standard.pairs() for pair in role.pairs() if isinstance(pair[1], Literal))
    )


@lru_cache(maxsize=4)
def _roles(vocabulary: Vocabulary) -> _Roles:
    coded = [term for term in vocabulary.descendants(BIB.Activity) if term.code and term.iri in BIB]
    classes = TwoWay({RELATORS[term.code]: term.iri for term in coded})
    by_words = {word: RELATORS[code] for word, code in _ABBREVIATIONS.items()}
    return _Roles(classes, by_words | {bare_words(vocabulary.label(iri)): iri for iri in classes.ours})
