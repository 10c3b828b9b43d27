"""The Agents and unlinked headings that a name in a credits note may refer to."""

from collections.abc import Iterable
from dataclasses import dataclass

from catalog.description import SUBJECT, Description, Kind, Literal, Node, describe
from catalog.description.kinds import record_id_in, record_iri
from catalog.description.labels import name_of
from catalog.description.legacy import is_credits_note
from catalog.description.text import words
from catalog.models import Record, SearchEntry
from vocab.namespaces import BIB, FOAF

_MAX_OFFERED = 8


@dataclass(frozen=True, slots=True)
class Agent:
    """An Agent record in this catalog, existing or about to be created."""

    record_id: str
    name: str
    new_class: str = ""
    """The class to create it with, or empty if it exists."""

    def mention(self) -> Node:
        """Return a node that links to it."""
        return Node(record_iri(Kind.AGENT, self.record_id))

    def matches(self, node: Node) -> bool:
        return record_id_in(node.id) == self.record_id

    def description(self) -> Description:
        agent = describe(FOAF.Agent, self.new_class, id=SUBJECT)
        return Description(agent.add(FOAF.name, Literal(self.name)))


@dataclass(frozen=True, slots=True)
class Heading:
    """An agent that a record already names but that has no record, as from a 700 with no $0."""

    name: str
    classes: tuple[str, ...]

    def mention(self) -> Node:
        """Return a blank node with its name and classes."""
        return describe(*self.classes).add(FOAF.name, Literal(self.name))

    def matches(self, node: Node) -> bool:
        return (name := name_of(node)) is not None and name.text == self.name


def headings_in(records: Iterable[Record]) -> list[Heading]:
    """Return the distinct agents that these records' Activities name without linking to a record."""
    found = (
        Heading(name.text, tuple(agent.types))
        for record in records
        for activity in record.description.root.nodes(BIB.hasActivity)
        if not is_credits_note(activity)
        for agent in activity.nodes(BIB.hasAgent)
        if (name := name_of(agent)) and not record_id_in(agent.id)
    )
    return list(dict.fromkeys(found))


def headings_like(name: str, headings: list[Heading]) -> list[Heading]:
    """Return the headings that have every word of this name."""
    wanted = set(words(name))
    return [each for each in headings if wanted and wanted.issubset(words(each.name))]


def agents_like(name: str) -> list[Record]:
    """Return the best Agents that have every word of this name, in any order: “Beymer, Richard, 1938-”."""
    found = SearchEntry.objects.filter(record__kind=Kind.AGENT).matching(name, weights="A")
    return [each.record for each in found.select_related("record").order_by("-rank", "pk")[:_MAX_OFFERED]]
