"""What a request can carry, and what can be done with an extreme record once it is stored."""

import pytest
from django.test import RequestFactory

from catalog.api.rest.problem_details import ProblemError
from catalog.api.rest.request_body import parse_body
from catalog.api.sparql.query_guard import MAX_QUERY_LENGTH, sanitise_query
from tests.catalog.forms import Form
from tests.catalog.records import BOOK, PROLOGUE, load, reloaded

from .sandbox import MB, bomb, capped, spaces_gzipped


def api_refusal(make, content_type):
    try:
        parse_body(RequestFactory().generic("POST", "/api/works", make(), content_type))
    except ProblemError as error:
        return error.status, str(error)
    return None


BODIES = {
    "too large": (lambda: b" " * 21 * MB, "", 413, "20,971,520 bytes"),
    "a gzip bomb": (bomb, "", 400, "200 times its size"),
    "a bomb within the ratio": (lambda: spaces_gzipped(500), "", 400, "larger than 20 MB"),
    "millions of statements": (
        lambda: f"{PROLOGUE} :a :p {'[],' * 6 * MB} 1 .",
        "",
        400,
        "100,000 statements",
    ),
    "a charset that is none": (lambda: b"a" * MB + b"-" + b"b" * MB, "; charset=punycode", 400, "unknown"),
}


@pytest.mark.parametrize(("make", "parameters", "status", "limit"), BODIES.values(), ids=BODIES)
def test_an_api_body_over_a_limit_is_refused(make, parameters, status, limit):
    answered, detail = capped(api_refusal, make, f"text/turtle{parameters}")
    assert (answered, limit in detail) == (status, True)


@pytest.mark.parametrize("unit", ["a.", "<a", "'''", "a-", "_:a.", "?", "\\"])
def test_the_longest_query_is_screened_whatever_it_repeats(unit):
    query = ("ASK { " + unit * MAX_QUERY_LENGTH)[:MAX_QUERY_LENGTH]
    assert capped(lambda: sanitise_query(query, datasets=False).text).startswith(("ASK", "RefusedQueryError"))


@pytest.mark.parametrize("address", ["/oai", "/sparql", "/editor/save", "/desk/keep"])
@pytest.mark.parametrize("body", ["a=" + "b" * 21 * MB, "a=b&" * 100_001], ids=["bytes", "fields"])
def test_a_form_over_a_limit_is_a_bad_request(signed_in, address, body):
    assert signed_in.post(address, body, "application/x-www-form-urlencoded").status_code in {400, 413}


def chain(pattern):
    """Longer than Python's stack is deep, but one level as the limit counts them."""
    return "".join(pattern.format(n=n, next=n + 1) for n in range(1100))


EXTREME = {
    "named parts": ":instance :p :0 . " + chain(":{n} :p :{next} . "),
    "shared parts": ":instance :p _:0 . "
    + "".join(f"_:{n} :p _:{n + 1} ; :q _:{n + 1} . " for n in range(60)),
    "the deepest allowed": f":instance bf:note {'[ a bf:Note ; bf:note ' * 99} 1 {']' * 99} .",
}


@pytest.mark.parametrize("turtle", EXTREME.values(), ids=EXTREME)
def test_an_extreme_record_can_be_shown_exported_and_edited(signed_in, team, turtle):
    record = load(BOOK + turtle, team)["instance"]
    for ending in ("", ".jsonld", ".rdf", ".ttl?model=bibframe", ".mrc", "/history"):
        assert signed_in.get(record.get_absolute_url() + ending).status_code == 200
    Form.editing(signed_in, record).save()
    assert reloaded(record).document == record.document
