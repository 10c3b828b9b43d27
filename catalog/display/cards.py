"""Cards: a record's name and enough details to tell it from its namesakes in a list."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import filterfalse

from catalog.description import Description, Kind, Node, Value
from catalog.description.dates import format_edtf
from catalog.description.document import build_excerpt, from_document
from catalog.description.kinds import UPWARD_LINKS, get_parent_ids
from catalog.description.legacy import is_credits_note
from catalog.models import Record
from vocab.namespaces import BF, BIB, DCTERMS, RDF, SCHEMA
from vocab.terms import Vocabulary

from .names import DisplayName, NameResolver
from .rda_types import RdaTypes, get_content_type_properties

_MAX_AGENTS = 3
_DETAIL_PROPERTIES = (
    BIB.hasActivity,
    BF.editionStatement,
    BIB.heldBy,
    BF.sublocation,
    SCHEMA.birthDate,
    SCHEMA.deathDate,
)


@dataclass(slots=True)
class Card:
    """A record's name and details, with the cards of its Instances or Items."""

    record: Record
    name: DisplayName
    details: list[DisplayName]
    below: list["Card"] = field(default_factory=list)


def build_cards(records: Iterable[Record], vocabulary: Vocabulary, *, levels_below: int = 0) -> list[Card]:
    """Return a card for each record, with its descendants' cards nested to this many levels."""
    levels = fetch_levels(list(records), levels_below)
    every = [record for level in levels for record in level]
    briefs = {
        record.id: from_document(build_excerpt(record.document, get_card_properties())) for record in every
    }
    return nest_cards(levels, briefs, NameResolver(briefs.values(), vocabulary, loaded=every))


@cache
def get_card_properties() -> frozenset[str]:
    """Return the only properties that a card reads, so that long records are as quick to list as any."""
    return get_content_type_properties() | {RDF.type, *UPWARD_LINKS.values(), *_DETAIL_PROPERTIES}


def fetch_levels(records: list[Record], count: int) -> list[list[Record]]:
    """Return these records, then their children, and so on, with one query for each level."""
    levels = [records]
    for _ in range(count):
        parents = [record.id for record in levels[-1] if record.type.child]
        levels.append(list(Record.objects.below(parents)) if parents else [])
    return levels


def nest_cards(
    levels: list[list[Record]], descriptions: Mapping[str, Description], names: NameResolver
) -> list[Card]:
    """Return the first level's cards, each with those of its children nested in it."""
    records, *lower = levels
    below = defaultdict(list)
    for card in nest_cards(lower, descriptions, names) if lower else []:
        for parent in get_parent_ids(descriptions[card.record.id], card.record.type):
            below[parent].append(card)
    return [
        Card(
            record,
            DisplayName.of_record(record),
            _details(descriptions[record.id].root, record.type, names),
            below[record.id],
        )
        for record in records
    ]


def _year(node: Node, predicate: str) -> str:
    return format_edtf(node.text(predicate), year_only=True)


def get_creators(work: Node, names: NameResolver) -> list[DisplayName]:
    """Return the names of the agents that a Work's card would show."""
    return list(dict.fromkeys(names.of(each).trimmed() for each in _agents(_activities(work))))


def _activities(thing: Node) -> list[Node]:
    activities = filterfalse(is_credits_note, thing.nodes(BIB.hasActivity))
    return sorted(activities, key=lambda each: BIB.PublisherActivity not in each.types)


def _agents(activities: list[Node]) -> list[Value]:
    return [agent for activity in activities for agent in activity.values(BIB.hasAgent)][:_MAX_AGENTS]


def _details(thing: Node, kind: Kind, names: NameResolver) -> list[DisplayName]:
    activities = _activities(thing)
    agents = _agents(activities)
    dates = [DisplayName(year) for activity in activities if (year := _year(activity, DCTERMS.date))][:1]
    match kind:
        case Kind.WORK:
            content = RdaTypes.of(thing, None, names.vocabulary).content
            details = [*map(names.of, agents), *dates, *(DisplayName(each.label) for each in content)]
        case Kind.INSTANCE:
            carriers = RdaTypes.of(None, thing, names.vocabulary).carriers
            edition = map(names.of, thing.values(BF.editionStatement))
            details = [
                *edition,
                *map(names.of, agents[:1]),
                *dates,
                *(DisplayName(each.label) for each in carriers),
            ]
        case Kind.ITEM:
            details = [*map(names.of, thing.values(BIB.heldBy) + thing.values(BF.sublocation))]
        case Kind.AGENT:
            born, died = _year(thing, SCHEMA.birthDate), _year(thing, SCHEMA.deathDate)
            kinds = [
                names.of(Node(each))
                for each in thing.types
                if kind.rdf_class in names.vocabulary.ancestors(each)
            ]
            details = [*kinds, *([DisplayName(f"{born}–{died}")] if born or died else [])]
    return list(dict.fromkeys(each.trimmed() for each in details))
