"""Every route, as everybody."""

import json
import re
from urllib.parse import urlencode

import pytest
from django.conf import settings as site

from accounts.models import User
from catalog import store
from catalog.models import Import, Record
from catalog.models.record_templates import Template
from tests.catalog.editor.drafts.tabs import Tab
from tests.catalog.exchange.jobs.conftest import works
from tests.catalog.records import reloaded
from tests.site.awkward_text import forms_on
from tests.site.requests import Visitor
from tests.site.routes import route_names, routes

RANKS = ["anyone", "reader", "cataloguer", "owner", "administrator", "nobody"]
# What a private site must still show to somebody who is not signed in.
DOORS = {"accounts:sign-in", "accounts:sign-out", "accounts:choose-password", "health"}
# These take no cookie for a reason to write, and so need no CSRF token.
FOR_PROGRAMS = ("api:", "harvest:oai", "sparql:")
# Numbering the log of changes, remembering an outside reply, and noting what a new form started from.
BOOKKEEPING = {
    f"catalog_{each}"
    for each in ("loggedchange", "backlog", "stamping", "datestamp", "allowance", "outsidereply", "origin")
}
HTMX = {"HX-Request": "true"}


def least_rank(route):
    return RANKS.index(route.who.replace("author", "administrator"))


def is_refusal(response):
    sent_to = response.get("Location", "")
    # These two answer for another team's as for one that has gone already: with the list.
    is_passed_over = sent_to in {"/cleanup/", "/imports/"} and not response.written
    return (
        is_passed_over
        or sent_to.startswith("/accounts/sign-in")
        or response.status_code in {401, 403, 404, 410}
    )


def posts_of(route, response):
    """The forms that a page sends to its own address, with something in every box that needs it."""
    for form in forms_on(response):
        if form.action in {None, route.path}:
            filled = {box.name: "Something" for box in form.xpath(".//input[@required]")}
            typed = filled | {name: value for name, value in form.form_values() if value}
            yield route._replace(how="POST", body=urlencode(typed))


def test_every_route_admits_just_whom_it_should(
    things, reader, outsider, cataloguer, administrator, findings
):
    """And a refusal or a GET writes nothing, and every answer keeps to the Content-Security-Policy."""
    table = routes(things)
    assert {route.name for route in table} == route_names()
    people = [*map(Visitor, [None, reader, outsider, cataloguer, administrator])]
    for route in table:
        least = least_rank(route)
        for rank, visitor in enumerate(people):
            response = visitor.visit(route)
            findings.read(response, RANKS[rank])
            if rank < least:
                tells_of_the_deleted = rank < RANKS.index("owner") and b"Withdrawn" in response.body
                is_right = is_refusal(response) and not (response.written or tells_of_the_deleted)
            else:
                # No triple store is running.
                is_served = response.status_code < 400 or route.name == "sparql:query"
                is_right = is_served and not is_refusal(response)
            if not is_right or (route.method == "GET" and response.written - BOOKKEEPING):
                findings.append(
                    f"{route.how} {route.path} as {RANKS[rank]}: {response.status_code} {response.written}"
                )
            if (
                rank < RANKS.index("reader")
                and re.search(rb"test-[a-z]+", response.body)
                and route.name not in DOORS
            ):
                findings.append(f"{route.path} names somebody")
        for post in posts_of(route, response) if route.how == "page" else ():
            for rank, visitor in enumerate(people[:least]):
                if not is_refusal(response := visitor.visit(post)) or response.written:
                    findings.append(f"POST {route.path} as {RANKS[rank]}: {response.status_code}")
    findings.settle()


def test_a_cookie_alone_writes_nothing(things, administrator, findings):
    """As when another site makes a signed-in person's browser send the request."""
    visitor = Visitor(administrator, enforce_csrf_checks=True)
    visitor.client.get("/accounts/password")
    assert site.CSRF_COOKIE_NAME in visitor.client.cookies
    for route in {(each.name, each.method): each for each in routes(things)}.values():
        for method, headers in (
            ("POST", {}),
            ("POST", HTMX),
            ("PUT", HTMX),
            ("PATCH", HTMX),
            ("DELETE", HTMX),
        ):
            response = visitor.visit(route._replace(how=method), headers)
            is_exempt = route.name.startswith(FOR_PROGRAMS) or route.name == "health"
            is_stopped = is_exempt or "403_csrf.html" in [each.name for each in response.templates]
            if not is_stopped or response.written - BOOKKEEPING or "Content-Security-Policy" not in response:
                findings.append(f"{method} {route.path}: {response.status_code} {response.written}")
        if route.method != "GET" and (written := visitor.visit(route._replace(how="GET"), {}).written):
            findings.append(f"GET {route.path}: {written}")
    findings.settle()


def test_a_private_site_shows_only_the_way_in_to_strangers_and_the_deactivated(
    things, settings, administrator
):
    settings.PRIVATE = True
    stranger, former = Visitor(), Visitor(administrator)
    User.objects.filter(pk=administrator.pk).update(is_active=False)
    for visitor, headers in ((stranger, {"Accept": "text/html"}), (former, former.token), (former, HTMX)):
        shown = {route.name for route in routes(things) if not is_refusal(visitor.visit(route, headers))}
        assert shown == DOORS


def test_no_template_has_anything_inline_that_the_policy_would_block():
    inline = re.compile(
        r"""<style|<script(?![^>]*(src=|application/ld\+json))|\s(style|on[a-z]+|hx-on\S*|hx-vars)=|["']js:|javascript:"""
    )
    templates = [*(site.PACKAGE_DIR / "templates").rglob("*.html*")]
    assert templates
    assert [path.name for path in templates if inline.search(path.read_text())] == []


@pytest.fixture
def outside(client, outsider):
    client.force_login(outsider)
    return client


def test_nothing_is_made_for_a_team_that_one_is_not_in(outside, team, book):
    form = Tab(outside, "/new/book")
    form.type("Title", "Tides", "Work")
    assert form.post(team=team.pk).status_code == 403
    form.post("/templates/new", team=team.pk, template_name="Planted")
    outside.post(f"{book['work'].get_absolute_url()}/template", {"name": "Planted", "team": team.pk})
    outside.post("/imports/", {"text": works(1), "team": team.pk})
    assert (Record.objects.count(), Template.objects.count(), Import.objects.count()) == (len(book), 0, 0)
    assert "HX-Redirect" in form.post()


@pytest.mark.parametrize("revision", [0, 1, 2])
def test_a_form_that_names_another_teams_record_neither_changes_nor_reveals_it(
    outside, book, cataloguer, revision
):
    """It has been deleted, so its history is for its own team."""
    item = book["item"]
    form = Tab(outside, f"{book['instance'].get_absolute_url()}/add")
    form.type("Shelf mark", "Rare 12")
    store.delete(item, 1, by=cataloguer)
    [own] = map(json.loads, form.data()["record"])
    header = json.dumps(own | {"id": item.id, "revision": revision})
    forged = {
        "record": header,
        "focus": header,
        f"r{item.id}": form.data()[f"r{own['id']}"],
        "draft.sequence": 1,
    }
    answers = [
        form.post(url, **forged, template_name="Theirs")
        for url in (
            "/desk/keep",
            "/editor/preview",
            "/editor/defaults/book",
            "/editor/duplicates",
            "/templates/new",
            "/desk/heartbeat",
        )
    ]
    answers += [outside.get(answers[0].json()["url"]), form.post(**forged)]
    assert [each.status_code for each in answers if each.status_code >= 300] == [403]
    assert [each.wsgi_request.path for each in answers if "PS3048" in each.text] == []
    assert reloaded(item).revision == 2
