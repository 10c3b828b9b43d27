"""The record as plain data, and RDF in and out. Nothing here knows Django."""

from .graph import SUBJECT, Description, Literal, Node, Value, describe, walk
from .kinds import Kind

__all__ = ["SUBJECT", "Description", "Kind", "Literal", "Node", "Value", "describe", "walk"]
