"""The fixes that a cataloguer can apply to a legacy literal."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

from catalog.crosswalks.bibframe.activities import find_implied_primary
from catalog.description import Description, Kind, Literal, Node, describe
from catalog.description.legacy import (
    LegacyKind,
    LegacyOccurrence,
    ValueLocation,
    find_legacy_occurrences,
    is_credits_note,
)
from catalog.description.normalisers import is_empty_part
from catalog.description.ranks import renumber
from vocab.namespaces import BF, BIB, DCTERMS, FOAF, OA, RDF, RDFS, RELATORS

from .agents import CreditedAgent, UnlinkedHeading
from .proposals.roles import CreditRole
from .queue import format_roles


class Fix(ABC):
    """A decision about what a legacy text becomes."""

    @abstractmethod
    def __str__(self) -> str:
        """Describe the result for the cataloguer."""

    @abstractmethod
    def fix_occurrence(self, found: LegacyOccurrence) -> None: ...

    @property
    def agents(self) -> list[CreditedAgent]:
        """The Agents that the fix links to."""
        return []

    def apply(self, description: Description, key: str) -> bool:
        """Fix every occurrence of the text with this key, and return whether there were any."""
        found = [each for each in find_legacy_occurrences(description) if each.key == key]
        for each in found:
            self.fix_occurrence(each)
        return bool(found)


class KeepAsText(Fix):
    """The fix that keeps the text, without its legacy datatype."""

    def __str__(self) -> str:
        return "Kept as plain text"

    def fix_occurrence(self, found: LegacyOccurrence) -> None:
        # Left in place as a plain literal, a credits note would be taken for an agent's name.
        if found.kind is LegacyKind.CREDITS:
            AddCredits((), found.literal.text).fix_occurrence(found)
        else:
            found.rewrite(Literal(found.literal.text))


@dataclass(frozen=True)
class ReplaceLiteral(Fix):
    """The fix that replaces the text with another literal, such as an EDTF date."""

    literal: Literal

    def __str__(self) -> str:
        return self.literal.text

    def fix_occurrence(self, found: LegacyOccurrence) -> None:
        found.rewrite(self.literal)


@dataclass(frozen=True)
class LinkSource(Fix):
    """The fix that gives a source its label and, optionally, its IRI."""

    label: str
    iri: str = ""

    def __str__(self) -> str:
        return f"{self.label}, linked to {self.iri}" if self.iri else self.label

    def fix_occurrence(self, found: LegacyOccurrence) -> None:
        found.rewrite(Literal(self.label))
        found.place.node.id = self.iri or found.place.node.id


@dataclass(frozen=True)
class AssignRoles(Fix):
    """The fix that replaces a role's text with roles on its Activity."""

    roles: tuple[CreditRole, ...]

    def __str__(self) -> str:
        return format_roles(self.roles)

    def fix_occurrence(self, found: LegacyOccurrence) -> None:
        place = _parent_place(found.place)
        found.place.replace(found.literal)
        if is_empty_part(found.place.node):
            place.replace(found.place.node)
        _add_roles(place.node, self.roles)


@dataclass(frozen=True)
class AddCredits(Fix):
    """The fix that turns a credits note into an Activity for each agent."""

    credited: tuple[tuple[CreditedAgent | UnlinkedHeading, tuple[CreditRole, ...]], ...]
    rest: str = ""
    """The text that stays as a credits note."""

    def __str__(self) -> str:
        named = [f"{format_roles(roles)}: {agent.name}" for agent, roles in self.credited]
        return "; ".join([*named, *([f"note: {self.rest}"] if self.rest else [])])

    @property
    def agents(self) -> list[CreditedAgent]:
        return [agent for agent, _ in self.credited if isinstance(agent, CreditedAgent)]

    def fix_occurrence(self, found: LegacyOccurrence) -> None:
        agents = _parent_place(found.place)
        activities, general = _parent_place(agents), agents.node
        holder = activities.node
        primary = find_implied_primary(holder, Kind.WORK)
        for agent, roles in self.credited:
            if not (activity := _find_activity(agent, holder)):
                activity = describe(BIB.Activity).add(BIB.hasAgent, agent.mention())
                activities.replace(general, activity, general)
            _add_roles(activity, roles)
        found.place.replace(found.literal)
        if not found.place.node.values(FOAF.name):
            agents.replace(found.place.node)
        if not general.values(BIB.hasAgent):
            activities.replace(general)
        renumber([each for each in holder.nodes(BIB.hasActivity) if each.is_part])
        # A creator who now comes first would pass for the main entry, which a credit does not make them.
        if (
            BF.Work in holder.types
            and (first := find_implied_primary(holder, Kind.WORK))
            and first is not primary
        ):
            first.add(RDF.type, Node(BF.Contribution))
        if self.rest:
            body = describe(OA.TextualBody).add(RDF.value, Literal(self.rest))
            note = describe(OA.Annotation).add(OA.motivatedBy, Node(BIB.listingCredits))
            holder.add(BIB.isTargetOf, note.add(OA.hasTarget, holder).add(OA.hasBody, body))


def _parent_place(place: ValueLocation) -> ValueLocation:
    if place.above is None:
        raise ValueError("Credits and roles are always parts of something.")
    return place.above


def _find_activity(agent: CreditedAgent | UnlinkedHeading, holder: Node) -> Node | None:
    """Return the agent's existing Activity, if it can take another role.

    Whoever a 508 names often has a 700 already, which needs only the role. A date or a place is true of one
    role, so an Activity with either takes no other.
    """
    for activity in holder.nodes(BIB.hasActivity):
        is_plain = not (activity.values(DCTERMS.date) or activity.values(BIB.atLocation))
        is_theirs = [*map(agent.matches, activity.nodes(BIB.hasAgent))] == [True]
        if is_plain and is_theirs and not is_credits_note(activity):
            return activity
    return None


def _add_roles(activity: Node, roles: Iterable[CreditRole]) -> None:
    activity.set(RDF.type, [each for each in activity.nodes(RDF.type) if each.id != BIB.ContributorActivity])
    for role in roles:
        if role.iri in BIB:
            activity.add(RDF.type, Node(role.iri))
        elif role.iri in RELATORS:
            activity.add(BF.role, Node(role.iri))
        elif role.label not in [each.text(RDFS.label) for each in activity.nodes(BF.role)]:
            activity.add(BF.role, describe(BF.Role).add(RDFS.label, Literal(role.label)))
