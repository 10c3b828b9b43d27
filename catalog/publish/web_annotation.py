"""A record's annotations in the JSON-LD that Web Annotation clients read."""

from typing import Any

from catalog.description import Description, Literal, Node
from catalog.description.rdf.jsonld import build_node_object
from catalog.description.rdf.layout import Layout, Tree
from vocab.namespaces import BIB, DCTERMS, FOAF, OA, RDF, RDFS

CONTEXT = "http://www.w3.org/ns/anno.jsonld"
MEDIA_TYPE = f'application/ld+json; profile="{CONTEXT}"'

_LINK_KEYS = {
    OA.hasBody: "body",
    OA.hasTarget: "target",
    OA.motivatedBy: "motivation",
    OA.hasSource: "source",
    OA.hasSelector: "selector",
    DCTERMS.creator: "creator",
    RDF.type: "type",
}
_TEXT_KEYS = {
    RDF.value: "value",
    RDFS.label: "label",
    FOAF.name: "name",
    OA.exact: "exact",
    OA.prefix: "prefix",
    OA.suffix: "suffix",
    OA.bodyValue: "bodyValue",
    DCTERMS.created: "created",
    DCTERMS.modified: "modified",
}
_CONTEXT_TERMS = """Annotation TextualBody SpecificResource TextQuoteSelector assessing bookmarking
    classifying commenting describing editing highlighting identifying linking moderating questioning
    replying tagging"""
_SHORT_NAMES = {OA[name]: name for name in _CONTEXT_TERMS.split()}


def build_collection(thing: Node, url: str, label: str) -> dict[str, Any]:
    """Return the AnnotationCollection of a published record's node. Mutates that node."""
    annotations = thing.nodes(BIB.isTargetOf)
    # The target is named, not described over again inside each annotation.
    thing.statements = {}
    trees = (Layout(Description(each), number).trees() for number, each in enumerate(annotations))
    items = [_annotation(*each) for each in trees]
    found = {
        "@context": CONTEXT,
        "id": url,
        "type": "AnnotationCollection",
        "label": f"Annotations on {label}",
        "total": len(items),
    }
    if items:
        page = {"id": f"{url}#page", "type": "AnnotationPage", "partOf": url, "startIndex": 0, "items": items}
        found |= {"first": page, "last": page["id"]}
    return found


def _annotation(tree: Tree, *continued: Tree) -> dict[str, Any] | str:
    found = _object(tree)
    if continued and isinstance(found, dict):
        found["@included"] = [_object(each) for each in continued]
    return found


def _object(tree: Tree) -> dict[str, Any] | str:
    if not tree.statements:
        return _SHORT_NAMES.get(tree.id, tree.id)
    found: dict[str, list[Any]] = {"id": [tree.id]} if tree.id else {}
    others = Tree("")
    for predicate, values in tree.statements.items():
        for value in values:
            if isinstance(value, Tree) and predicate in _LINK_KEYS:
                found.setdefault(_LINK_KEYS[predicate], []).append(_object(value))
            elif isinstance(value, Literal) and predicate in _TEXT_KEYS:
                found.setdefault(_TEXT_KEYS[predicate], []).append(value.text)
                # The model gives a text's language beside it, not as a tag.
                if value.language and value.language not in found.get("language", []):
                    found.setdefault("language", []).append(value.language)
            else:
                others.statements.setdefault(predicate, []).append(value)
    single = {key: values[0] if len(values) == 1 else values for key, values in found.items()}
    return single | build_node_object(others, shorten=False)
