"""Converting between BIBFRAME 2 and bibliotek-o.

Both directions rewrite, in place, every node that a description reaches. Whatever is unknown or already in
the target model passes through, so converting is idempotent.

Each pattern's module has a `read`, from BIBFRAME, and a `write`, to BIBFRAME. A detail that the reverse
conversion could not infer stays on the same part, in its original terms. In variable names, "ours" is
bibliotek-o and "theirs" is BIBFRAME.
"""

from catalog.description.graph import Description
from vocab.terms import Vocabulary

from . import accessibility, activities, annotations, categories, relations, terms, titles
from .graph_edits import GraphIndex
from .patterns import PATTERNS

__all__ = ["PATTERNS", "from_bibframe", "to_bibframe"]

# Terms come last, because the other steps detect which model a part is in from the terms that it uses.
_STEPS = (titles, activities, annotations, relations, categories, accessibility, terms)


def from_bibframe(description: Description, vocabulary: Vocabulary) -> None:
    """Convert a description from BIBFRAME to bibliotek-o, in place."""
    graph = GraphIndex(description, vocabulary)
    for step in _STEPS:
        step.read(graph)


def to_bibframe(description: Description, vocabulary: Vocabulary) -> None:
    """Convert a description from bibliotek-o to BIBFRAME, in place."""
    graph = GraphIndex(description, vocabulary)
    for step in _STEPS:
        step.write(graph)
