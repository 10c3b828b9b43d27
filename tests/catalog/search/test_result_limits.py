"""What happens when more records match than are read."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.search.criteria import SearchCriteria
from catalog.search.results import get_all_matching
from tests.catalog.records import load, title
from vocab import cache

from .pages import facet, found, names_in, results

NOTED = "".join(f':n{n} a bf:Work ; {title(f"Tract {n}")} ; rdfs:comment "A pond." .' for n in range(12))


@pytest.fixture
def crowd(db, monkeypatch):
    monkeypatch.setattr("catalog.search.results.MAX_MATCHES_READ", 4)
    load(NOTED)
    load(f':rare a bf:Work, bf:Cartography ; {title("Chart")} ; rdfs:comment "A pond." .')
    load(f":named a bf:Work ; {title('The old pond')} . :exact a bf:Work ; {title('Pond')} .")


def test_titles_still_come_first_and_the_page_says_what_it_covers(client, crowd):
    page = results(client, "pond")
    assert names_in(page)[:2] == ["Pond", "The old pond"]
    # Five are read, wherever Postgres has put them, and these two may be among those.
    assert (listed := len(names_in(page))) in {5, 6, 7}
    assert f"At least {listed} results" in page.text_content()
    assert f"These counts cover {listed} of the results" in page.text_content()


def test_filters_and_exports_reach_what_was_not_read(client, crowd):
    assert "Cartography" in facet(results(client, "pond", more="content"), "content")
    assert found(client, "pond", content="bf:Cartography") == ["Chart"]
    assert get_all_matching(SearchCriteria("pond"), cache.current()).count() == 15


def test_a_large_count_is_marked_as_an_estimate(client, crowd, monkeypatch):
    assert "<b>15</b> Works" in client.get("/").text
    monkeypatch.setattr("catalog.search.counts._MAX_COUNTED", 4)
    assert "about <b>" in client.get("/").text
    assert "About " in client.get("/search").text


def test_the_number_of_queries_does_not_grow_with_the_results(client, book):
    def counts():
        for url in ("/search?q=pond&role=bib:Activity", "/search?kind=work", "/search/suggest?q=wal", "/"):
            client.get(url)
            with CaptureQueriesContext(connection) as queries:
                client.get(url)
            yield len(queries)

    assert list(counts()) == [7, 8, 3, 4]
    by_thoreau = "bib:hasActivity [ a bib:AuthorActivity ; bib:hasAgent :thoreau ]"
    load("".join(f":w{n} a bf:Work ; {title(f'Pond {n}')} ; {by_thoreau} ." for n in range(30)))
    assert list(counts()) == [7, 8, 3, 4]
