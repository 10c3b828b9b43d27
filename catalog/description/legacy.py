"""Legacy literals: text that a converter could not parse, and where in a description it stands."""

from dataclasses import dataclass
from enum import StrEnum
from hashlib import blake2b

from vocab.namespaces import BF, BIB, BIBDT, DCTERMS, FOAF, RDF, SCHEMA, VIVO

from .graph import Description, Literal, Node, Value

LEGACY = BIBDT.legacySourceData


class LegacyKind(StrEnum):
    CREDITS = "credits"
    DATE = "date"
    SOURCE = "source"
    ROLE = "role"
    OTHER = "other"

    @property
    def label(self) -> str:
        return self.capitalize()


_DATES = frozenset(
    {DCTERMS.date, BF.date, BF.copyrightDate, BF.originDate, SCHEMA.birthDate, SCHEMA.deathDate}
)
_BY_LINK = {BIB.hasSource: LegacyKind.SOURCE, BF.source: LegacyKind.SOURCE, BF.role: LegacyKind.ROLE}
_BARE_ACTIVITY = frozenset({RDF.type, VIVO.rank, BIB.hasAgent})


@dataclass(frozen=True, slots=True)
class Place:
    """Where a value stands: in a property of a node, which may be a value in turn."""

    node: Node
    predicate: str
    above: "Place | None" = None

    def replace(self, old: Value, *new: Value) -> None:
        values = self.node.values(self.predicate)
        self.node.set(
            self.predicate, [each for value in values for each in (new if value == old else [value])]
        )


@dataclass(frozen=True, slots=True)
class Occurrence:
    literal: Literal
    place: Place

    @property
    def kind(self) -> LegacyKind:
        place, above = self.place, self.place.above
        if place.predicate in _DATES:
            return LegacyKind.DATE
        if place.predicate == FOAF.name and above and above.above and is_credits_note(above.node):
            return LegacyKind.CREDITS
        return _BY_LINK.get(above.predicate if above else "", LegacyKind.OTHER)

    @property
    def key(self) -> str:
        """The same wherever this text is of this kind."""
        return blake2b(f"{self.kind} {self.literal.text}".encode(), digest_size=12).hexdigest()

    def rewrite(self, literal: Literal) -> None:
        self.place.replace(self.literal, literal)


def occurrences(description: Description) -> list[Occurrence]:
    """A node that is reached in several ways counts once, by the nearest."""
    reached: dict[Node, Place | None] = dict.fromkeys([description.root, *description.loose])
    nodes, found = list(reached), []
    for node in nodes:
        for predicate, values in node.statements.items():
            for value in values:
                if isinstance(value, Literal):
                    if value.datatype == LEGACY:
                        found.append(Occurrence(value, Place(node, predicate, reached[node])))
                elif value.statements and value not in reached:
                    reached[value] = Place(node, predicate, reached[node])
                    nodes.append(value)
    return found


def is_credits_note(activity: Node) -> bool:
    """Whether this is a general Activity that is there only to hold a legacy text as its agent's name."""
    names = (name for agent in activity.nodes(BIB.hasAgent) for name in agent.literals(FOAF.name))
    return (
        set(activity.types) <= {BIB.Activity}
        and _BARE_ACTIVITY.issuperset(activity.statements)
        and any(name.datatype == LEGACY for name in names)
    )
