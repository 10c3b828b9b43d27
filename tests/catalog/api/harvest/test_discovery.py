"""The sitemap, robots.txt and VoID, and what none of the harvesting routes may give away."""

import uuid

import pytest

from accounts import tokens
from catalog.api.harvest import sitemap
from catalog.models import SavedDraft
from tests.catalog.records import RDFLIB_FORMATS, graph
from vocab.namespaces import BF

from .harvester import delete, edit, shelf, xml

ROUTES = [
    *("/changes", "/changes/1", "/sitemap.xml", "/sitemap-1.xml", "/robots.txt"),
    *("/.well-known/void", "/.well-known/void.nt", "/oai?verb=ListIdentifiers&metadataPrefix=oai_dc"),
]


def test_the_sitemap_lists_each_live_record_once_in_bounded_files(
    client, settings, cataloguer, team, monkeypatch
):
    monkeypatch.setattr(sitemap, "STRETCH", 2)
    gone, *kept = shelf(5, team)
    for _ in range(3):
        edit(kept[0], cataloguer)
    delete(gone, cataloguer)
    files = [xml(client.get(each)) for each in xml(client.get("/sitemap.xml"))("//s:sitemap/s:loc/text()")]
    listed = [each for file in files for each in file("//s:url[s:lastmod]/s:loc/text()")]
    assert sorted(listed) == sorted(settings.BASE_URL + each.get_absolute_url() for each in kept)
    assert {file("count(//s:lastmod)") for file in files} <= {1, 2}
    assert [client.get(f"/sitemap-{n}.xml").status_code for n in (0, 4, 10**30)] == [404] * 3


def test_an_empty_catalogs_sitemap_has_the_home_page(db, client, settings):
    [file] = xml(client.get("/sitemap.xml"))("//s:loc/text()")
    assert xml(client.get(file))("//s:loc/text()") == [f"{settings.BASE_URL}/"]


def test_robots_are_led_to_the_sitemap(db, client, settings):
    assert f"Sitemap: {settings.BASE_URL}/sitemap.xml" in client.get("/robots.txt").text.splitlines()


@pytest.mark.parametrize("suffix", RDFLIB_FORMATS)
def test_void_counts_live_records_and_names_the_ways_in(client, settings, cataloguer, book, suffix):
    delete(book["item"], cataloguer)
    query = f"""
        PREFIX void: <http://rdfs.org/ns/void#>
        ASK {{
            ?catalog a void:Dataset ; void:entities 3 ; void:sparqlEndpoint <{settings.BASE_URL}/sparql> ;
                void:vocabulary <http://bibliotek-o.org/ontology/> ;
                rdfs:seeAlso <{settings.BASE_URL}/changes> ;
                void:classPartition [ void:class <{BF.Item}> ; void:entities 0 ]
        }}"""
    assert graph(client.get(f"/.well-known/void.{suffix}").content, suffix).query(query).askAnswer


def test_void_is_a_page_for_a_browser(client, book):
    assert "1 Instance<" in client.get("/.well-known/void", headers={"Accept": "text/html"}).text


def test_a_draft_changes_nothing_that_harvesters_get(client, cataloguer, book):
    def answers():
        return [client.get(each).text.rpartition("</responseDate>")[2] for each in ROUTES]

    before = answers()
    SavedDraft.objects.create(
        id=uuid.uuid4(),
        owner=cataloguer,
        label="Unfinished",
        kind="instance",
        record_ids=[book["instance"].id],
    )
    assert answers() == before


def test_a_private_site_answers_only_with_a_token(client, settings, reader, book):
    settings.PRIVATE = True
    assert {client.get(each).status_code for each in ROUTES} == {401}
    assert client.post("/oai", {"verb": "Identify"}).status_code == 401
    bearer = {"Authorization": f"Bearer {tokens.issue(reader, 'Harvester')}"}
    assert {client.get(each, headers=bearer).status_code for each in ROUTES} == {200}
