"""The normalisers that are applied to every description before it is stored."""

from collections.abc import Callable

from vocab.iri_variants import canonical
from vocab.namespaces import BF, BIB, DCTERMS, OA, RDF, RDFS, VIVO, XSD

from .document import copy_description
from .document_scan import Mentions
from .graph import Description, Literal, Node, Value, collect_literals, rewrite_iris
from .kinds import Kind, mint_id
from .text import clean_text

# These only qualify a part. A part that has no other property is empty.
QUALIFYING_PROPERTIES = frozenset(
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


def normalise_copy(description: Description, kind: Kind) -> Description:
    """Return a normalised copy, as it would be read back from its document. This is idempotent."""
    description = copy_description(description)
    normalise(description, kind)
    return copy_description(description)


def normalise(description: Description, kind: Kind, *, keep_blanks: bool = False) -> None:
    """Normalise IRIs and text, prune empty parts, and add implied statements, in place.

    Each part must be one Node. Duplicate values are left for `to_document` to drop. Blank text from a form is
    an empty box, but from a file it is a statement: `keep_blanks` preserves it.
    """
    nodes = list(description.walk())
    rewrite_iris(nodes, canonical)
    _clean_text(description, nodes, keep_blanks)
    complete_description(description.root, kind)


def complete_description(root: Node, kind: Kind) -> None:
    """Add fragment ids and implied statements. If `is_spelling_normalised`, no other step is needed."""
    _assign_fragment_ids(root)
    _add_entailments(root, kind)


def is_spelling_normalised(contents: Mentions) -> bool:
    """Return whether the IRIs and texts are already normalised, as those read from a file usually are."""
    texts = "|".join([text for _, text in contents.texts])
    return (
        XSD.string not in contents.iris
        and set(map(canonical, contents.iris)) == contents.iris
        and all(map(str.islower, contents.languages))
        and clean_text(texts) == texts
    )


def is_empty_part(node: Node) -> bool:
    """Return whether the node is a part with nothing but qualifying properties."""
    return node.is_part and QUALIFYING_PROPERTIES.issuperset(node.statements)


def is_blank_code(node: Node) -> bool:
    """Return whether the part has only a class and an empty label.

    Converters write a blank MARC code in this way, and a blank code has a meaning.
    """
    is_empty = (isinstance(each, Literal) and not each.text.strip() for each in node.values(RDFS.label))
    return node.is_part and node.statements.keys() == {RDF.type, RDFS.label} and all(is_empty)


def prune_empty_parts(description: Description, spare: Callable[[Node], bool]) -> None:
    """Remove empty parts repeatedly until none is left, except those for which `spare` is true."""
    while empty := {node for node in description.walk() if is_empty_part(node) and not spare(node)}:
        empty.discard(description.root)
        if not empty:
            return
        for node in list(description.walk()):
            node.keep(lambda value: value not in empty)
        description.loose = [node for node in description.loose if node not in empty]


def is_implied(root: Node, holder: Node, predicate: str, value: object) -> bool:
    """Return whether normalising would restore this statement, so that it need not be shown."""
    if holder is root:
        return predicate == BF.title and value in root.values(BIB.hasPreferredTitle)
    return predicate == OA.hasTarget and value is root and holder in root.values(BIB.isTargetOf)


def _clean_text(description: Description, nodes: list[Node], keep_blanks: bool) -> None:
    # A part that came with only a class, such as an accessibility feature, means something.
    came_empty = {
        node for node in nodes if QUALIFYING_PROPERTIES.issuperset(node.statements) and node.is_part
    }

    def is_spared(node: Node) -> bool:
        return node in came_empty and bool(node.statements or not node.is_blank)

    if all(map(is_spared, came_empty)) and all(map(_is_clean, collect_literals(nodes))):
        return
    for node in nodes:
        for predicate, values in node.statements.items():
            node.statements[predicate] = [_clean_literal(v) if isinstance(v, Literal) else v for v in values]
        if not is_blank_code(node):
            node.keep(lambda value: keep_blanks or isinstance(value, Node) or bool(value.text.strip()))
    if not keep_blanks:
        prune_empty_parts(description, spare=is_spared)


def _is_clean(literal: Literal) -> bool:
    if literal.language or literal.datatype:
        return bool(literal.text.strip()) and _clean_literal(literal) == literal
    return bool(literal.text.strip()) and clean_text(literal.text) == literal.text


def _clean_literal(literal: Literal) -> Literal:
    datatype = "" if literal.language or literal.datatype == XSD.string else literal.datatype
    return Literal(clean_text(literal.text), literal.language.lower(), datatype)


def _assign_fragment_ids(root: Node) -> None:
    for predicate, letter in _FRAGMENT_LETTERS.items():
        for part in root.nodes(predicate):
            elements = part.nodes(DCTERMS.hasPart) if letter == "t" else []
            for node in (part, *elements):
                if node.is_blank:
                    # Random, so that the IRI of a removed part is not handed to another.
                    node.id = f"#{letter}{mint_id(6)}"


def _add_entailments(root: Node, kind: Kind) -> None:
    """Add the statements that the ontology entails, so that a query needs no reasoner."""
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
