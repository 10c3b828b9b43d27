import base64
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import call_command
from django.test import Client
from lxml import html

from accounts import tokens
from catalog.api.sparql import query_runner, result_table, sync, updates, views
from catalog.api.sparql.examples import EXAMPLES
from catalog.api.sparql.sync_position import SyncState, SyncStatus
from tests.catalog.records import graph, load
from tests.waits import eventually

from .triple_store import PROLOGUE, catch_up

NAMES = PROLOGUE + "SELECT ?name ?agent { ?agent foaf:name ?name }"
EMPTY = b'{"head": {"vars": []}, "results": {"bindings": []}}'


@pytest.fixture
def filled(store, book):
    catch_up()
    return book


@pytest.fixture
def elsewhere(settings, mock, monkeypatch):
    """The mock as a store that is up to date."""
    settings.SPARQL_URL = mock.url
    monkeypatch.setattr(views, "get_status", lambda: SyncStatus(SyncState.READY, ""))
    return mock


def get(client, query, accept="*/*"):
    return client.get("/sparql", {"query": query}, headers={"Accept": accept})


def rows(response):
    page = html.fromstring(response.text)
    return [[cell.text_content() for cell in row] for row in page.xpath("//main//tbody/tr")]


def test_a_program_may_get_or_post_either_way_without_a_csrf_token(filled):
    client = Client(enforce_csrf_checks=True, headers={"Origin": "https://elsewhere.example"})
    form = "application/x-www-form-urlencoded"
    for response in (
        get(client, NAMES),
        client.post("/sparql", NAMES, content_type="application/sparql-query"),
        client.post("/sparql", "query=" + NAMES.replace("#", "%23"), content_type=form),
    ):
        assert response["Content-Type"] == "application/sparql-results+json"
        assert response["Access-Control-Allow-Origin"] == "*"
        assert response.json()["results"]["bindings"][0]["name"]["value"] == "Thoreau, Henry David"
    assert "Content-Type" in client.options("/sparql")["Access-Control-Allow-Headers"]


def test_the_answer_comes_in_the_format_asked_for(filled, client):
    assert get(client, NAMES, "text/csv").text.startswith('name,agent\r\n"Thoreau, Henry David",')
    assert "<boolean>true" in get(client, "ASK { ?s ?p ?o }", "application/sparql-results+xml").text
    construct = PROLOGUE + "CONSTRUCT WHERE { ?agent foaf:name ?name }"
    for suffix, accept in {"ttl": "*/*", "rdf": "application/rdf+xml", "jsonld": "application/json"}.items():
        assert len(graph(get(client, construct, accept).content, suffix)) == 1
    assert get(client, NAMES, "text/turtle").status_code == 406
    assert "SPARQL11Query" in client.get("/sparql").text


def test_a_bad_request_is_told_why(filled, client):
    for response, status, words in (
        (get(client, "SELECT ?x {"), 400, "cannot be read"),
        (get(client, ""), 400, "no query"),
        (get(client, ["ASK {}", "ASK {}"]), 400, "one query"),
        (get(client, "ASK { SERVICE ?x {} }"), 400, "SERVICE is refused"),
        (client.get("/sparql", {"query": "ASK {}", "default-graph-uri": "urn:x:g"}), 400, "Use GRAPH"),
        (client.post("/sparql", {"update": "DROP ALL"}), 400, "only reads"),
        (client.post("/sparql", "DROP ALL", content_type="application/sparql-update"), 400, "only reads"),
        (client.post("/sparql", b"\xff", content_type="application/sparql-query"), 400, "UTF-8"),
        (client.post("/sparql", "ASK {}", content_type="text/plain"), 415, "application/sparql-query"),
    ):
        assert (response.status_code, words in response.text) == (status, True), words


def test_the_page_links_records_and_says_when_it_shows_only_some_rows(filled, client, settings, monkeypatch):
    load(':other a foaf:Person ; foaf:name "<b>Zola</b>" .')
    catch_up()
    page = get(client, NAMES + " ORDER BY ?name", "text/html")
    assert [row[0] for row in rows(page)] == ["<b>Zola</b>", "Thoreau, Henry David"]
    assert f'href="{settings.BASE_URL}{filled["thoreau"].iri}"' in page.text
    assert "href" not in html.tostring(
        html.fromstring(get(client, "SELECT (<javascript:x> AS ?x) {}", "text/html").text).find(".//tbody"),
        encoding="unicode",
    )
    monkeypatch.setattr(result_table, "MAX_ROWS", 1)
    assert "The first 1 of 2 rows" in get(client, NAMES, "text/html").text
    whole = client.post("/sparql", {"query": NAMES, "format": "csv"}, headers={"Accept": "text/html"})
    assert len(whole.text.splitlines()) == 3


def test_every_example_finds_what_it_promises_in_the_samples(store, client, monkeypatch):
    monkeypatch.setattr(sync, "build_terms_graph", updates.build_terms_graph)
    call_command("samples")
    load(":lp a bf:Instance, bib:AudioDisc ; bf:instanceOf [ a bf:Work ] .")
    catch_up()
    expected = {
        "Any Activity": {"bib:AuthorActivity", "bib:PublisherActivity", "bib:ComposerActivity"},
        "Any Annotation": {"bib:summarizing", "bib:specifyingCustodialHistory"},
        "All Discs": {"bib:AudioDisc", "bib:VideoDisc"},
        "From Work to shelf": {"Frankenstein", "DEMO PR5397 .F7 1831"},
        "Works by language": {"English", "French"},
    }
    for example in EXAMPLES:
        found = rows(get(client, example.query, "text/html"))
        assert expected[example.title] <= {cell for row in found for cell in row}, found
        assert len(found) == len({tuple(row) for row in found})


def test_a_store_that_is_down_or_half_built_gives_503_and_no_rows(store, book, client, settings, mock):
    steps = sync.catch_up()
    next(steps)
    steps.close()
    response = get(client, NAMES)
    assert (response.status_code, response["Retry-After"]) == (503, "5")
    assert "being built" in response.text

    settings.SPARQL_URL = mock.url
    response = get(client, NAMES, "text/html")
    assert (response.status_code, "is not answering" in response.text) == (503, True)
    assert mock.url not in response.text


def test_off_is_said_plainly(client, settings):
    settings.SPARQL_ENABLED = False
    response = get(client, NAMES)
    assert (response.status_code, response.text) == (404, "SPARQL is turned off on this site.\n")


def test_a_private_site_answers_only_those_signed_in_or_with_a_token(filled, client, settings, reader):
    settings.PRIVATE = True
    assert get(client, NAMES).status_code == 401
    assert client.post("/sparql", {"query": NAMES}).status_code == 401
    bearer = {"Authorization": f"Bearer {tokens.issue(reader, 'A script')}"}
    assert "Thoreau" in client.post("/sparql", {"query": NAMES}, headers=bearer).text
    client.force_login(reader)
    assert "Thoreau" in get(client, NAMES).text


def test_an_answer_over_the_limit_is_withheld_whole(filled, client, settings):
    settings.SPARQL_RESULT_BYTES = 1000
    response = get(client, "SELECT * { ?s ?p ?o }", "text/csv")
    assert (response.status_code, "Use LIMIT" in response.text) == (422, True)


@pytest.mark.parametrize(
    ("query", "headers", "body"),
    [
        ("SELECT * {}", {}, EMPTY[:-3]),
        ("SELECT * {}", {"X-SPARQL-MaxRows": "10000"}, EMPTY),
        ("DESCRIBE <a:b>", {}, b"<a:b> <a:b> <a:b> .\nThe SPARQL operation has been cancelled"),
    ],
)
def test_an_answer_that_the_store_cut_is_never_passed_on(elsewhere, client, query, headers, body):
    elsewhere.reply = lambda: (200, headers, body)
    assert get(client, query, "text/csv, text/turtle").status_code == 502


def test_a_named_store_gets_its_credentials(elsewhere, client, settings):
    settings.SPARQL_USER, settings.SPARQL_PASSWORD = "pressmark", "hush"
    elsewhere.reply = lambda: (200, {}, EMPTY)
    assert get(client, "SELECT * {}").status_code == 200
    assert elsewhere.calls[0]["Authorization"] == f"Basic {base64.b64encode(b'pressmark:hush').decode()}"


def test_slow_queries_leave_a_thread_for_other_pages(elsewhere, monkeypatch):
    monkeypatch.setattr(query_runner, "QUEUE_TIMEOUT", 60)
    release = threading.Event()
    elsewhere.reply = lambda: release.wait(60) and (200, {}, EMPTY)
    with ThreadPoolExecutor(4) as threads:
        asked = [threads.submit(get, Client(), "SELECT * {}") for _ in range(4)]
        [turned_away] = eventually(lambda: [each.result() for each in asked if each.done()])
        release.set()
    assert "Too many queries" in turned_away.text
    assert sorted(each.result().status_code for each in asked) == [200, 200, 200, 503]
