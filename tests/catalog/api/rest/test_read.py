import pytest

from catalog.description.rdf.syntaxes import SYNTAXES
from catalog.models import Record
from catalog.store import merges
from tests.catalog.editor.drafts.tabs import Tab
from tests.catalog.records import canonical_triples, load, title

from .api_client import ApiClient, refusal, url


def works(*names):
    return load("".join(f":{name} a bf:Work ; {title(name)} ." for name in names))


@pytest.mark.parametrize("model", ["bibliotek-o", "bibframe"])
def test_a_record_reads_as_it_is_published_with_its_revision_for_an_etag(client, book, model):
    work = book["work"]
    published = canonical_triples(client.get(f"{work.get_absolute_url()}.nt", {"model": model}).content, "nt")
    for suffix, syntax in SYNTAXES.items():
        response = client.get(url(work), {"model": model}, headers={"Accept": syntax.media_type})
        assert canonical_triples(response.content, suffix) == published
        assert response["ETag"] == '"1"'


def test_paging_misses_and_repeats_nothing_while_people_work(program, django_assert_num_queries):
    works(*"abcde")
    before = list(Record.objects.all())
    page = program.get("/api/works?limit=2").json()
    seen = [each["id"] for each in page["records"]]
    assert program.remove(before[1]).status_code == 204
    assert program.extend(before[0], '<#it> rdfs:comment "Edited" .').json()["changed"]
    later = works("f")["f"]
    while page["next"]:
        with django_assert_num_queries(2):
            page = program.get(page["next"]).json()
        seen += [each["id"] for each in page["records"]]
    assert seen == [each.id for each in (*before, later)]


def test_a_list_holds_one_kind(client, book):
    [found] = client.get("/api/agents").json()["records"]
    assert found["label"] == "Thoreau, Henry David"
    assert found["url"].endswith(url(book["thoreau"]))


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("get", "/api/books", 404),
        ("post", "/api/works/", 404),
        ("get", "/api/works/nosuchwork", 404),
        ("patch", "/api/works/nosuchwork", 405),
        ("delete", "/api/works", 405),
        ("post", "/api/", 405),
        ("get", "/api/works?limit=0", 400),
        ("get", "/api/works?limit=1&limit=2", 400),
        ("get", "/api/works?cursor=%00", 400),
    ],
)
def test_every_error_is_a_problem(program, method, path, status):
    assert refusal(getattr(program, method)(path), status)["detail"]


def test_a_syntax_or_model_that_there_is_not_is_refused(client, book):
    refusal(client.get(url(book["work"]), headers={"Accept": "image/png"}), 406)
    assert "bibframe" in refusal(client.get(url(book["work"]), {"model": "frbr"}), 400)["detail"]


def test_a_failure_of_ours_is_a_problem_that_gives_nothing_away(client, book, caplog):
    client.raise_request_exception = False
    Record.objects.update(document={"format": 99})
    assert "99" not in refusal(client.get(url(book["work"])), 500)["detail"]
    assert "format 99" in caplog.text


def test_a_merged_record_redirects_reads_but_not_writes(program, cataloguer):
    found = works("kept", "lost")
    merges.merge(found["lost"], found["kept"], (1, 1), by=cataloguer)
    response = program.get(url(found["lost"]), {"model": "bibframe"})
    assert response.status_code == 301
    assert response["Location"].endswith(f"{url(found['kept'])}?model=bibframe")
    assert url(found["kept"]) in refusal(program.remove(found["lost"]), 409)["detail"]


def test_a_private_catalog_is_read_with_a_token_or_a_session(settings, client, book, reader):
    settings.PRIVATE = True
    paths = ["/api/", "/api/openapi.json", "/api/works", url(book["work"])]
    for path in paths:
        response = client.get(path)
        refusal(response, 401)
        assert response["WWW-Authenticate"].startswith("Bearer")
    assert client.get("/api/", headers={"Accept": "text/html"}).url == "/accounts/sign-in?next=/api/"
    client.force_login(reader)
    assert {each.get(path).status_code for each in (client, ApiClient(reader)) for path in paths} == {200}


def test_a_draft_shows_nowhere(signed_in, program, book):
    for tab in (Tab.editing(signed_in, book["work"]), Tab(signed_in, "/new/book")):
        tab.type("Title", "Unpublished", "Work")
        tab.keep()
    assert [each["label"] for each in program.get("/api/works").json()["records"]] == ["Walden"]
    assert "Unpublished" not in program.read(book["work"])


def test_the_page_shows_every_operation_of_the_document(client, db):
    page = client.get("/api/").text
    for path, item in client.get("/api/openapi.json").json()["paths"].items():
        for method in item.keys() - {"parameters"}:
            assert f"<b>{method.upper()}</b> {path}</code>" in page
