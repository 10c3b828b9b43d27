"""Converting a provision activity's agent, place and date, which the Library of Congress gives as text."""

from dataclasses import dataclass

from catalog.description.dates import format_edtf
from catalog.description.graph import Literal, Node, Value, describe
from vocab.namespaces import BF, BFLC, BIB, BIBDT, COUNTRIES, DCTERMS, FOAF, PROV, RDF, RDFS

from .graph_edits import add_missing, has_only, pop_literals, remove_values, retype


@dataclass(frozen=True, slots=True)
class _Party:
    """The terms for an agent or a place: as text, as a BIBFRAME node and as a bibliotek-o node."""

    as_text: str
    their_link: str
    their_class: str
    our_link: str
    our_class: str
    our_name: str

    def names(self, nodes: list[Node]) -> list[Literal]:
        named = (node for node in nodes if node.id not in COUNTRIES)
        return [name for node in named for name in node.literals(self.our_name) or node.literals(RDFS.label)]


_PARTIES = (
    _Party(BFLC.simpleAgent, BF.agent, BF.Agent, BIB.hasAgent, FOAF.Agent, FOAF.name),
    _Party(BFLC.simplePlace, BF.place, BF.Place, BIB.atLocation, PROV.Location, RDFS.label),
)


def read(activity: Node) -> None:
    """Convert bflc:simpleAgent and bflc:simplePlace into named nodes, and dates into dcterms:date."""
    for party in _PARTIES:
        linked = activity.nodes(party.their_link)
        for node in linked:
            # With both classes, it is not mistaken for text on the way back.
            if _is_only_named(node, party.their_class, RDFS.label):
                retype(node, adding=[party.our_class])
        known = party.names(linked) if linked else []
        for name in pop_literals(activity, party.as_text):
            if name not in known:
                activity.add(party.our_link, describe(party.our_class).add(party.our_name, name))
    _read_dates(activity)


def write(activity: Node) -> None:
    """Write the names of agents and places, and the dates, as BIBFRAME's text properties."""
    for party in _PARTIES:
        linked = activity.nodes(party.our_link)
        add_missing(activity, party.as_text, party.names(linked))
        as_text = [node for node in linked if _is_only_named(node, party.our_class, party.our_name)]
        remove_values(activity, party.our_link, as_text)
        for node in linked:
            if node.is_blank and party.their_class in node.types:
                retype(node, without=[party.our_class])
    _write_dates(activity)


def _is_only_named(node: Node, rdf_class: str, name: str) -> bool:
    return (
        node.is_blank
        and has_only(node, RDF.type, name)
        and node.types == [rdf_class]
        and len(node.literals(name)) == len(node.values(name)) == 1
    )


def _read_dates(activity: Node) -> None:
    # A date with a language stays as it is, because it cannot take a datatype as well.
    coded = [date for date in activity.literals(BF.date) if not date.language]
    remove_values(activity, BF.date, coded)
    coded = [Literal(date.text, datatype=date.datatype or BIBDT.legacySourceData) for date in coded]
    transcribed = pop_literals(activity, BFLC.simpleDate)
    add_missing(
        activity, DCTERMS.date, coded + ([] if set(transcribed) == set(_format_dates(coded)) else transcribed)
    )


def _write_dates(activity: Node) -> None:
    dates = pop_literals(activity, DCTERMS.date)
    coded = [date for date in dates if date.datatype]
    plain: list[Value] = [Literal(d.text) if d.datatype == BIBDT.legacySourceData else d for d in coded]
    add_missing(activity, BF.date, plain)
    add_missing(
        activity, BFLC.simpleDate, [date for date in dates if not date.datatype] or _format_dates(coded)
    )


def _format_dates(dates: list[Literal]) -> list[Literal]:
    return [Literal(d.text if d.datatype == BIBDT.legacySourceData else format_edtf(d.text)) for d in dates]
