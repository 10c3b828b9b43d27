"""Annotations: notes, summaries, contents, reviews, and the notes that BIBFRAME gives as plain text."""

from functools import lru_cache

from catalog.description.graph import Literal, Node, Value, describe
from vocab.namespaces import BF, BIB, OA, RDF, RDFS, Namespace

from .graph_edits import (
    Graph,
    TwoWay,
    drop,
    identity,
    retype,
    says_only,
    state,
    take,
    take_literals,
    take_parts,
)

_NOTE_TYPES = Namespace("http://id.loc.gov/vocabulary/mnotetype/")

# These lead to a node, of the class beside them.
_AS_NODE = TwoWay(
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
# These lead straight to the text or, for contents kept elsewhere, to the address.
_AS_VALUE = TwoWay(
    {
        BF.credits: BIB.listingCredits,
        BF.custodialHistory: BIB.specifyingCustodialHistory,
        BF.historyOfWork: BIB.specifyingHistoryOfWork,
        BF.natureOfContent: BIB.specifyingNatureOfContent,
        BF.preferredCitation: BIB.specifyingPreferredCitation,
        BF.tableOfContents: BIB.linkingTableOfContents,
    }
)
_SAME_TYPES = TwoWay(
    {_NOTE_TYPES.descsource: BIB.cataloging, _NOTE_TYPES.biblio: BIB.describingSupplementaryContent}
)
# These stay on the annotation, because the motivation alone would leave by its own property.
_KEPT_TYPES = {
    _NOTE_TYPES.credits: BIB.listingCredits,
    _NOTE_TYPES.participants: BIB.listingCredits,
    _NOTE_TYPES.citeas: BIB.specifyingPreferredCitation,
}
PROPERTIES = tuple(_AS_NODE.ours | _AS_VALUE.ours)


def read(graph: Graph) -> None:
    done: set[Node] = set()
    for holder in graph.having(*PROPERTIES):
        # A note on an extent or an identifier only qualifies it, and stays a note.
        if holder.is_part and holder is not graph.description.root and not graph.kind(holder):
            continue
        for predicate in filter(holder.statements.__contains__, _AS_NODE.ours):
            for note in take_parts(holder, predicate):
                if note not in done:
                    done.add(note)
                    _read_note(note, predicate)
                _attach(holder, note)
        for predicate in filter(holder.statements.__contains__, _AS_VALUE.ours):
            _read_values(holder, predicate)


def write(graph: Graph) -> None:
    _link_from_targets(graph)
    notes: dict[Node, str] = {}
    for holder in graph.having(BIB.isTargetOf) + graph.objects(OA.hasTarget):
        for annotation in take_parts(holder, BIB.isTargetOf):
            predicate, values = _as_values(annotation)
            if values:
                state(holder, predicate, values)
                if not _is_plain(annotation):
                    # Text has no place for a signature or a source, so the annotation goes along with it.
                    holder.add(BIB.isTargetOf, annotation)
            else:
                holder.add(notes.setdefault(annotation, _property_for(annotation)), annotation)
                targets = annotation.values(OA.hasTarget)
                annotation.set(OA.hasTarget, [each for each in targets if identity(each) != identity(holder)])
    for annotation, predicate in notes.items():
        _write_note(annotation, predicate)


def _attach(holder: Node, annotation: Node) -> None:
    state(annotation, OA.hasTarget, [holder])
    holder.add(BIB.isTargetOf, annotation)


def _link_from_targets(graph: Graph) -> None:
    """An annotation may name its target without being named by it. A note cannot."""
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
        state(target, BIB.isTargetOf, annotations)


def _read_values(holder: Node, predicate: str) -> None:
    values: list[Value] = []
    if predicate == BF.tableOfContents:
        values += _links(holder, predicate)
    else:
        values += holder.literals(predicate)
    drop(holder, predicate, values)
    stated = map(_as_values, holder.nodes(BIB.isTargetOf))
    known = {identity(value) for said, texts in stated if said == predicate for value in texts}
    for value in values:
        if identity(value) not in known:
            annotation = describe(OA.Annotation).add(OA.motivatedBy, Node(_AS_VALUE.ours[predicate]))
            _attach(holder, annotation.add(OA.hasBody, _body(value)))


def _as_values(annotation: Node) -> tuple[str, list[Value]]:
    """The property and values by which an annotation leaves, if it does not leave as a node."""
    motivations = annotation.iris(OA.motivatedBy)
    if len(motivations) != 1 or motivations[0] in map(_KEPT_TYPES.get, annotation.types):
        return "", []
    predicate = _AS_VALUE.theirs.get(motivations[0], "")
    if predicate == BF.tableOfContents:
        return predicate, _links(annotation, OA.hasBody)
    return predicate, [*_texts(annotation)] if predicate else []


def _is_plain(annotation: Node) -> bool:
    bodies = annotation.nodes(OA.hasBody)
    return (
        says_only(annotation, RDF.type, OA.motivatedBy, OA.hasTarget, OA.hasBody)
        and set(annotation.types) <= {OA.Annotation, *_KEPT_TYPES}
        and len(bodies) == len(annotation.values(OA.hasBody)) == 1
        and (_is_link(bodies[0]) or _is_text(bodies[0]))
    )


def _property_for(annotation: Node) -> str:
    return next(filter(None, map(_AS_NODE.theirs.get, annotation.iris(OA.motivatedBy))), BF.note)


@lru_cache(maxsize=1024)
def _motivation_of(predicate: str, *classes: str) -> str:
    types = sorted(classes) if predicate == BF.note else []
    implied = (_KEPT_TYPES.get(each) or _SAME_TYPES.ours.get(each) for each in types)
    return next(filter(None, implied), _AS_NODE.ours[predicate])


@lru_cache(maxsize=1024)
def _classes_implied(predicate: str, *motivations: str) -> tuple[str, ...]:
    return (_CLASSES[predicate], *filter(None, map(_SAME_TYPES.theirs.get, motivations)))


def _read_note(note: Node, predicate: str) -> None:
    said = note.statements
    if not (motivations := note.iris(OA.motivatedBy)):
        motivations = [_motivation_of(predicate, *note.types)]
        note.add(OA.motivatedBy, Node(motivations[0]))
    retype(note, without=_classes_implied(predicate, *motivations), adding=[OA.Annotation])
    texts = take_literals(note, RDFS.label)
    if OA.hasBody in said or OA.bodyValue in said:
        known = _texts(note)
        texts = [text for text in texts if text not in known]
        drop(note, BF.source, _sources(note))
    note.add(OA.hasBody, *map(_body, texts))
    if BF.electronicLocator in said:
        links = _links(note, BF.electronicLocator)
        drop(note, BF.electronicLocator, links)
        note.add(OA.hasBody, *links)


def _write_note(annotation: Node, predicate: str) -> None:
    motivations = annotation.iris(OA.motivatedBy)
    stale = [each for each, motivation in _KEPT_TYPES.items() if motivation not in motivations]
    retype(annotation, without=[OA.Annotation, *stale], adding=_classes_implied(predicate, *motivations))
    if motivations == [_motivation_of(predicate, *annotation.types)]:
        take(annotation, OA.motivatedBy)
    state(annotation, RDFS.label, _texts(annotation))
    state(annotation, BF.source, _sources(annotation))
    bodies = annotation.nodes(OA.hasBody)
    state(annotation, BF.electronicLocator, _links(annotation, OA.hasBody))
    drop(annotation, OA.hasBody, [body for body in bodies if _is_link(body) or _is_text(body)])


def _body(value: Value) -> Node:
    return value if isinstance(value, Node) else describe(OA.TextualBody).add(RDF.value, value)


def _is_link(node: Node) -> bool:
    return not node.is_blank and not node.statements


def _links(node: Node, predicate: str) -> list[Value]:
    return [value for value in node.nodes(predicate) if _is_link(value)]


def _is_text(body: Node) -> bool:
    plain = says_only(body, RDF.type, RDF.value) and body.types == [OA.TextualBody]
    return plain and len(body.values(RDF.value)) == len(body.literals(RDF.value)) == 1


def _texts(annotation: Node) -> list[Literal]:
    """What an annotation says or quotes."""
    texts = annotation.literals(OA.bodyValue)
    for body in annotation.nodes(OA.hasBody):
        texts += body.literals(RDF.value)
        texts += [text for selector in body.nodes(OA.hasSelector) for text in selector.literals(OA.exact)]
    return texts


def _sources(annotation: Node) -> list[Value]:
    return [source for body in annotation.nodes(OA.hasBody) for source in body.values(OA.hasSource)]
