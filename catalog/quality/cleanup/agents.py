"""The Agents and unlinked headings that a name in a credits note may refer to."""

from collections.abc import Iterable
from dataclasses import dataclass

from catalog.description import SUBJECT, Description, Kind, Literal, Node, describe
from catalog.description.kinds import parse_record_id, record_iri
from catalog.description.labels import get_node_name
from catalog.description.legacy import is_credits_note
from catalog.description.text import split_words
from catalog.models import Record, SearchEntry
from vocab.namespaces import BIB, FOAF

_MAX_OFFERED = 8


@dataclass(frozen=True, slots=True)
class CreditedAgent:
    """An Agent record in this catalog, existing or about to be created."""

    record_id: str
    name: str
    new_class: str = ""
    """The class to create it with, or empty if it exists."""

    def mention(self) -> Node:
        """Return a node that links to it."""
        return Node(record_iri(Kind.AGENT, self.record_id))

    def matches(self, node: Node) -> bool:
        return parse_record_id(node.id) == self.record_id

    def description(self) -> Description:
        agent = describe(FOAF.Agent, self.new_class, id=SUBJECT)
        return Description(agent.add(FOAF.name, Literal(self.name)))


@dataclass(frozen=True, slots=True)
class UnlinkedHeading:
    """An agent that a record already names but that has no record, as from a 700 with no $0."""

    name: str
    classes: tuple[str, ...]

    def mention(self) -> Node:
        """Return a blank node with its name and classes."""
        return describe(*self.classes).add(FOAF.name, Literal(self.name))

    def matches(self, node: Node) -> bool:
        return (name := get_node_name(node)) is not None and name.text == self.name


def find_unlinked_headings(records: Iterable[Record]) -> list[UnlinkedHeading]:
    """Return the distinct agents that these records' Activities name without linking to a record."""
    found = (
        UnlinkedHeading(name.text, tuple(agent.types))
        for record in records
        for activity in record.description.root.nodes(BIB.hasActivity)
        if not is_credits_note(activity)
        for agent in activity.nodes(BIB.hasAgent)
        if (name := get_node_name(agent)) and not parse_record_id(agent.id)
    )
    return list(dict.fromkeys(found))


def filter_headings(name: str, headings: list[UnlinkedHeading]) -> list[UnlinkedHeading]:
    """Return the headings that have every word of this name."""
    wanted = set(split_words(name))
    return [each for each in headings if wanted and wanted.issubset(split_words(each.name))]


def search_agents(name: str) -> list[Record]:
    """Return the best Agents that have every word of this name, in any order: “Beymer, Richard, 1938-”."""
    found = SearchEntry.objects.filter(record__kind=Kind.AGENT).matching(name, weights="A")
    return [each.record for each in found.select_related("record").order_by("-rank", "pk")[:_MAX_OFFERED]]
