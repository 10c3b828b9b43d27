"""BIBFRAME 2 to bibliotek-o and back.

Both directions rewrite, in place, all that a description reaches. What is already in the target
model, or unknown, passes through, so converting twice changes nothing more.

Each pattern's module has a `read` and a `write`. Where one could not work a detail out from what the
other leaves, the detail stays on the same part, in the terms that it came in.
"""

from catalog.description.graph import Description
from vocab.terms import Vocabulary

from . import accessibility, activities, annotations, categories, relations, terms, titles
from .graph_edits import Graph
from .patterns import PATTERNS

__all__ = ["PATTERNS", "from_bibframe", "to_bibframe"]

# Terms come last, because the others tell which model a part is in by the terms that it uses.
_STEPS = (titles, activities, annotations, relations, categories, accessibility, terms)


def from_bibframe(description: Description, vocabulary: Vocabulary) -> None:
    graph = Graph(description, vocabulary)
    for step in _STEPS:
        step.read(graph)


def to_bibframe(description: Description, vocabulary: Vocabulary) -> None:
    graph = Graph(description, vocabulary)
    for step in _STEPS:
        step.write(graph)
