"""Records as plain data: the graph, its JSON document, merging, and RDF input and output.

Nothing in this package imports Django.
"""

from .graph import SUBJECT, Description, Literal, Node, Value, describe, walk
from .kinds import Kind

__all__ = ["SUBJECT", "Description", "Kind", "Literal", "Node", "Value", "describe", "walk"]
