"""Merging the descriptions of two duplicate records, and repointing links from one to the other."""

from collections.abc import Collection, Mapping

from vocab.namespaces import BF, BIB, DCTERMS, RDF, SKOS

from .document import copy_description
from .equality import INCIDENTAL_PROPERTIES, ValueComparer, is_same_text
from .graph import SUBJECT, Description, Literal, Node, Value, walk
from .kinds import Kind, mint_id
from .labels import NAME_PROPERTIES
from .ranks import rerank


def merge_descriptions(
    survivor: Description,
    loser: Description,
    kind: Kind,
    own_iris: Collection[str],
    labels: Mapping[str, str] | None = None,
) -> Description:
    """Return the union of two descriptions, without duplicates and with the survivor's values first.

    `own_iris` are the IRIs of the two records. `labels` maps linked records' IRIs to their names.
    """
    ours, theirs = copy_description(survivor), copy_description(loser)
    for each in (ours, theirs):
        _drop_self_links(each, own_iris)
    _resolve_id_conflicts(theirs, taken=survivor.by_id())
    if ours.root.values(BIB.hasPreferredTitle):
        theirs.root.set(BIB.hasPreferredTitle, [])  # It stays as a bf:title.
    if kind is Kind.AGENT:
        _demote_names(theirs.root, ours.root)
    activities = len(ours.root.values(BIB.hasActivity))
    merger, named = _NodeMerger(ValueComparer(labels)), ours.by_id()
    for node in list(theirs.walk()):
        if not node.is_part and node.id in named:
            merger.join(named[node.id], node)
    ours.loose += theirs.loose
    merger.finish(ours)
    if len(ours.root.values(BIB.hasActivity)) > activities:
        rerank(ours.root.nodes(BIB.hasActivity))
    return copy_description(ours)


def repoint_links(description: Description, moves: Mapping[str, str], own_iri: str) -> Description:
    """Return a copy with links redirected as `moves` maps them, merging any duplicates that result."""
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
    moved = copy_description(moved)
    _merge_parts_linking_to(moved, doubled)
    return copy_description(moved)


class _NodeMerger:
    """A merger of equivalent nodes, which remembers the node that replaces each."""

    def __init__(self, comparer: ValueComparer) -> None:
        self._comparer = comparer
        self._successors: dict[Node, Node] = {}

    def join(self, ours: Node, theirs: Node) -> None:
        """Move the statements of `theirs` onto `ours`."""
        if ours is theirs or theirs in self._successors:
            return
        self._successors[theirs] = ours
        for predicate, values in list(theirs.statements.items()):
            if predicate not in INCIDENTAL_PROPERTIES or predicate not in ours.statements:
                for value in self._merge_values(ours, predicate, values):
                    ours.add(predicate, value)

    def finish(self, description: Description) -> None:
        """Redirect every link to a merged node, since a part may be reached by several properties."""

        def successor(value: Value) -> Value:
            return self._successors.get(value, value) if isinstance(value, Node) else value

        description.loose = [node for node in description.loose if node not in self._successors]
        for node in description.walk():
            for predicate, values in node.statements.items():
                node.statements[predicate] = list(map(successor, values))

    def _merge_values(self, holder: Node, predicate: str, values: list[Value]) -> list[Value]:
        """Merge the values that the holder already has, and return the others."""
        held, missing = holder.values(predicate), []
        for value in values:
            places = (at for at, ours in enumerate(held) if self._comparer.is_same(predicate, ours, value))
            if (place := next(places, None)) is None:
                missing.append(value)
            else:
                held[place] = self._merge_pair(predicate, held[place], value)
        return missing

    def _merge_pair(self, predicate: str, ours: Value, theirs: Value) -> Value:
        """Merge two equivalent values, and return the one that remains."""
        if isinstance(ours, Literal) or isinstance(theirs, Literal):
            return _merge_literals(ours, theirs)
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


def _merge_literals(ours: Value, theirs: Value) -> Value:
    """Return `ours`, taking the language or datatype of `theirs` if it has neither."""
    if isinstance(ours, Literal) and isinstance(theirs, Literal) and not (ours.language or ours.datatype):
        return theirs if theirs.datatype else Literal(ours.text, theirs.language)
    return ours


def _resolve_id_conflicts(description: Description, taken: Collection[str]) -> None:
    """Change part ids that are `taken`. The rest stay, so that old IRIs resolve through the redirect."""
    for node in description.walk():
        if node.is_blank:
            node.id = ""
        elif node.is_part and node.id in taken:
            node.id += mint_id(4)


def _demote_names(loser: Node, survivor: Node) -> None:
    """Turn the loser's names into skos:altLabel variants, if the survivor has a name."""
    names = [name for predicate in NAME_PROPERTIES for name in survivor.literals(predicate)]
    if not names:
        return
    variants = [name for predicate in (*NAME_PROPERTIES, SKOS.altLabel) for name in loser.literals(predicate)]
    for predicate in (*NAME_PROPERTIES, SKOS.altLabel):
        loser.set(predicate, loser.nodes(predicate))
    loser.add(SKOS.altLabel, *(each for each in variants if not any(is_same_text(each, n) for n in names)))


def _drop_self_links(description: Description, own_iris: Collection[str]) -> None:
    """Remove a record's relationships to itself. A part that links to it, as a note may, gets ``#it``."""
    root = description.root
    selves = {node for node in description.walk() if node.id in own_iris}
    if not selves:
        return
    redundant = selves | {
        node
        for node in description.walk()
        if (ends := node.nodes(BF.associatedResource)) and node.is_part and selves.issuperset(ends)
    }
    root.keep(lambda value: value not in redundant)
    description.loose = [node for node in description.loose if node not in redundant]
    for node in description.walk():
        for predicate, values in node.statements.items():
            node.statements[predicate] = [root if value in selves else value for value in values]


def _merge_parts_linking_to(description: Description, iris: set[str]) -> None:
    """Merge equivalent parts that link to these IRIs, such as the Activities of two merged authors."""
    root, comparer = description.root, ValueComparer()
    merger = _NodeMerger(comparer)
    for predicate in list(root.statements):
        kept: list[Node] = []
        for part in root.nodes(predicate):
            within = walk(part, stop=lambda node: node.id == SUBJECT)
            if not part.is_part or not any(node.id in iris for node in within):
                continue
            if twin := next((each for each in kept if comparer.is_same(predicate, each, part)), None):
                merger.join(twin, part)
            else:
                kept.append(part)
    merger.finish(description)
    activities = root.values(BIB.hasActivity)
    if len(set(activities)) < len(activities):
        root.set(BIB.hasActivity, dict.fromkeys(activities))
        rerank(root.nodes(BIB.hasActivity))
