"""Converting annotations: notes, summaries, contents, reviews, and BIBFRAME's plain-text notes."""

from functools import lru_cache

from catalog.description.graph import Literal, Node, Value, describe
from vocab.namespaces import BF, BIB, OA, RDF, RDFS, Namespace

from .graph_edits import (
    GraphIndex,
    TwoWay,
    add_missing,
    get_identity,
    has_only,
    pop_literals,
    pop_parts,
    pop_values,
    remove_values,
    retype,
)

_NOTE_TYPES = Namespace("http://id.loc.gov/vocabulary/mnotetype/")

# Properties whose value is a node, of the class given in `_CLASSES`.
_NODE_MOTIVATIONS = TwoWay(
    {
        BF.summary: BIB.summarizing,
        BF.tableOfContents: BIB.specifyingContents,
        BF.review: BIB.reviewing,
        BF.systemRequirement: BIB.specifyingSystemRequirements,
        BF.note: OA.describing,
    }
)
_CLASSES = {
    BF.summary: BF.Summary,
    BF.tableOfContents: BF.TableOfContents,
    BF.review: BF.Review,
    BF.systemRequirement: BF.SystemRequirement,
    BF.note: BF.Note,
}
# Properties whose value is the text itself or, for contents kept elsewhere, the URL.
_VALUE_MOTIVATIONS = TwoWay(
    {
        BF.credits: BIB.listingCredits,
        BF.custodialHistory: BIB.specifyingCustodialHistory,
        BF.historyOfWork: BIB.specifyingHistoryOfWork,
        BF.natureOfContent: BIB.specifyingNatureOfContent,
        BF.preferredCitation: BIB.specifyingPreferredCitation,
        BF.tableOfContents: BIB.linkingTableOfContents,
    }
)
_EQUIVALENT_TYPES = TwoWay(
    {_NOTE_TYPES.descsource: BIB.cataloging, _NOTE_TYPES.biblio: BIB.describingSupplementaryContent}
)
# These note types stay on the annotation: the motivation alone would be written as its own property.
_KEPT_TYPES = {
    _NOTE_TYPES.credits: BIB.listingCredits,
    _NOTE_TYPES.participants: BIB.listingCredits,
    _NOTE_TYPES.citeas: BIB.specifyingPreferredCitation,
}
PROPERTIES = tuple(_NODE_MOTIVATIONS.by_bibframe | _VALUE_MOTIVATIONS.by_bibframe)


def read(graph: GraphIndex) -> None:
    """Convert BIBFRAME's notes into annotations, each with a motivation and a body."""
    done: set[Node] = set()
    for holder in graph.having(*PROPERTIES):
        # A note on an extent or an identifier only qualifies it, and stays a note.
        if holder.is_part and holder is not graph.description.root and not graph.kind(holder):
            continue
        for predicate in filter(holder.statements.__contains__, _NODE_MOTIVATIONS.by_bibframe):
            for note in pop_parts(holder, predicate):
                if note not in done:
                    done.add(note)
                    _read_note(note, predicate)
                _attach(holder, note)
        for predicate in filter(holder.statements.__contains__, _VALUE_MOTIVATIONS.by_bibframe):
            _read_values(holder, predicate)


def write(graph: GraphIndex) -> None:
    """Convert each annotation into the BIBFRAME note or property that its motivation implies."""
    _link_from_targets(graph)
    notes: dict[Node, str] = {}
    for holder in graph.having(BIB.isTargetOf) + graph.objects(OA.hasTarget):
        for annotation in pop_parts(holder, BIB.isTargetOf):
            predicate, values = _as_values(annotation)
            if values:
                add_missing(holder, predicate, values)
                if not _is_plain(annotation):
                    # Text has no place for a signature or a source, so the annotation goes along with it.
                    holder.add(BIB.isTargetOf, annotation)
            else:
                holder.add(notes.setdefault(annotation, _property_for(annotation)), annotation)
                targets = annotation.values(OA.hasTarget)
                annotation.set(
                    OA.hasTarget, [each for each in targets if get_identity(each) != get_identity(holder)]
                )
    for annotation, predicate in notes.items():
        _write_note(annotation, predicate)


def _attach(holder: Node, annotation: Node) -> None:
    add_missing(annotation, OA.hasTarget, [holder])
    holder.add(BIB.isTargetOf, annotation)


def _link_from_targets(graph: GraphIndex) -> None:
    """Link each target to its annotations, since BIBFRAME can only link from a resource to its note."""
    description = graph.description
    naming: dict[Node, list[Node]] = {}
    for annotation in graph.having(OA.hasTarget):
        if targets := annotation.nodes(OA.hasTarget):
            for target in targets:
                naming.setdefault(target, []).append(annotation)
            starts = [description.root, *description.loose]
            if annotation in starts:
                starts = [node for start in starts for node in (targets if start is annotation else [start])]
                description.root, *description.loose = dict.fromkeys(starts)
    for target, annotations in naming.items():
        add_missing(target, BIB.isTargetOf, annotations)


def _read_values(holder: Node, predicate: str) -> None:
    values: list[Value] = []
    if predicate == BF.tableOfContents:
        values += _links(holder, predicate)
    else:
        values += holder.literals(predicate)
    remove_values(holder, predicate, values)
    stated = map(_as_values, holder.nodes(BIB.isTargetOf))
    known = {
        get_identity(value) for written_as, texts in stated if written_as == predicate for value in texts
    }
    for value in values:
        if get_identity(value) not in known:
            annotation = describe(OA.Annotation).add(
                OA.motivatedBy, Node(_VALUE_MOTIVATIONS.by_bibframe[predicate])
            )
            _attach(holder, annotation.add(OA.hasBody, _build_body(value)))


def _as_values(annotation: Node) -> tuple[str, list[Value]]:
    """Return the property and values to write for an annotation, or none if it is written as a node."""
    motivations = annotation.iris(OA.motivatedBy)
    if len(motivations) != 1 or motivations[0] in map(_KEPT_TYPES.get, annotation.types):
        return "", []
    predicate = _VALUE_MOTIVATIONS.by_bibliotek_o.get(motivations[0], "")
    if predicate == BF.tableOfContents:
        return predicate, _links(annotation, OA.hasBody)
    return predicate, [*_texts(annotation)] if predicate else []


def _is_plain(annotation: Node) -> bool:
    """Return whether the annotation has only a motivation, a target and one simple body."""
    bodies = annotation.nodes(OA.hasBody)
    return (
        has_only(annotation, RDF.type, OA.motivatedBy, OA.hasTarget, OA.hasBody)
        and set(annotation.types) <= {OA.Annotation, *_KEPT_TYPES}
        and len(bodies) == len(annotation.values(OA.hasBody)) == 1
        and (_is_link(bodies[0]) or _is_text_body(bodies[0]))
    )


def _property_for(annotation: Node) -> str:
    return next(
        filter(None, map(_NODE_MOTIVATIONS.by_bibliotek_o.get, annotation.iris(OA.motivatedBy))), BF.note
    )


@lru_cache(maxsize=1024)
def _motivation_of(predicate: str, *classes: str) -> str:
    types = sorted(classes) if predicate == BF.note else []
    implied = (_KEPT_TYPES.get(each) or _EQUIVALENT_TYPES.by_bibframe.get(each) for each in types)
    return next(filter(None, implied), _NODE_MOTIVATIONS.by_bibframe[predicate])


@lru_cache(maxsize=1024)
def _classes_implied(predicate: str, *motivations: str) -> tuple[str, ...]:
    return (_CLASSES[predicate], *filter(None, map(_EQUIVALENT_TYPES.by_bibliotek_o.get, motivations)))


def _read_note(note: Node, predicate: str) -> None:
    statements = note.statements
    if not (motivations := note.iris(OA.motivatedBy)):
        motivations = [_motivation_of(predicate, *note.types)]
        note.add(OA.motivatedBy, Node(motivations[0]))
    retype(note, without=_classes_implied(predicate, *motivations), adding=[OA.Annotation])
    texts = pop_literals(note, RDFS.label)
    if OA.hasBody in statements or OA.bodyValue in statements:
        known = _texts(note)
        texts = [text for text in texts if text not in known]
        remove_values(note, BF.source, _sources(note))
    note.add(OA.hasBody, *map(_build_body, texts))
    if BF.electronicLocator in statements:
        links = _links(note, BF.electronicLocator)
        remove_values(note, BF.electronicLocator, links)
        note.add(OA.hasBody, *links)


def _write_note(annotation: Node, predicate: str) -> None:
    motivations = annotation.iris(OA.motivatedBy)
    stale = [each for each, motivation in _KEPT_TYPES.items() if motivation not in motivations]
    retype(annotation, without=[OA.Annotation, *stale], adding=_classes_implied(predicate, *motivations))
    if motivations == [_motivation_of(predicate, *annotation.types)]:
        pop_values(annotation, OA.motivatedBy)
    add_missing(annotation, RDFS.label, _texts(annotation))
    add_missing(annotation, BF.source, _sources(annotation))
    bodies = annotation.nodes(OA.hasBody)
    add_missing(annotation, BF.electronicLocator, _links(annotation, OA.hasBody))
    remove_values(annotation, OA.hasBody, [body for body in bodies if _is_link(body) or _is_text_body(body)])


def _build_body(value: Value) -> Node:
    return value if isinstance(value, Node) else describe(OA.TextualBody).add(RDF.value, value)


def _is_link(node: Node) -> bool:
    return not node.is_blank and not node.statements


def _links(node: Node, predicate: str) -> list[Value]:
    return [value for value in node.nodes(predicate) if _is_link(value)]


def _is_text_body(body: Node) -> bool:
    plain = has_only(body, RDF.type, RDF.value) and body.types == [OA.TextualBody]
    return plain and len(body.values(RDF.value)) == len(body.literals(RDF.value)) == 1


def _texts(annotation: Node) -> list[Literal]:
    """Return the texts that an annotation contains or quotes."""
    texts = annotation.literals(OA.bodyValue)
    for body in annotation.nodes(OA.hasBody):
        texts += body.literals(RDF.value)
        texts += [text for selector in body.nodes(OA.hasSelector) for text in selector.literals(OA.exact)]
    return texts


def _sources(annotation: Node) -> list[Value]:
    return [source for body in annotation.nodes(OA.hasBody) for source in body.values(OA.hasSource)]
