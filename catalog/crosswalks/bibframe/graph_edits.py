"""What every pattern rewrites with: an index of the graph, and a few edits to a node."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from catalog.description.graph import SUBJECT, Description, Literal, Node, Value, describe, walk
from catalog.description.kinds import Kind, kind_with
from vocab.namespaces import BF, RDF, RDFS
from vocab.terms import Vocabulary

_TYPE = RDF.type


class TwoWay:
    """A one-to-one table from BIBFRAME's terms to bibliotek-o's, to be read from either side."""

    def __init__(self, pairs: Mapping[str, str]) -> None:
        self.ours = dict(pairs)
        self.theirs = {ours: theirs for theirs, ours in pairs.items()}


class Graph:
    """A description, indexed in one walk. The index is of the description as it came."""

    def __init__(self, description: Description, vocabulary: Vocabulary) -> None:
        self.description = description
        self.vocabulary = vocabulary
        self._listed: dict[str, Node] = {}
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
            self._start_from_things(nodes, parts)

    def _start_from_things(self, nodes: list[Node], parts: set[Node]) -> None:
        """Where a file's graph has cycles, a description may start at a part, which rewriting may remove."""
        starts = [self.description.root, *self.description.loose]
        sound = [node for node in starts if node not in parts]
        reached = set(walk(*sound))
        things = [node for node in nodes if node not in reached and self.kind(node)]
        for node in [*things, *starts]:
            if node not in reached:
                sound.append(node)
                reached.update(walk(node, stop=reached.__contains__))
        self.description.root, *self.description.loose = sound

    @property
    def classes(self) -> Collection[str]:
        return self._members.keys()

    @property
    def predicates(self) -> Collection[str]:
        return self._subjects.keys()

    def having(self, *predicates: str) -> list[Node]:
        return _filed_under(self._subjects, predicates)

    def typed(self, *classes: str) -> list[Node]:
        return _filed_under(self._members, classes)

    def objects(self, *predicates: str) -> list[Node]:
        """The nodes that these properties now lead to, from the subjects that came with any of them."""
        found: list[Node] = []
        for node in self.having(*predicates):
            for each in predicates:
                found += node.nodes(each)
        return _once_each(found)

    def kind(self, node: Node) -> Kind | None:
        return kind_of(self.vocabulary, tuple(node.types))

    def listed(self, iri: str, rdf_class: str, label: str, code: str = "") -> Node:
        """A term of a code list, described as the Library of Congress describes one."""
        if iri not in self._listed:
            node = self._listed[iri] = describe(rdf_class, id=iri).add(RDFS.label, Literal(label))
            node.set(BF.code, [Literal(code)] if code else [])
        return self._listed[iri]


def _filed_under(index: dict[str, list[Node]], keys: Sequence[str]) -> list[Node]:
    found: list[Node] = []
    for key in keys:
        if key in index:
            found += index[key]
    return _once_each(found) if found else found


def _once_each(nodes: list[Node]) -> list[Node]:
    return [*dict.fromkeys(nodes)] if len(nodes) > 1 else nodes


def kind_of(vocabulary: Vocabulary, classes: tuple[str, ...]) -> Kind | None:
    """A Hub counts as a Work."""
    return Kind.WORK if BF.Hub in classes else kind_with(vocabulary, *classes)


def says_only(node: Node, *predicates: str) -> bool:
    return set(predicates).issuperset(node.statements)


def take(node: Node, predicate: str) -> list[Value]:
    return node.statements.pop(predicate, [])


def take_literals(node: Node, predicate: str) -> list[Literal]:
    if predicate not in node.statements:
        return []
    literals = node.literals(predicate)
    if len(literals) == len(node.statements[predicate]):
        del node.statements[predicate]
    elif literals:
        node.set(predicate, node.nodes(predicate))
    return literals


def take_parts(node: Node, predicate: str) -> list[Node]:
    """Text and bare links stay: there is nothing in them to rewrite."""
    parts = [part for part in node.nodes(predicate) if part.statements]
    drop(node, predicate, parts)
    return parts


def drop(node: Node, predicate: str, values: Collection[Value]) -> None:
    if not values:
        return
    stated = node.statements.get(predicate, ())
    if stated == values:
        del node.statements[predicate]
    else:
        node.set(predicate, [value for value in stated if value not in values])


def identity(value: Value) -> object:
    """Two nodes with one id are one thing."""
    return value.id if type(value) is Node and value.id else value


def state(node: Node, predicate: str, values: Iterable[Value]) -> None:
    """Add those values that are not there yet."""
    stated = set(map(identity, node.statements[predicate])) if predicate in node.statements else set()
    for value in values:
        if (key := identity(value)) not in stated:
            stated.add(key)
            node.statements.setdefault(predicate, []).append(value)


def move(node: Node, old: str, new: str) -> None:
    if values := node.statements.pop(old, None):
        if new in node.statements:
            state(node, new, values)
        else:
            node.statements[new] = values


def relink(node: Node, predicate: str, *, without: Collection[str] = (), adding: Iterable[str] = ()) -> None:
    kept: list[Value] = []
    there = set()
    for value in node.statements.get(predicate, ()):
        if type(value) is not Node:
            kept.append(value)
        elif value.id not in without:
            kept.append(value)
            there.add(value.id)
    for iri in adding:
        if iri not in there:
            kept.append(Node(iri))
            there.add(iri)
    if kept:
        node.statements[predicate] = kept
    else:
        node.statements.pop(predicate, None)


def retype(node: Node, *, without: Collection[str] = (), adding: Iterable[str] = ()) -> None:
    relink(node, _TYPE, without=without, adding=adding)


def bare_words(text: str) -> str:
    """A label without the case and closing punctuation that MARC gave it."""
    return text.casefold().strip(" .,;:")
