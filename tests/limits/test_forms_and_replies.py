"""What arrives in the form of the editor, in OAI-PMH arguments, or in the reply of an outside service."""

import pytest
from django.core.exceptions import BadRequest
from django.http import QueryDict

from catalog.api.oai.arguments import validate_arguments
from catalog.editor.form_parser import parse_headers
from catalog.lookups.authorities.getty import Getty
from tests.limits.sandbox import MB, capped


def test_a_form_may_not_hold_thousands_of_records():
    data = QueryDict(mutable=True)
    data.setlist("record", ['{"id":"7k2m9x","kind":"work"}'] * 3000)
    with pytest.raises(BadRequest, match="200 records"):
        parse_headers(data)


def test_a_huge_oai_identifier_is_a_bad_argument():
    given = {"verb": ["ListMetadataFormats"], "identifier": ["a" * 19 * MB + " "]}
    assert "must be a URI" in capped(validate_arguments, given)


def test_a_reply_of_triple_terms_within_each_other_is_unreadable():
    body = (
        b'{"head":{"vars":["s"]},"results":{"bindings":[{"s":'
        + b'{"type":"triple","value":{"object":' * 20_000
    )
    assert "too deeply" in capped(Getty.read, None, body, None)
