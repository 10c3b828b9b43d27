import json

import pytest
from hypothesis import given

from catalog.description import SUBJECT, Literal
from catalog.description.document import UnknownFormatError, build_excerpt, from_document, to_document
from tests.catalog.strategies import descriptions
from vocab.namespaces import BF, OA, RDF


def test_an_excerpt_has_the_chosen_statements_and_their_parts_even_in_a_cycle():
    title = {RDF.value: [{"text": "Walden"}], OA.hasTarget: [SUBJECT, "#t"]}
    whole = {
        SUBJECT: {BF.title: ["#t"], BF.note: ["#n"]},
        "#t": title,
        "#n": {RDF.value: [{"text": "Foxed"}]},
    }
    brief = build_excerpt({"format": 1, "subject": SUBJECT, "nodes": whole}, {BF.title})
    assert brief["nodes"] == {SUBJECT: {BF.title: ["#t"]}, "#t": title}


@given(descriptions())
def test_a_document_survives_json(description):
    document = to_document(description)
    assert to_document(from_document(json.loads(json.dumps(document)))) == document


def test_format_1_is_read():
    stored = {"#it": {BF.title: ["#t1"]}, "#t1": {RDF.value: [{"text": "Walden", "language": "en"}]}}
    [title] = from_document({"format": 1, "subject": "#it", "nodes": stored}).root.nodes(BF.title)
    assert (title.id, title.literals(RDF.value)) == ("#t1", [Literal("Walden", "en")])


def test_a_later_format_is_refused_not_misread():
    with pytest.raises(UnknownFormatError, match="upgrade"):
        from_document({"format": 2, "subject": "#it", "nodes": {}})
