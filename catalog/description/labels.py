"""Choosing the name of a node and the label of a record."""

from vocab.namespaces import BF, BFLC, FOAF, MADS, RDF, RDFS, SKOS

from . import titles
from .graph import Literal, Node
from .kinds import Kind

NAME_PROPERTIES = (FOAF.name, SKOS.prefLabel, RDFS.label, MADS.authoritativeLabel)


def get_node_name(node: Node) -> Literal | None:
    """Return the node's title, name, label or value, whichever comes first."""
    return titles.get_preferred_title(node) or node.literal(*NAME_PROPERTIES, RDF.value)


def get_record_label(root: Node, kind: Kind) -> Literal:
    """Return a record's label for lists and links: its name, access point, shelf mark or a placeholder."""
    if name := get_node_name(root) or root.literal(BFLC.aap):
        return name
    if kind is Kind.ITEM:
        marks = sorted(root.nodes(BF.identifiedBy), key=lambda mark: BF.Barcode in mark.types)
        return next(filter(None, map(get_node_name, marks)), Literal("Unmarked copy"))
    return Literal("Unnamed Agent" if kind is Kind.AGENT else f"Untitled {kind.label}")
