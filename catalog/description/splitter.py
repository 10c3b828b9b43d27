"""Splitting a file's graph into records."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

from vocab.namespaces import BF, BIB, DCTERMS, FOAF, OA, OWL
from vocab.terms import Vocabulary

from .authorities import get_agent_iri_variants
from .digests import content_digest, digest
from .graph import (
    SUBJECT,
    Description,
    Literal,
    Node,
    copy_statements,
    find_linked_nodes,
    find_top_nodes,
    walk,
)
from .kinds import UPWARD_LINKS, Kind
from .labels import get_node_name, get_record_label
from .ranks import RANKED_PROPERTIES, sort_by_rank
from .record_detection import INVERSE_LINKS, find_kinds, find_records, group_families

# A value of one of these belongs to its record, whatever IRI the file gave it.
_OWNING_PROPERTIES = frozenset(
    {BIB.hasPreferredTitle, BF.title, BIB.hasActivity, BIB.isTargetOf, BF.identifiedBy}
)


@dataclass(eq=False)
class FoundRecord:
    """One record found in a file. Its nodes belong to the file's graph, which other records share."""

    kind: Kind
    source_iri: str
    """Its IRI in the file; empty for a blank node."""
    thing: Node
    ids: dict[Node, str] = field(default_factory=dict)
    """Each of its nodes, from the top down, with the id that it has within the record."""
    loose: list[Node] = field(default_factory=list)
    links: dict[Node, "FoundRecord"] = field(default_factory=dict)
    """The other records of the file that it mentions."""
    key: str = ""
    """Its identity from one import to the next: its IRI, if it has one."""
    digest: str = ""
    """The hash of its content. An Agent that is made from a mention has none."""

    @property
    def label(self) -> str:
        return get_record_label(self.thing, self.kind).text

    @property
    def parents(self) -> list["FoundRecord"]:
        above = self.thing.nodes(self.kind.parent_link or "")
        return [self.links[node] for node in above if node in self.links]

    @cached_property
    def description(self) -> Description:
        """A cached copy as a description, which callers must not modify."""
        return self.copied()[0]

    def copied(self) -> tuple[Description, dict[Node, Node]]:
        """Return a new description, and the copy of each node. The copies of `links` have no id yet."""
        copies = {node: Node() for node in self.links} | dict(
            zip(self.ids, map(Node, self.ids.values()), strict=True)
        )
        copy_statements(self.ids, copies)
        return Description(copies[self.thing], [copies[node] for node in self.loose]), copies


def split_records(
    subjects: list[Node], vocabulary: Vocabulary, certain: Collection[Node] = ()
) -> list[list[FoundRecord]]:
    """Return groups of records: a Work, its Instances and Items, and the Agents that they first mention.

    Every statement lands in at least one record, if there is a record. Mutates the graph.
    """
    pages = {node for node in subjects if FOAF.primaryTopic in node.statements and _is_page(node)}
    subjects = [node for node in subjects if node not in pages]
    kinds = find_kinds(subjects, vocabulary)
    topics = {topic for page in pages for topic in page.nodes(FOAF.primaryTopic)}
    records = find_records(kinds, subjects, topics, certain)
    if not records:
        return []
    related = list(group_families(records))
    _orient_links(subjects, records)
    held = {node: list(walk(node, stop=records.__contains__)) for node in records}
    loose = _assign_loose_nodes(subjects, held)
    held |= {node: list(walk(node, *loose[node], stop=records.__contains__)) for node in loose}
    found = {node: FoundRecord(kind, node.id, node, loose=loose[node]) for node, kind in records.items()}
    for node, record in found.items():
        _fill_record(record, held[node], found)

    groups = []
    seen: Counter[str] = Counter()
    for family in related:
        members = sorted((found[node] for node in family), key=lambda each: list(Kind).index(each.kind))
        _assign_keys(members, seen)
        agents = _build_authority_agents([part for node in family for part in held[node]], kinds, found)
        groups.append(members + agents)
    return _attach_agents(groups)


def _is_page(node: Node) -> bool:
    """Return whether the node is a Pressmark record's page, whose statements are true of that site alone."""
    return bool(node.id) and node.iris(FOAF.primaryTopic) == [node.id + SUBJECT]


def _assign_keys(family: list[FoundRecord], seen: Counter[str]) -> None:
    """Set each record's key. One with no IRI is keyed by a relative's, or else by content and sequence."""
    named = sorted(each.source_iri for each in family if each.source_iri)
    anchor = named[0] if named else digest(*sorted(each.digest for each in family))
    kinds = Counter(each.kind for each in family if not each.source_iri)
    for each in family:
        each.key = each.source_iri
        if not each.key:
            key = digest(anchor, each.kind, each.digest if kinds[each.kind] > 1 else "")
            seen[key] += 1
            each.key = f"_:{key}-{seen[key]}"


def _build_authority_agents(
    nodes: list[Node], kinds: dict[Node, Kind], found: dict[Node, FoundRecord]
) -> list[FoundRecord]:
    """Build an Agent for each named agent with an authority IRI, in case the catalog has none yet."""
    links = (BIB.hasAgent, BF.agent)
    acting = {
        agent for node in nodes for link in links if link in node.statements for agent in node.values(link)
    }
    agents: dict[str, FoundRecord] = {}
    for node in nodes:
        if node.id and (node in acting or kinds.get(node) is Kind.AGENT) and node not in found:
            key = next(iter(get_agent_iri_variants(node.id)), None)
            if key and key not in agents and get_node_name(node):
                root = Node(SUBJECT).add(OWL.sameAs, Node(node.id))
                for predicate, value in node.pairs():
                    # What is nested stays with the mention, where it is linked to the record's other parts.
                    if isinstance(value, Literal) or not (value.statements or value.is_blank):
                        root.add(predicate, value if isinstance(value, Literal) else Node(value.id))
                ids = {each: each.id for each in walk(root)}
                agents[key] = FoundRecord(Kind.AGENT, node.id, root, ids, key=key)
    return list(agents.values())


def _attach_agents(groups: list[list[FoundRecord]]) -> list[list[FoundRecord]]:
    """Move each Agent that is a group by itself into the first group that links to it."""
    unplaced = {group[0]: group for group in groups if group[0].kind is Kind.AGENT}
    others = [group for group in groups if group[0].kind is not Kind.AGENT]
    for group in others:
        for target in [target for each in group for target in each.links.values()]:
            group.extend(unplaced.pop(target, ()))
    return [*others, *unplaced.values()]


def _orient_links(subjects: list[Node], records: dict[Node, Kind]) -> None:
    """Restate links in the direction in which they are stored, and sort ranked parts."""
    for record in records:
        for downward, upward in UPWARD_LINKS.items():
            for child in filter(records.__contains__, record.nodes(downward)):
                if record not in child.values(upward):
                    child.add(upward, record)
            record.set(downward, (value for value in record.values(downward) if value not in records))
    for predicate, inverse in INVERSE_LINKS.items():
        for subject in (each for each in subjects if predicate in each.statements):
            for target in filter(records.__contains__, subject.nodes(predicate)):
                if subject not in records and subject not in target.values(inverse):
                    target.add(inverse, subject)
    for predicate in RANKED_PROPERTIES:
        for subject in (each for each in subjects if predicate in each.statements):
            subject.set(predicate, sort_by_rank(subject.values(predicate)))


def _assign_loose_nodes(subjects: list[Node], held: dict[Node, list[Node]]) -> dict[Node, list[Node]]:
    """Assign each node that no record reaches to a record that it links to, or else to the first."""
    owners = {node: record for record in reversed(held) for node in held[record] if node.statements}
    owners |= {record: record for record in held}
    loose: dict[Node, list[Node]] = defaultdict(list)
    for top in find_top_nodes(node for node in subjects if node not in owners):
        owner = next((owners[node] for node in walk(top) if node in owners), next(iter(held)))
        loose[owner].append(top)
    return loose


def _fill_record(record: FoundRecord, nodes: list[Node], found: dict[Node, FoundRecord]) -> None:
    """Set the record's node ids, its links to other records, and its digest."""
    record.ids = {node: node.id for node in nodes} | {record.thing: SUBJECT}
    fragments = {SUBJECT}
    for part in _named_parts(record.thing, nodes):
        fragment = "#" + re.sub(r"[^\w.-]", "", _last_segment(part.id), flags=re.ASCII)
        record.ids[part] = fragment if fragment not in fragments and fragment != "#" else ""
        fragments.add(fragment)
    others = sorted(find_linked_nodes(nodes) - record.ids.keys(), key=lambda node: node.id)
    record.links = {other: found[other] for other in others}
    record.digest = content_digest(record.ids, {other: other.id for other in others})


def _named_parts(source: Node, nodes: list[Node]) -> list[Node]:
    """Return the nodes whose IRIs are only the file's way of naming parts of this record."""
    owned = {part for predicate in _OWNING_PROPERTIES for part in source.nodes(predicate)}
    pieces = (
        (part, piece) for part in owned for piece in part.nodes(DCTERMS.hasPart) + part.nodes(OA.hasBody)
    )
    owned |= {piece for part, piece in pieces if _share_stem(part, piece)}
    return [
        node
        for node in nodes
        if node is not source and node.id and node.statements
        if node in owned or (_share_stem(source, node) and not _is_named_elsewhere(node))
    ]


def _is_named_elsewhere(node: Node) -> bool:
    """Return whether another file may describe or mention the node by the same IRI."""
    return bool(
        get_agent_iri_variants(node.id) or {BF.Work, BF.Instance, BF.Item, BF.Hub}.intersection(node.types)
    )


def _share_stem(one: Node, other: Node) -> bool:
    """Return whether two nodes' IRIs differ only in their last segment."""
    return _stem(one.id) == _stem(other.id)


def _stem(iri: str) -> str:
    return iri[: max(iri.rfind("/"), iri.rfind("#"), iri.rfind(":")) + 1]


def _last_segment(iri: str) -> str:
    return iri[len(_stem(iri)) :]
