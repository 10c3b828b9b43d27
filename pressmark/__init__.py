"""Pressmark's Python API: convert between BIBFRAME, bibliotek-o, MARC and RDA without a database.

docs/programmer/python-api.md has examples. Importing this package also makes the import paths of
earlier releases work; see `aliases`.
"""

from . import aliases
from .conversion import Model, RdfModel, convert, to_graph, to_marc
from .problems import ConversionError, Problem
from .sources import Source

__all__ = ["ConversionError", "Model", "Problem", "RdfModel", "Source", "convert", "to_graph", "to_marc"]

aliases.install()
