"""Every route, as everybody."""

import re
from contextlib import contextmanager

import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext

from pressmark.accounts import tokens
from tests.site.routes import route_names, routes

RANKS = ["anyone", "reader", "cataloguer", "owner", "administrator", "nobody"]
WRITES = re.compile(r'\s*(INSERT INTO|UPDATE|DELETE FROM) "?(?!django_session|accounts_token)', re.IGNORECASE)
# What a private site must still show to somebody who is not signed in.
DOORS = {"accounts:sign-in", "accounts:sign-out", "accounts:choose-password", "health", "harvest:robots"}


@pytest.fixture
def people(reader, outsider, cataloguer, administrator):
    return dict(zip(RANKS, [None, reader, outsider, cataloguer, administrator], strict=False))


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def visit(route, user, method=None, **options):
    """The response, and the statements that wrote something. A POST sends the example's query as its form."""
    with undone():
        client, headers = Client(**options), {"Accept": "*/*"}
        if user:
            client.force_login(user)
        if user and route.path.startswith("/api"):
            headers |= {"Authorization": f"Bearer {tokens.issue(user, 'A test')}", "If-Match": '"2"'}
        with CaptureQueriesContext(connection) as queries:
            method = method or route.method
            body = route.path.partition("?")[2] if method == "POST" else ""
            response = client.generic(
                method, route.path, body, "application/x-www-form-urlencoded", headers=headers
            )
        return response, [each["sql"] for each in queries if WRITES.match(each["sql"])]


def is_refusal(response):
    sent_away = (
        response.get("Location", "").startswith("/accounts/sign-in")
        or response.get("Location") == "/cleanup/"
    )
    return sent_away or response.status_code in {401, 403, 404, 410}


def test_every_route_has_an_expectation(things):
    assert {route.name for route in routes(things)} == route_names()


def test_each_route_admits_just_whom_it_should_and_a_refusal_writes_nothing(things, people):
    faults = []
    for route in routes(things):
        least = RANKS.index(route.who.replace("author", "administrator"))
        for rank, (who, user) in enumerate(people.items()):
            response, writes = visit(route, user)
            if (
                is_refusal(response) != (rank < least)
                or response.status_code == 405
                or response.status_code >= 500
            ):
                faults.append(f"{route} as {who}: {response.status_code}")
            if "default-src 'self'" not in response.get("Content-Security-Policy", ""):
                faults.append(f"{route} as {who}: no policy")
            # A page's form posts to its own address.
            if rank < least and route.how == "page":
                writes += visit(route, user, "POST")[1]
            if rank < least and writes:
                faults.append(f"{route} as {who}: {writes[0][:60]}")
    assert not faults, "\n".join(faults)


def test_a_post_without_its_csrf_token_changes_nothing(things, administrator):
    for route in routes(things):
        if not route.name.startswith(("api:", "harvest:oai", "sparql:")):
            response, writes = visit(route, administrator, "POST", enforce_csrf_checks=True)
            assert (response.status_code, writes) == (403, []), route


def test_a_private_site_shows_a_stranger_only_the_way_in(things, settings):
    settings.PRIVATE = True
    assert {route.name for route in routes(things) if not is_refusal(visit(route, None)[0])} <= DOORS
