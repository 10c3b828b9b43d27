"""What to call a node, from what is said of it."""

from vocab.namespaces import BF, BFLC, FOAF, MADS, RDF, RDFS, SKOS

from . import titles
from .graph import Literal, Node
from .kinds import Kind

NAMING = (FOAF.name, SKOS.prefLabel, RDFS.label, MADS.authoritativeLabel)


def name_of(node: Node) -> Literal | None:
    return titles.preferred(node) or node.literal(*NAMING, RDF.value)


def label_of(thing: Node, kind: Kind) -> Literal:
    """A record's heading in lists and links. With no title, it goes by its access point or shelf mark."""
    if name := name_of(thing) or thing.literal(BFLC.aap):
        return name
    if kind is Kind.ITEM:
        marks = sorted(thing.nodes(BF.identifiedBy), key=lambda mark: BF.Barcode in mark.types)
        return next(filter(None, map(name_of, marks)), Literal("Unmarked copy"))
    return Literal("Unnamed Agent" if kind is Kind.AGENT else f"Untitled {kind.label}")
