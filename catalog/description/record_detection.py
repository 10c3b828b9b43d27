"""Distinguishing the records that a graph describes from the resources that it only mentions."""

import re
from collections.abc import Collection, Iterable, Iterator

from vocab.namespaces import BF, BIB, DCTERMS, OA, RDF, RDFS
from vocab.terms import Vocabulary

from .authorities import get_agent_iri_variants
from .graph import Node, find_linked_nodes, walk
from .kinds import UPWARD_LINKS, Kind

HIERARCHY_LINKS = (*UPWARD_LINKS, *UPWARD_LINKS.values())
# Links that a file may state in one direction only, each with the inverse that a record needs.
INVERSE_LINKS = {OA.hasTarget: BIB.isTargetOf, BIB.isActivityOf: BIB.hasActivity}
# A citation gives titles, creators and numbers. It does not have these properties.
_RECORD_PROPERTIES = frozenset({BF.adminMetadata, *UPWARD_LINKS.values()})
_FULL_DESCRIPTION_PROPERTIES = _RECORD_PROPERTIES | {BF.subject, DCTERMS.subject, BF.genreForm}
_STUB_PROPERTIES = frozenset({RDF.type, RDFS.label})
_FIELD_FRAGMENT = re.compile(r"#[A-Za-z]+\d{3}(-\d+)*$")
_CODE_LISTS = "http://id.loc.gov/vocabulary/"


def find_records(
    kinds: dict[Node, Kind], subjects: list[Node], topics: set[Node], certain: Collection[Node] = ()
) -> dict[Node, Kind]:
    """Return the nodes in `kinds` that should become records.

    `topics` are the resources that have pages in a Pressmark export. `certain` are those that the file's
    reader already knows to be records.
    """
    mentioned = {
        value
        for subject in subjects
        for predicate, values in subject.statements.items()
        if predicate not in INVERSE_LINKS
        for value in values
        if type(value) is Node
    }
    resources = [node for node, kind in kinds.items() if kind is not Kind.AGENT]
    chosen = topics.union(certain, _find_described(resources, topics))
    documents = set(map(_document_iri, chosen))

    def is_agent(node: Node) -> bool:
        if node not in mentioned:
            return True
        # Known only by name, by a code, or as a piece of a record, it stays in the record that links to it.
        if topics or node.is_blank or node.id.startswith(_CODE_LISTS):
            return False
        return not get_agent_iri_variants(node.id) and not _is_field_fragment(node, documents)

    return {n: kind for n, kind in kinds.items() if n in chosen or (kind is Kind.AGENT and is_agent(n))}


def find_kinds(subjects: list[Node], vocabulary: Vocabulary) -> dict[Node, Kind]:
    return {node: kind for node in subjects if (kind := Kind.of(node, vocabulary))}


def group_families(resources: Iterable[Node]) -> Iterator[list[Node]]:
    """Yield each Work with its Instances and their Items."""
    relatives: dict[Node, list[Node]] = {node: [] for node in resources}
    for node, its in relatives.items():
        for other in (each for predicate in HIERARCHY_LINKS for each in node.nodes(predicate)):
            if other in relatives:
                its.append(other)
                relatives[other].append(node)
    seen: set[Node] = set()
    for first in relatives:
        if first not in seen:
            seen.add(first)
            family = [first]
            for member in family:
                family.extend(new := [each for each in dict.fromkeys(relatives[member]) if each not in seen])
                seen.update(new)
            yield family


def _find_described(resources: list[Node], topics: set[Node]) -> set[Node]:
    """Return the Works, Instances and Items that are described rather than only cited."""
    family_of = {node: family for family in group_families(resources) for node in family}
    citers: dict[Node, list[Node]] = {node: [] for node in resources}
    for node in resources if len({family[0] for family in family_of.values()}) > 1 else ():
        for cited in find_linked_nodes(walk(node, stop=family_of.__contains__)) & family_of.keys():
            if family_of[cited] is not family_of[node]:
                citers[cited].append(node)

    described: set[Node] = set()
    for family in (family for node, family in family_of.items() if node is family[0]):
        citing = [citer for member in family for citer in citers[member]]
        if topics and (citing or topics.intersection(family)):
            described.update(topics.intersection(family))
        elif not citing or any(_is_fully_described(member, citing) for member in family):
            described.update([member for member in family if not _is_stub(member)] or family)
    # Works that only cite each other have no record to stay with.
    reached = set(walk(*described, *topics)) if len(described) < len(resources) else described
    for node in resources:
        if node not in reached and not node.is_blank:
            described.update(family_of[node])
    return described


def _is_fully_described(node: Node, citing: list[Node]) -> bool:
    # Where records come with their administrative metadata, nothing less marks one.
    marks = (
        _RECORD_PROPERTIES
        if any(BF.adminMetadata in citer.statements for citer in citing)
        else _FULL_DESCRIPTION_PROPERTIES
    )
    if node.is_blank or BF.Hub in node.types or marks.isdisjoint(node.statements):
        return False
    return not any(_is_field_fragment(node, {_document_iri(citer)}) for citer in citing)


def _is_field_fragment(node: Node, documents: set[str]) -> bool:
    """Return whether a converter named the node after a field of these records, as in ``#Work776-30``."""
    return _document_iri(node) in documents and bool(_FIELD_FRAGMENT.search(node.id))


def _is_stub(node: Node) -> bool:
    """Return whether the node is only a labelled link to a relative that is described elsewhere."""
    return not node.is_blank and _STUB_PROPERTIES.issuperset(node.statements)


def _document_iri(node: Node) -> str:
    """Return the node's IRI without its fragment, or an empty string if it has no fragment."""
    return node.id.rpartition("#")[0]
