"""Making one description of two that describe the same thing, and moving links from one to the other."""

from collections.abc import Collection, Mapping

from vocab.namespaces import BF, BIB, DCTERMS, RDF, SKOS

from .document import copy
from .equality import INCIDENTAL, Comparer, same_text
from .graph import SUBJECT, Description, Literal, Node, Value, walk
from .kinds import Kind, mint_id
from .labels import NAMING
from .ranks import rerank


def combined(
    survivor: Description,
    loser: Description,
    kind: Kind,
    own_iris: Collection[str],
    labels: Mapping[str, str] | None = None,
) -> Description:
    """All that either says, once, with the survivor's values first. `own_iris` are those of the two."""
    ours, theirs = copy(survivor), copy(loser)
    for each in (ours, theirs):
        _drop_self_links(each, own_iris)
    _keep_apart(theirs, taken=survivor.by_id())
    if ours.root.values(BIB.hasPreferredTitle):
        theirs.root.set(BIB.hasPreferredTitle, [])  # It stays as a bf:title.
    if kind is Kind.AGENT:
        _demote_names(theirs.root, ours.root)
    activities = len(ours.root.values(BIB.hasActivity))
    joiner, named = _Joiner(Comparer(labels)), ours.by_id()
    for node in list(theirs.walk()):
        if not node.is_part and node.id in named:
            joiner.join(named[node.id], node)
    ours.loose += theirs.loose
    joiner.finish(ours)
    if len(ours.root.values(BIB.hasActivity)) > activities:
        rerank(ours.root.nodes(BIB.hasActivity))
    return copy(ours)


def repointed(description: Description, moves: Mapping[str, str], own_iri: str) -> Description:
    """With links to each IRI in `moves` leading to its value. What that makes equal is said once."""
    moved, _ = description.copied()
    named = moved.by_id()
    reached = [moves.get(iri, iri) for iri in named]
    doubled = {moves[iri] for iri in moves.keys() & named if reached.count(moves[iri]) > 1}
    for iri in moves.keys() & named:
        named[iri].id = moves[iri]
    if own_iri in moves.values():
        _drop_self_links(moved, [own_iri])
    if not doubled:
        return moved
    moved = copy(moved)
    _join_parts_naming(moved, doubled)
    return copy(moved)


class _Joiner:
    """Moves what one node says onto another that stands for the same thing."""

    def __init__(self, comparer: Comparer) -> None:
        self._comparer = comparer
        self._successors: dict[Node, Node] = {}

    def join(self, ours: Node, theirs: Node) -> None:
        if ours is theirs or theirs in self._successors:
            return
        self._successors[theirs] = ours
        for predicate, values in list(theirs.statements.items()):
            if predicate not in INCIDENTAL or predicate not in ours.statements:
                for value in self._unsaid(ours, predicate, values):
                    ours.add(predicate, value)

    def finish(self, description: Description) -> None:
        """A part may be reached by several properties, and all must lead to what it became."""

        def successor(value: Value) -> Value:
            return self._successors.get(value, value) if isinstance(value, Node) else value

        description.loose = [node for node in description.loose if node not in self._successors]
        for node in description.walk():
            for predicate, values in node.statements.items():
                node.statements[predicate] = list(map(successor, values))

    def _unsaid(self, holder: Node, predicate: str, values: list[Value]) -> list[Value]:
        """Join those that the holder has already, and return the others."""
        held, unsaid = holder.values(predicate), []
        for value in values:
            places = (at for at, ours in enumerate(held) if self._comparer.same(predicate, ours, value))
            if (place := next(places, None)) is None:
                unsaid.append(value)
            else:
                held[place] = self._fuller(predicate, held[place], value)
        return unsaid

    def _fuller(self, predicate: str, ours: Value, theirs: Value) -> Value:
        if isinstance(ours, Literal) or isinstance(theirs, Literal):
            return _better_qualified(ours, theirs)
        if ours.is_part != theirs.is_part:
            name, link = (ours, theirs) if ours.is_part else (theirs, ours)
            self._successors[name] = link
            return link
        if predicate == BF.title:
            # Two divisions of one title cannot be mixed, so the finer stays.
            one, other = (each.statements.pop(DCTERMS.hasPart, []) for each in (ours, theirs))
            ours.set(DCTERMS.hasPart, other if len(other) > len(one) else one)
        if predicate == BF.identifiedBy and ours.is_part:
            theirs.set(RDF.value, theirs.values(RDF.value)[1:])  # It differs only in its punctuation.
        self.join(ours, theirs)
        return ours


def _better_qualified(ours: Value, theirs: Value) -> Value:
    if isinstance(ours, Literal) and isinstance(theirs, Literal) and not (ours.language or ours.datatype):
        return theirs if theirs.datatype else Literal(ours.text, theirs.language)
    return ours


def _keep_apart(description: Description, taken: Collection[str]) -> None:
    """A part keeps its fragment if it can, so that its old IRI leads to it through the redirect."""
    for node in description.walk():
        if node.is_blank:
            node.id = ""
        elif node.is_part and node.id in taken:
            node.id += mint_id(4)


def _demote_names(loser: Node, survivor: Node) -> None:
    names = [name for predicate in NAMING for name in survivor.literals(predicate)]
    if not names:
        return
    variants = [name for predicate in (*NAMING, SKOS.altLabel) for name in loser.literals(predicate)]
    for predicate in (*NAMING, SKOS.altLabel):
        loser.set(predicate, loser.nodes(predicate))
    loser.add(SKOS.altLabel, *(each for each in variants if not any(same_text(each, n) for n in names)))


def _drop_self_links(description: Description, own_iris: Collection[str]) -> None:
    """A thing has no relationship to itself. A part that names it, as a note may, now names ``#it``."""
    root = description.root
    selves = {node for node in description.walk() if node.id in own_iris}
    if not selves:
        return
    idle = selves | {
        node
        for node in description.walk()
        if (ends := node.nodes(BF.associatedResource)) and node.is_part and selves.issuperset(ends)
    }
    root.keep(lambda value: value not in idle)
    description.loose = [node for node in description.loose if node not in idle]
    for node in description.walk():
        for predicate, values in node.statements.items():
            node.statements[predicate] = [root if value in selves else value for value in values]


def _join_parts_naming(description: Description, iris: set[str]) -> None:
    """A Work that had both Agents as its author has one Activity."""
    root, comparer = description.root, Comparer()
    joiner = _Joiner(comparer)
    for predicate in list(root.statements):
        kept: list[Node] = []
        for part in root.nodes(predicate):
            within = walk(part, stop=lambda node: node.id == SUBJECT)
            if not part.is_part or not any(node.id in iris for node in within):
                continue
            if twin := next((each for each in kept if comparer.same(predicate, each, part)), None):
                joiner.join(twin, part)
            else:
                kept.append(part)
    joiner.finish(description)
    activities = root.values(BIB.hasActivity)
    if len(set(activities)) < len(activities):
        root.set(BIB.hasActivity, dict.fromkeys(activities))
        rerank(root.nodes(BIB.hasActivity))
