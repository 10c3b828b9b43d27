"""Skipping the parts that two large descriptions share. Arranging a part costs far more than hashing it."""

from collections.abc import Iterable

from rapidfuzz.distance import LCSseq

from catalog.description import Literal, Node, Value, walk
from catalog.description.digests import digest
from catalog.profiles.arrangement import Arranger
from catalog.profiles.fields import Profile
from vocab.namespaces import VIVO
from vocab.terms import Vocabulary

_MIN_RUN_LENGTH = 10

UnchangedParts = dict[Node, str]
"""The parts that need not be expanded, each with a digest of its statements."""


class CollapsingArranger(Arranger):
    """An arranger that leaves the given parts unexpanded."""

    def __init__(self, profile: Profile, vocabulary: Vocabulary, collapsed: Iterable[Node]) -> None:
        super().__init__(profile, vocabulary)
        self._expanded.update(collapsed)


def find_unchanged_parts(before: Node, after: Node) -> UnchangedParts:
    """Return the parts in long runs of values that are the same but for their ranks, and have not moved."""
    found: UnchangedParts = {}
    for predicate, olds in before.statements.items():
        news = after.values(predicate)
        if min(len(olds), len(news)) < _MIN_RUN_LENGTH:
            continue
        was, now = [_digest(each, before) for each in olds], [_digest(each, after) for each in news]
        for run in LCSseq.editops(was, now).as_matching_blocks():
            for step in range(run.size if run.size >= _MIN_RUN_LENGTH else 0):
                pair = olds[run.a + step], news[run.b + step]
                found |= {each: was[run.a + step] for each in pair if isinstance(each, Node)}
    return found


def _digest(value: Value, root: Node) -> str:
    if isinstance(value, Literal):
        return repr(value)
    nodes = walk(value, stop=lambda node: node is root)
    names = {node: str(place) if node.is_blank else node.id for place, node in enumerate(nodes)}
    said = (
        f"{name} {predicate} {names.get(each) if isinstance(each, Node) else each}"
        for node, name in names.items()
        for predicate, each in node.pairs()
        if node is not value or predicate != VIVO.rank
    )
    return digest(names[value], *said)
