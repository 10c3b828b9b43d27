"""Dividing a file's graph into records."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

from vocab.namespaces import BF, BIB, DCTERMS, FOAF, OA, OWL
from vocab.terms import Vocabulary

from .authorities import spellings
from .digests import content_digest, digest
from .graph import SUBJECT, Description, Literal, Node, copy_statements, linked_from, tops, walk
from .kinds import UPWARD_LINKS, Kind
from .labels import label_of, name_of
from .ranks import RANKED, in_rank_order
from .record_detection import TURNED, families, kinds_of, records_among

# A value of one of these belongs to its record, whatever IRI the file gave it.
_OWNING = frozenset({BIB.hasPreferredTitle, BF.title, BIB.hasActivity, BIB.isTargetOf, BF.identifiedBy})


@dataclass(eq=False)
class Found:
    """One record of a file, as a part of the file's graph, which other records share."""

    kind: Kind
    source_iri: str
    """What the file calls it; empty for a blank node."""
    thing: Node
    ids: dict[Node, str] = field(default_factory=dict)
    """Each of its nodes, from the top down, with the id that it has within the record."""
    loose: list[Node] = field(default_factory=list)
    links: dict[Node, "Found"] = field(default_factory=dict)
    """The other records of the file that it mentions."""
    key: str = ""
    """What it is known by from one import to the next: its IRI, if it has one."""
    digest: str = ""
    """Of its content. An Agent that is made from a mention has none."""

    @property
    def label(self) -> str:
        return label_of(self.thing, self.kind).text

    @property
    def parents(self) -> list["Found"]:
        above = self.thing.nodes(self.kind.parent_link or "")
        return [self.links[node] for node in above if node in self.links]

    @cached_property
    def description(self) -> Description:
        """For reading."""
        return self.copied()[0]

    def copied(self) -> tuple[Description, dict[Node, Node]]:
        """A description of its own, and the copy of each node. Those of its `links` have no id yet."""
        copies = {node: Node() for node in self.links} | dict(
            zip(self.ids, map(Node, self.ids.values()), strict=True)
        )
        copy_statements(self.ids, copies)
        return Description(copies[self.thing], [copies[node] for node in self.loose]), copies


def split(subjects: list[Node], vocabulary: Vocabulary, certain: Collection[Node] = ()) -> list[list[Found]]:
    """Each Work with its Instances, their Items, and the Agents that they are the first to name.

    Every statement lands in at least one record, if there is a record. The graph is changed.
    """
    pages = {node for node in subjects if FOAF.primaryTopic in node.statements and _is_page(node)}
    subjects = [node for node in subjects if node not in pages]
    kinds = kinds_of(subjects, vocabulary)
    topics = {topic for page in pages for topic in page.nodes(FOAF.primaryTopic)}
    records = records_among(kinds, subjects, topics, certain)
    if not records:
        return []
    related = list(families(records))
    _turn_links(subjects, records)
    held = {node: list(walk(node, stop=records.__contains__)) for node in records}
    loose = _loose_nodes(subjects, held)
    held |= {node: list(walk(node, *loose[node], stop=records.__contains__)) for node in loose}
    found = {node: Found(kind, node.id, node, loose=loose[node]) for node, kind in records.items()}
    for node, record in found.items():
        _delimit(record, held[node], found)

    groups = []
    seen: Counter[str] = Counter()
    for family in related:
        members = sorted((found[node] for node in family), key=lambda each: list(Kind).index(each.kind))
        _identify(members, seen)
        agents = _authority_agents([part for node in family for part in held[node]], kinds, found)
        groups.append(members + agents)
    return _with_their_agents(groups)


def _is_page(node: Node) -> bool:
    """Whether this is a Pressmark record's page. What is said of it is true of that site alone."""
    return bool(node.id) and node.iris(FOAF.primaryTopic) == [node.id + SUBJECT]


def _identify(family: list[Found], seen: Counter[str]) -> None:
    """A nameless record is known by a named relative, or else as the nth with its family's content."""
    named = sorted(each.source_iri for each in family if each.source_iri)
    anchor = named[0] if named else digest(*sorted(each.digest for each in family))
    kinds = Counter(each.kind for each in family if not each.source_iri)
    for each in family:
        each.key = each.source_iri
        if not each.key:
            key = digest(anchor, each.kind, each.digest if kinds[each.kind] > 1 else "")
            seen[key] += 1
            each.key = f"_:{key}-{seen[key]}"


def _authority_agents(nodes: list[Node], kinds: dict[Node, Kind], found: dict[Node, Found]) -> list[Found]:
    """An Agent for each named agent with an authority IRI, in case the catalog has none yet."""
    links = (BIB.hasAgent, BF.agent)
    acting = {
        agent for node in nodes for link in links if link in node.statements for agent in node.values(link)
    }
    agents: dict[str, Found] = {}
    for node in nodes:
        if node.id and (node in acting or kinds.get(node) is Kind.AGENT) and node not in found:
            key = next(iter(spellings(node.id)), None)
            if key and key not in agents and name_of(node):
                root = Node(SUBJECT).add(OWL.sameAs, Node(node.id))
                for predicate, value in node.pairs():
                    # What is nested stays with the mention, where it is linked to the record's other parts.
                    if isinstance(value, Literal) or not (value.statements or value.is_blank):
                        root.add(predicate, value if isinstance(value, Literal) else Node(value.id))
                ids = {each: each.id for each in walk(root)}
                agents[key] = Found(Kind.AGENT, node.id, root, ids, key=key)
    return list(agents.values())


def _with_their_agents(groups: list[list[Found]]) -> list[list[Found]]:
    unplaced = {group[0]: group for group in groups if group[0].kind is Kind.AGENT}
    others = [group for group in groups if group[0].kind is not Kind.AGENT]
    for group in others:
        for target in [target for each in group for target in each.links.values()]:
            group.extend(unplaced.pop(target, ()))
    return [*others, *unplaced.values()]


def _turn_links(subjects: list[Node], records: dict[Node, Kind]) -> None:
    for record in records:
        for downward, upward in UPWARD_LINKS.items():
            for child in filter(records.__contains__, record.nodes(downward)):
                if record not in child.values(upward):
                    child.add(upward, record)
            record.set(downward, (value for value in record.values(downward) if value not in records))
    for predicate, inverse in TURNED.items():
        for subject in (each for each in subjects if predicate in each.statements):
            for target in filter(records.__contains__, subject.nodes(predicate)):
                if subject not in records and subject not in target.values(inverse):
                    target.add(inverse, subject)
    for predicate in RANKED:
        for subject in (each for each in subjects if predicate in each.statements):
            subject.set(predicate, in_rank_order(subject.values(predicate)))


def _loose_nodes(subjects: list[Node], held: dict[Node, list[Node]]) -> dict[Node, list[Node]]:
    """Nodes that no record leads to go to a record that they lead to, or else to the first."""
    owners = {node: record for record in reversed(held) for node in held[record] if node.statements}
    owners |= {record: record for record in held}
    loose: dict[Node, list[Node]] = defaultdict(list)
    for top in tops(node for node in subjects if node not in owners):
        owner = next((owners[node] for node in walk(top) if node in owners), next(iter(held)))
        loose[owner].append(top)
    return loose


def _delimit(record: Found, nodes: list[Node], found: dict[Node, Found]) -> None:
    """Say which nodes are the record's, what it calls them, and which records they lead to."""
    record.ids = {node: node.id for node in nodes} | {record.thing: SUBJECT}
    fragments = {SUBJECT}
    for part in _named_parts(record.thing, nodes):
        fragment = "#" + re.sub(r"[^\w.-]", "", _last_segment(part.id), flags=re.ASCII)
        record.ids[part] = fragment if fragment not in fragments and fragment != "#" else ""
        fragments.add(fragment)
    others = sorted(linked_from(nodes) - record.ids.keys(), key=lambda node: node.id)
    record.links = {other: found[other] for other in others}
    record.digest = content_digest(record.ids, {other: other.id for other in others})


def _named_parts(source: Node, nodes: list[Node]) -> list[Node]:
    """The nodes whose IRIs are only the file's way of naming pieces of this record."""
    owned = {part for predicate in _OWNING for part in source.nodes(predicate)}
    pieces = (
        (part, piece) for part in owned for piece in part.nodes(DCTERMS.hasPart) + part.nodes(OA.hasBody)
    )
    owned |= {piece for part, piece in pieces if _near(part, piece)}
    return [
        node
        for node in nodes
        if node is not source and node.id and node.statements
        if node in owned or (_near(source, node) and not _is_named_elsewhere(node))
    ]


def _is_named_elsewhere(node: Node) -> bool:
    """Whether another file may describe or mention this by the same IRI."""
    return bool(spellings(node.id) or {BF.Work, BF.Instance, BF.Item, BF.Hub}.intersection(node.types))


def _near(one: Node, other: Node) -> bool:
    """Whether two IRIs differ only in their last segment."""
    return _stem(one.id) == _stem(other.id)


def _stem(iri: str) -> str:
    return iri[: max(iri.rfind("/"), iri.rfind("#"), iri.rfind(":")) + 1]


def _last_segment(iri: str) -> str:
    return iri[len(_stem(iri)) :]
