"""Finding and classifying legacy literals, which hold text that a converter could not parse."""

from dataclasses import dataclass
from enum import StrEnum
from hashlib import blake2b

from vocab.namespaces import BF, BIB, BIBDT, DCTERMS, FOAF, RDF, SCHEMA, VIVO

from .graph import Description, Literal, Node, Value

LEGACY_DATATYPE = BIBDT.legacySourceData


class LegacyKind(StrEnum):
    """What a legacy literal's text represents, judging by where it occurs."""

    CREDITS = "credits"
    DATE = "date"
    SOURCE = "source"
    ROLE = "role"
    OTHER = "other"

    @property
    def label(self) -> str:
        return self.capitalize()


_DATE_PROPERTIES = frozenset(
    {DCTERMS.date, BF.date, BF.copyrightDate, BF.originDate, SCHEMA.birthDate, SCHEMA.deathDate}
)
_KIND_BY_LINK = {BIB.hasSource: LegacyKind.SOURCE, BF.source: LegacyKind.SOURCE, BF.role: LegacyKind.ROLE}
_BARE_ACTIVITY = frozenset({RDF.type, VIVO.rank, BIB.hasAgent})


@dataclass(frozen=True, slots=True)
class ValueLocation:
    """The node and property that have a value. `above` is that node's own location."""

    node: Node
    predicate: str
    above: "ValueLocation | None" = None

    def replace(self, old: Value, *new: Value) -> None:
        values = self.node.values(self.predicate)
        self.node.set(
            self.predicate, [each for value in values for each in (new if value == old else [value])]
        )


@dataclass(frozen=True, slots=True)
class LegacyOccurrence:
    """A legacy literal and its location in a description."""

    literal: Literal
    place: ValueLocation

    @property
    def kind(self) -> LegacyKind:
        place, above = self.place, self.place.above
        if place.predicate in _DATE_PROPERTIES:
            return LegacyKind.DATE
        if place.predicate == FOAF.name and above and above.above and is_credits_note(above.node):
            return LegacyKind.CREDITS
        return _KIND_BY_LINK.get(above.predicate if above else "", LegacyKind.OTHER)

    @property
    def key(self) -> str:
        """A hash shared by all occurrences with this kind and text."""
        return blake2b(f"{self.kind} {self.literal.text}".encode(), digest_size=12).hexdigest()

    def rewrite(self, literal: Literal) -> None:
        self.place.replace(self.literal, literal)


def find_legacy_occurrences(description: Description) -> list[LegacyOccurrence]:
    """Return a description's legacy literals. A node with several paths counts once, by the shortest."""
    reached: dict[Node, ValueLocation | None] = dict.fromkeys([description.root, *description.loose])
    nodes, found = list(reached), []
    for node in nodes:
        for predicate, values in node.statements.items():
            for value in values:
                if isinstance(value, Literal):
                    if value.datatype == LEGACY_DATATYPE:
                        found.append(LegacyOccurrence(value, ValueLocation(node, predicate, reached[node])))
                elif value.statements and value not in reached:
                    reached[value] = ValueLocation(node, predicate, reached[node])
                    nodes.append(value)
    return found


def is_credits_note(activity: Node) -> bool:
    """Return whether this is a general Activity that only carries legacy text as its agent's name."""
    names = (name for agent in activity.nodes(BIB.hasAgent) for name in agent.literals(FOAF.name))
    return (
        set(activity.types) <= {BIB.Activity}
        and _BARE_ACTIVITY.issuperset(activity.statements)
        and any(name.datatype == LEGACY_DATATYPE for name in names)
    )
