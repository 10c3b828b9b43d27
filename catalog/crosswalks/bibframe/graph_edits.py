"""The graph index and the node edits that all the conversion patterns use."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from catalog.description.graph import SUBJECT, Description, Literal, Node, Value, describe, walk
from catalog.description.kinds import Kind, find_kind
from vocab.namespaces import BF, RDF, RDFS
from vocab.terms import Vocabulary

_TYPE = RDF.type


class TwoWay:
    """A one-to-one mapping between BIBFRAME and bibliotek-o terms, with a dict keyed by each."""

    def __init__(self, pairs: Mapping[str, str]) -> None:
        self.by_bibframe = dict(pairs)
        self.by_bibliotek_o = {ours: theirs for theirs, ours in pairs.items()}


class GraphIndex:
    """A description's nodes, indexed by property and class. Later edits do not update the index."""

    def __init__(self, description: Description, vocabulary: Vocabulary) -> None:
        self.description = description
        self.vocabulary = vocabulary
        self._code_list_terms: dict[str, Node] = {}
        subjects: dict[str, list[Node]] = defaultdict(list)
        members: dict[str, list[Node]] = defaultdict(list)
        nodes = list(dict.fromkeys([description.root, *description.loose]))
        starts = set(nodes)
        mentioned: set[Node] = set()
        for node in nodes:
            for predicate, values in node.statements.items():
                subjects[predicate].append(node)
                for value in values:
                    if type(value) is Node and value.statements and value not in mentioned:
                        mentioned.add(value)
                        if value not in starts:
                            nodes.append(value)
        for node in subjects.get(_TYPE, ()):
            for value in node.statements[_TYPE]:
                if type(value) is Node:
                    members[value.id].append(node)
        self._subjects, self._members = subjects, members
        if parts := {node for node in starts & mentioned if node.id != SUBJECT and not self.kind(node)}:
            self._reroot_at_resources(nodes, parts)

    def _reroot_at_resources(self, nodes: list[Node], parts: set[Node]) -> None:
        """Start the description from its resources.

        Where a file's graph has cycles, a description may start at a part, which rewriting may remove.
        """
        starts = [self.description.root, *self.description.loose]
        roots = [node for node in starts if node not in parts]
        reached = set(walk(*roots))
        resources = [node for node in nodes if node not in reached and self.kind(node)]
        for node in [*resources, *starts]:
            if node not in reached:
                roots.append(node)
                reached.update(walk(node, stop=reached.__contains__))
        self.description.root, *self.description.loose = roots

    @property
    def classes(self) -> Collection[str]:
        return self._members.keys()

    @property
    def predicates(self) -> Collection[str]:
        return self._subjects.keys()

    def having(self, *predicates: str) -> list[Node]:
        """Return the nodes that had any of these properties when indexed."""
        return _look_up(self._subjects, predicates)

    def typed(self, *classes: str) -> list[Node]:
        """Return the nodes that had any of these classes when indexed."""
        return _look_up(self._members, classes)

    def objects(self, *predicates: str) -> list[Node]:
        """Return the current node values of these properties, on the subjects indexed under any of them."""
        found: list[Node] = []
        for node in self.having(*predicates):
            for each in predicates:
                found += node.nodes(each)
        return _deduplicate(found)

    def kind(self, node: Node) -> Kind | None:
        return find_bibframe_kind(self.vocabulary, tuple(node.types))

    def code_list_term(self, iri: str, rdf_class: str, label: str, code: str = "") -> Node:
        """Return the shared node for a code list term, described as the Library of Congress does it."""
        if iri not in self._code_list_terms:
            node = self._code_list_terms[iri] = describe(rdf_class, id=iri).add(RDFS.label, Literal(label))
            node.set(BF.code, [Literal(code)] if code else [])
        return self._code_list_terms[iri]


def _look_up(index: dict[str, list[Node]], keys: Sequence[str]) -> list[Node]:
    found: list[Node] = []
    for key in keys:
        if key in index:
            found += index[key]
    return _deduplicate(found) if found else found


def _deduplicate(nodes: list[Node]) -> list[Node]:
    return [*dict.fromkeys(nodes)] if len(nodes) > 1 else nodes


def find_bibframe_kind(vocabulary: Vocabulary, classes: tuple[str, ...]) -> Kind | None:
    """Return the record kind that these classes imply, counting a Hub as a Work."""
    return Kind.WORK if BF.Hub in classes else find_kind(vocabulary, *classes)


def has_only(node: Node, *predicates: str) -> bool:
    """Return whether the node has no properties other than these."""
    return set(predicates).issuperset(node.statements)


def pop_values(node: Node, predicate: str) -> list[Value]:
    """Remove a property, and return its values."""
    return node.statements.pop(predicate, [])


def pop_literals(node: Node, predicate: str) -> list[Literal]:
    """Remove and return a property's literals."""
    if predicate not in node.statements:
        return []
    literals = node.literals(predicate)
    if len(literals) == len(node.statements[predicate]):
        del node.statements[predicate]
    elif literals:
        node.set(predicate, node.nodes(predicate))
    return literals


def pop_parts(node: Node, predicate: str) -> list[Node]:
    """Remove and return the values that have statements. Literals and bare links need no rewriting."""
    parts = [part for part in node.nodes(predicate) if part.statements]
    remove_values(node, predicate, parts)
    return parts


def remove_values(node: Node, predicate: str, values: Collection[Value]) -> None:
    if not values:
        return
    stated = node.statements.get(predicate, ())
    if stated == values:
        del node.statements[predicate]
    else:
        node.set(predicate, [value for value in stated if value not in values])


def get_identity(value: Value) -> object:
    """Return a key for comparing values, under which two nodes with one id are equal."""
    return value.id if type(value) is Node and value.id else value


def add_missing(node: Node, predicate: str, values: Iterable[Value]) -> None:
    """Add the values that the property does not have yet."""
    stated = set(map(get_identity, node.statements[predicate])) if predicate in node.statements else set()
    for value in values:
        if (key := get_identity(value)) not in stated:
            stated.add(key)
            node.statements.setdefault(predicate, []).append(value)


def move_values(node: Node, old: str, new: str) -> None:
    """Move all values from the property `old` to the property `new`."""
    if values := node.statements.pop(old, None):
        if new in node.statements:
            add_missing(node, new, values)
        else:
            node.statements[new] = values


def relink(node: Node, predicate: str, *, without: Collection[str] = (), adding: Iterable[str] = ()) -> None:
    """Remove a property's links to the IRIs in `without`, and add any in `adding` that are missing."""
    kept: list[Value] = []
    linked = set()
    for value in node.statements.get(predicate, ()):
        if type(value) is not Node:
            kept.append(value)
        elif value.id not in without:
            kept.append(value)
            linked.add(value.id)
    for iri in adding:
        if iri not in linked:
            kept.append(Node(iri))
            linked.add(iri)
    if kept:
        node.statements[predicate] = kept
    else:
        node.statements.pop(predicate, None)


def retype(node: Node, *, without: Collection[str] = (), adding: Iterable[str] = ()) -> None:
    """Remove the classes in `without`, and add any in `adding` that are missing."""
    relink(node, _TYPE, without=without, adding=adding)


def normalise_label(text: str) -> str:
    """Return a label without the case and closing punctuation that MARC gave it."""
    return text.casefold().strip(" .,;:")
