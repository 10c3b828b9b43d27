"""Reverting one change in a description that has been edited since."""

from collections.abc import Iterable

from vocab.namespaces import BIB, VIVO

from .document import copy_description
from .equality import ValueComparer
from .graph import SUBJECT, Description, Literal, Node, Value, walk
from .ranks import rerank


def revert_change(
    current: Description, before: Description, after: Description, still_said: Iterable[Description] = ()
) -> Description:
    """Return `current` without the change from `before` to `after`, except where later edits rely on it.

    A value that the change added stays if it was edited, or if one of `still_said` has it too.
    """
    result, earlier = copy_description(current), copy_description(before)
    now, old, new = result.by_id(), earlier.by_id(), after.by_id()
    touched = {
        node
        for node_id, node in now.items()
        if _statement_keys(node) != _statement_keys(new.get(node_id, Node()))
    }
    others, comparer = [each.root for each in still_said], ValueComparer()
    activities = result.root.nodes(BIB.hasActivity)

    def is_kept(holder: Node, predicate: str, value: Value) -> bool:
        within = walk(value, stop=lambda node: node.id == SUBJECT) if isinstance(value, Node) else ()
        stated = (each for other in others for each in other.values(predicate) if holder is result.root)
        return not touched.isdisjoint(within) or any(
            comparer.is_same(predicate, value, each) for each in stated
        )

    def restore(value: Value) -> Value:
        if isinstance(value, Literal):
            return value
        if value.id not in now or (value.is_part and value.id not in new):
            # Its label may have gone to another part since.
            now[value.id] = node = Node("" if value.is_blank else value.id)
            new[value.id] = node
            node.statements = {each: list(map(restore, values)) for each, values in value.statements.items()}
        return now[value.id]

    for node_id in sorted(old.keys() & new.keys() & now.keys()):
        holder, was, became = now[node_id], old[node_id], new[node_id]
        for predicate in sorted((was.statements.keys() | became.statements.keys()) - {VIVO.rank}):
            added = _keys(became, predicate) - _keys(was, predicate)
            values = holder.values(predicate)
            kept = [each for each in values if _key(each) not in added or is_kept(holder, predicate, each)]
            # What was replaced comes back only if its replacement has gone just now.
            if len(kept) < len(values) or not added:
                for place, value in enumerate(was.values(predicate)):
                    if _key(value) not in _keys(became, predicate):
                        kept.insert(place, restore(value))
            holder.set(predicate, kept)
    result.loose = [node for node in result.loose if node.id in old or node in touched]
    if (left := result.root.nodes(BIB.hasActivity)) != activities:
        rerank(left)
    return copy_description(result)


def _key(value: Value) -> Literal | str:
    return value.id if isinstance(value, Node) else value


def _keys(node: Node, predicate: str) -> set[Literal | str]:
    return set(map(_key, node.values(predicate)))


def _statement_keys(node: Node) -> set[tuple[str, Literal | str]]:
    return {(predicate, _key(value)) for predicate, value in node.pairs() if predicate != VIVO.rank}
