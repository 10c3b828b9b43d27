"""Gathering the data that a record's HTML page shows."""

from dataclasses import dataclass
from itertools import chain

from django.core.paginator import Page, Paginator
from django.utils.text import capfirst

from catalog.description import Kind, Node
from catalog.description.kinds import UPWARD_LINKS, parse_record_id
from catalog.display.cards import Card, build_cards, fetch_levels, get_creators, nest_cards
from catalog.display.facts import Fact, FactSection, build_sections
from catalog.display.names import DisplayName, NameResolver
from catalog.display.rda_types import RdaTypes
from catalog.models import Record, queries
from vocab.namespaces import BF, BIB
from vocab.terms import Vocabulary

from .graphs import RecordContext, get_inverse

_CREDITS_PER_PAGE = 25
_CHILDREN_PER_PAGE = 50


@dataclass(frozen=True, slots=True)
class RelatedRecord:
    """A record whose facts are shown on the page."""

    record: Record
    sections: list[FactSection]


@dataclass(frozen=True, slots=True)
class RecordPage:
    """Everything that a record's page shows."""

    context: RecordContext
    card: Card
    """Its own card, with one page of the Instances and Items below it."""
    below: "Page[str]"
    sections: list[FactSection]
    above: list[RelatedRecord]
    """Its Instance and its Work, nearest first."""
    expressed: list[RelatedRecord]
    """The Works of which its Work is an expression. They have the creators and subjects."""
    credits: "Page[str] | None"
    credited: list[tuple[str, Card]]
    """On an Agent's page: its roles, and the record in which it has them."""

    @classmethod
    def of(cls, record: Record, vocabulary: Vocabulary, page_number: str | None) -> "RecordPage":
        lineage = [record, *record.above()]
        things = {each.type: each.description.root for each in lineage}
        rda = RdaTypes.among(things, vocabulary)
        expressed = _expressed_works(lineage[-1])
        mentions = queries.get_mentions([record.id])
        children = [each.source.id for each in mentions if each.predicate in UPWARD_LINKS.values()]
        below = Paginator(children, _CHILDREN_PER_PAGE).get_page(page_number)
        levels = [[record], *fetch_levels(queries.get_live_records(list(below)), 1)]
        shown = list(chain(lineage, expressed, *levels[1:]))
        loaded = [*(each.source for each in mentions), *shown]
        names = NameResolver((each.description for each in shown), vocabulary, loaded)
        context = RecordContext(mentions, names)
        own, *above = (
            RelatedRecord(each, build_sections(each.description, each.type, names, rda)) for each in lineage
        )
        works = [RelatedRecord(each, _work_sections(each, names)) for each in expressed]
        [card] = nest_cards(levels, {each.id: each.description for each in shown}, names)
        if record.type is not Kind.AGENT:
            return cls(
                context, card, below, _with_incoming(own.sections, record, context), above, works, None, []
            )
        page = Paginator(queries.get_linking_ids(record.id), _CREDITS_PER_PAGE).get_page(page_number)
        naming = sorted(queries.get_live_records(list(page)), key=lambda each: page.index(each.id))
        credited = [
            (_roles(each.record, record, vocabulary), each) for each in build_cards(naming, vocabulary)
        ]
        return cls(context, card, below, own.sections, above, works, page, credited)

    @property
    def creators(self) -> list[DisplayName]:
        """The creators of the Work that its Work expresses or, failing that, of its Work."""
        if not self.above:
            return []
        works = (each.record for each in (*self.expressed, self.above[-1]) if each.record.type is Kind.WORK)
        return next(
            filter(None, (get_creators(each.description.root, self.context.names) for each in works)), []
        )


def _expressed_works(work: Record) -> list[Record]:
    ids = set(filter(None, map(parse_record_id, work.description.root.iris(BF.expressionOf)))) - {work.pk}
    if not ids:
        return []
    return list(Record.objects.live().filter(pk__in=ids, kind=Kind.WORK).order_by("label", "pk"))


def _work_sections(work: Record, names: NameResolver) -> list[FactSection]:
    rda = RdaTypes.of(work.description.root, None, names.vocabulary)
    return build_sections(work.description, Kind.WORK, names, rda)


def _with_incoming(own: list[FactSection], record: Record, context: RecordContext) -> list[FactSection]:
    """Add a section of links from other records. A relationship is stored on one side and shown on both."""
    facts, vocabulary = [], context.names.vocabulary
    for link in (each for each in context.mentions if each.predicate not in UPWARD_LINKS.values()):
        inverse = get_inverse(link.predicate, vocabulary)
        if link.source.iri not in record.description.root.iris(inverse or ""):
            label = (
                vocabulary.label(inverse) if inverse else f"Named as “{vocabulary.label(link.predicate)}” by"
            )
            facts.append(Fact(capfirst(label), DisplayName.of_record(link.source)))
    return [*own, FactSection("Related from other records", facts)] if facts else own


def _roles(record: Record, agent: Record, vocabulary: Vocabulary) -> str:
    """Return the labels of the roles that an Agent has in a record."""

    def roles(holder: Node, predicate: str) -> list[str]:
        if predicate != BIB.hasAgent:
            return [predicate]
        return [each for each in holder.types if each != BIB.Activity] or [BIB.Activity]

    nodes, iri = record.description.walk(), agent.iri
    mentions = (
        (node, predicate) for node in nodes for predicate in node.statements if iri in node.iris(predicate)
    )
    return ", ".join(dict.fromkeys(vocabulary.label(role) for each in mentions for role in roles(*each)))
