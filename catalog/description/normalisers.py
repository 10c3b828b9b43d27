"""The chain of normalisers that every description passes on its way into the store."""

from collections.abc import Callable

from vocab.iri_variants import canonical
from vocab.namespaces import BF, BIB, DCTERMS, OA, RDF, RDFS, VIVO, XSD

from .document import copy
from .graph import Description, Literal, Node, Value, literals_of, respell
from .kinds import Kind, mint_id
from .mentions import Contents
from .text import cleaned

# These only qualify a part. With nothing beside them, the part says nothing.
SCAFFOLDING = frozenset(
    {
        RDF.type,
        VIVO.rank,
        BF.status,
        BIB.hasOrigin,
        OA.hasTarget,
        OA.motivatedBy,
        DCTERMS.creator,
        DCTERMS.created,
        DCTERMS.modified,
    }
)
# Parts reached by these properties get a fragment id, and so an IRI that dereferences.
_FRAGMENT_LETTERS = {BIB.hasPreferredTitle: "t", BF.title: "t", BIB.hasActivity: "a", BIB.isTargetOf: "n"}


def normalised(description: Description, kind: Kind) -> Description:
    """A tidy copy, as it would come back from its document. Normalising it again changes nothing."""
    description = copy(description)
    normalise(description, kind)
    return copy(description)


def normalise(description: Description, kind: Kind, *, keep_blanks: bool = False) -> None:
    """In place, for a description in which each part is one Node. `to_document` joins what is said twice.

    Blank text in a form is a box that was left empty, but in a file it is a statement: see `keep_blanks`.
    """
    nodes = list(description.walk())
    respell(nodes, canonical)
    _clean_text(description, nodes, keep_blanks)
    complete(description.root, kind)


def complete(root: Node, kind: Kind) -> None:
    """All that there is to do for a description that `is_well_spelled`."""
    _name_parts(root)
    _state_what_follows(root, kind)


def is_well_spelled(contents: Contents) -> bool:
    """Whether its IRIs and texts are as normalising would leave them, as a reader's nearly always are."""
    texts = "|".join([text for _, text in contents.texts])
    return (
        XSD.string not in contents.iris
        and set(map(canonical, contents.iris)) == contents.iris
        and all(map(str.islower, contents.languages))
        and cleaned(texts) == texts
    )


def is_hollow(node: Node) -> bool:
    return node.is_part and SCAFFOLDING.issuperset(node.statements)


def is_blank_code(node: Node) -> bool:
    """A class and an empty label: how converters write a MARC code that is blank, which has a meaning."""
    is_empty = (isinstance(each, Literal) and not each.text.strip() for each in node.values(RDFS.label))
    return node.is_part and node.statements.keys() == {RDF.type, RDFS.label} and all(is_empty)


def prune(description: Description, spare: Callable[[Node], bool]) -> None:
    """Drop hollow parts, and the parts which that leaves hollow, except those to `spare`."""
    while hollow := {node for node in description.walk() if is_hollow(node) and not spare(node)}:
        hollow.discard(description.root)
        if not hollow:
            return
        for node in list(description.walk()):
            node.keep(lambda value: value not in hollow)
        description.loose = [node for node in description.loose if node not in hollow]


def is_implied(root: Node, holder: Node, predicate: str, value: object) -> bool:
    """Whether normalising would put this statement back, so that nobody need be shown it."""
    if holder is root:
        return predicate == BF.title and value in root.values(BIB.hasPreferredTitle)
    return predicate == OA.hasTarget and value is root and holder in root.values(BIB.isTargetOf)


def _clean_text(description: Description, nodes: list[Node], keep_blanks: bool) -> None:
    # A part that came with only a class, such as an accessibility feature, means something.
    came_hollow = {node for node in nodes if SCAFFOLDING.issuperset(node.statements) and node.is_part}
    spared = {node for node in came_hollow if node.statements or not node.is_blank}
    if spared == came_hollow and all(map(_is_clean, literals_of(nodes))):
        return
    for node in nodes:
        for predicate, values in node.statements.items():
            node.statements[predicate] = [_clean(v) if isinstance(v, Literal) else v for v in values]
        if not is_blank_code(node):
            node.keep(lambda value: keep_blanks or isinstance(value, Node) or bool(value.text.strip()))
    if not keep_blanks:
        prune(description, spare=spared.__contains__)


def _is_clean(literal: Literal) -> bool:
    if literal.language or literal.datatype:
        return bool(literal.text.strip()) and _clean(literal) == literal
    return bool(literal.text.strip()) and cleaned(literal.text) == literal.text


def _clean(literal: Literal) -> Literal:
    datatype = "" if literal.language or literal.datatype == XSD.string else literal.datatype
    return Literal(cleaned(literal.text), literal.language.lower(), datatype)


def _name_parts(root: Node) -> None:
    for predicate, letter in _FRAGMENT_LETTERS.items():
        for part in root.nodes(predicate):
            elements = part.nodes(DCTERMS.hasPart) if letter == "t" else []
            for node in (part, *elements):
                if node.is_blank:
                    # Random, so that the IRI of a removed part is not handed to another.
                    node.id = f"#{letter}{mint_id(6)}"


def _state_what_follows(root: Node, kind: Kind) -> None:
    """Spell out what the ontology entails, so that a query needs no reasoner."""
    _ensure_class(root, kind.rdf_class)
    for title in reversed(root.values(BIB.hasPreferredTitle)):
        _ensure(root, BF.title, title)
    for activity in root.nodes(BIB.hasActivity):
        if activity.is_part:
            _ensure_class(activity, BIB.Activity)
    for annotation in root.nodes(BIB.isTargetOf):
        if annotation.is_part:
            _ensure_class(annotation, OA.Annotation)
            _ensure(annotation, OA.hasTarget, root)


def _ensure_class(node: Node, iri: str) -> None:
    if iri not in node.types:
        _ensure(node, RDF.type, Node(iri))


def _ensure(node: Node, predicate: str, value: Value) -> None:
    if value not in node.values(predicate):
        node.set(predicate, [value, *node.values(predicate)])
