"""What a cataloguer may decide that a legacy literal becomes, and doing that to a description."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

from catalog.crosswalks.bibframe.activities import presumed_primary
from catalog.description import Description, Kind, Literal, Node, describe
from catalog.description.legacy import LegacyKind, Occurrence, Place, is_credits_note, occurrences
from catalog.description.normalisers import is_hollow
from catalog.description.ranks import renumber
from vocab.namespaces import BF, BIB, DCTERMS, FOAF, OA, RDF, RDFS, RELATORS

from .agents import Agent, Heading
from .proposals.roles import Role
from .queue import listed


class Remedy(ABC):
    @abstractmethod
    def __str__(self) -> str:
        """What the text becomes, in words."""

    @abstractmethod
    def mend(self, found: Occurrence) -> None: ...

    @property
    def agents(self) -> list[Agent]:
        """Those that it links to."""
        return []

    def apply(self, description: Description, key: str) -> bool:
        """Mend the text with this key wherever it stands, and say whether it stood anywhere."""
        found = [each for each in occurrences(description) if each.key == key]
        for each in found:
            self.mend(each)
        return bool(found)


class Dismissal(Remedy):
    def __str__(self) -> str:
        return "Kept as plain text"

    def mend(self, found: Occurrence) -> None:
        # Unmarked where it stands, a credits note would pass for somebody's name.
        if found.kind is LegacyKind.CREDITS:
            Crediting((), found.literal.text).mend(found)
        else:
            found.rewrite(Literal(found.literal.text))


@dataclass(frozen=True)
class Rewording(Remedy):
    literal: Literal

    def __str__(self) -> str:
        return self.literal.text

    def mend(self, found: Occurrence) -> None:
        found.rewrite(self.literal)


@dataclass(frozen=True)
class Sourcing(Remedy):
    label: str
    iri: str = ""

    def __str__(self) -> str:
        return f"{self.label}, linked to {self.iri}" if self.iri else self.label

    def mend(self, found: Occurrence) -> None:
        found.rewrite(Literal(self.label))
        found.place.node.id = self.iri or found.place.node.id


@dataclass(frozen=True)
class Casting(Remedy):
    roles: tuple[Role, ...]

    def __str__(self) -> str:
        return listed(self.roles)

    def mend(self, found: Occurrence) -> None:
        place = _above(found.place)
        found.place.replace(found.literal)
        if is_hollow(found.place.node):
            place.replace(found.place.node)
        _give_roles(place.node, self.roles)


@dataclass(frozen=True)
class Crediting(Remedy):
    credited: tuple[tuple[Agent | Heading, tuple[Role, ...]], ...]
    rest: str = ""
    """What stays a credits note."""

    def __str__(self) -> str:
        named = [f"{listed(roles)}: {agent.name}" for agent, roles in self.credited]
        return "; ".join([*named, *([f"note: {self.rest}"] if self.rest else [])])

    @property
    def agents(self) -> list[Agent]:
        return [agent for agent, _ in self.credited if isinstance(agent, Agent)]

    def mend(self, found: Occurrence) -> None:
        agents = _above(found.place)
        activities, general = _above(agents), agents.node
        holder = activities.node
        primary = presumed_primary(holder, Kind.WORK)
        for agent, roles in self.credited:
            if not (activity := _contribution_of(agent, holder)):
                activity = describe(BIB.Activity).add(BIB.hasAgent, agent.mention())
                activities.replace(general, activity, general)
            _give_roles(activity, roles)
        found.place.replace(found.literal)
        if not found.place.node.values(FOAF.name):
            agents.replace(found.place.node)
        if not general.values(BIB.hasAgent):
            activities.replace(general)
        renumber([each for each in holder.nodes(BIB.hasActivity) if each.is_part])
        # A creator who now comes first would pass for the main entry, which a credit does not make them.
        if (
            BF.Work in holder.types
            and (first := presumed_primary(holder, Kind.WORK))
            and first is not primary
        ):
            first.add(RDF.type, Node(BF.Contribution))
        if self.rest:
            body = describe(OA.TextualBody).add(RDF.value, Literal(self.rest))
            note = describe(OA.Annotation).add(OA.motivatedBy, Node(BIB.listingCredits))
            holder.add(BIB.isTargetOf, note.add(OA.hasTarget, holder).add(OA.hasBody, body))


def _above(place: Place) -> Place:
    if place.above is None:
        raise ValueError("Credits and roles are always parts of something.")
    return place.above


def _contribution_of(agent: Agent | Heading, holder: Node) -> Node | None:
    """Whoever a 508 names often has a 700 already, which needs only the role.

    A date or a place is true of one role, so an Activity with either takes no other.
    """
    for activity in holder.nodes(BIB.hasActivity):
        is_plain = not (activity.values(DCTERMS.date) or activity.values(BIB.atLocation))
        is_theirs = [*map(agent.is_meant_by, activity.nodes(BIB.hasAgent))] == [True]
        if is_plain and is_theirs and not is_credits_note(activity):
            return activity
    return None


def _give_roles(activity: Node, roles: Iterable[Role]) -> None:
    activity.set(RDF.type, [each for each in activity.nodes(RDF.type) if each.id != BIB.ContributorActivity])
    for role in roles:
        if role.iri in BIB:
            activity.add(RDF.type, Node(role.iri))
        elif role.iri in RELATORS:
            activity.add(BF.role, Node(role.iri))
        elif role.label not in [each.text(RDFS.label) for each in activity.nodes(BF.role)]:
            activity.add(BF.role, describe(BF.Role).add(RDFS.label, Literal(role.label)))
