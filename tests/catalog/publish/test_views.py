import json

import pytest
import rdflib
from django.conf import settings
from rdflib.compare import isomorphic

from catalog import store
from catalog.description import Literal
from catalog.description.rdf.syntaxes import SYNTAXES
from tests.catalog.forms import dom
from tests.catalog.records import ask, graph, load, title
from vocab.namespaces import FOAF


@pytest.mark.parametrize(
    ("accept", "answer"),
    [
        ("", "text/html"),
        ("*/*", "text/html"),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "text/html"),
        ("text/turtle, */*", "text/turtle"),
        ("text/html;q=0.2, application/rdf+xml;q=0.9", "application/rdf+xml"),
        ("text/html;q=0, */*", "text/turtle"),
        ("Application/N-Triples; charset=utf-8", "application/n-triples"),
        ('application/ld+json;profile="http://www.w3.org/ns/json-ld#expanded"', "application/ld+json"),
        ("application/json", "application/ld+json"),
    ],
)
def test_accept_chooses_the_answer(client, book, accept, answer):
    response = client.get(book["work"].get_absolute_url(), headers={"Accept": accept})
    assert (response.status_code, response["Content-Type"].partition(";")[0]) == (200, answer)
    assert "Accept" in response["Vary"]


@pytest.mark.parametrize("accept", ["image/png", "text/turtle;q=0", "text/turtle-soup"])
def test_an_unacceptable_request_is_told_what_there_is(client, book, accept):
    response = client.get(book["work"].get_absolute_url(), headers={"Accept": accept})
    assert response.status_code == 406
    assert "text/turtle" in response.text


@pytest.mark.parametrize("name", ["work", "instance", "item", "thoreau"])
def test_every_syntax_and_the_page_carry_the_same_graph(client, book, name):
    url = book[name].get_absolute_url()
    first, *others = (graph(client.get(f"{url}.{suffix}").content, suffix) for suffix in SYNTAXES)
    others.append(graph(dom(client.get(url)).findtext(".//script"), "jsonld"))
    assert all(isomorphic(first, other) for other in others)
    page = rdflib.URIRef(settings.BASE_URL + url)
    assert first.value(page, rdflib.URIRef(FOAF.primaryTopic)) == page + "#it"


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("work", "Work"),
        ("instance", "Instance of Walden · Thoreau, Henry David"),
        ("item", "Item of Walden · Thoreau, Henry David"),
    ],
)
def test_a_page_below_a_work_begins_by_naming_its_creators(client, book, name, line):
    [eyebrow] = dom(client.get(book[name].get_absolute_url())).xpath("//p[@class='eyebrow']")
    assert " ".join("".join(eyebrow.itertext()).split()) == line


def test_links_run_both_ways_though_only_one_is_stored(client, book):
    turtle = client.get(f"{book['instance'].get_absolute_url()}.ttl").content
    assert ask(
        turtle, '?it bf:instanceOf [ rdfs:label "Walden"@en ] ; bf:hasItem [ rdfs:label "PS3048 .A1" ]'
    )


def test_iris_follow_the_base_url(client, book, settings):
    settings.BASE_URL = "https://catalog.example/lib"
    url = book["work"].get_absolute_url()
    assert f"<https://catalog.example/lib{url}#it>" in client.get(f"{url}.nt").text
    assert "127.0.0.1" not in json.dumps(book["work"].document)


def test_headers_point_to_the_other_syntaxes_and_open_the_answer_to_scripts(client, book):
    url = book["work"].get_absolute_url()
    response = client.get(f"{url}.nt")
    assert f'<{settings.BASE_URL}{url}.ttl>; rel="alternate"; type="text/turtle"' in response["Link"]
    assert (
        response["Access-Control-Allow-Origin"] == client.options(url)["Access-Control-Allow-Origin"] == "*"
    )
    assert client.post(url).status_code == 405


@pytest.mark.parametrize("suffix", ["", ".ttl", ".jsonld"])
def test_the_etag_changes_when_a_linked_record_does(client, cataloguer, book, suffix):
    url = book["work"].get_absolute_url() + suffix
    unchanged = {"If-None-Match": client.get(url)["ETag"]}
    assert client.get(url, headers=unchanged).status_code == 304

    agent = book["thoreau"].fresh_description()
    agent.root.set(FOAF.name, [Literal("Thoreau, H. D.")])
    store.save([store.Change(book["thoreau"].id, book["thoreau"].type, agent, 1)], by=cataloguer)
    assert client.get(url, headers=unchanged).status_code == 200


@pytest.mark.parametrize("suffix", ["", ".ttl", "/annotations"])
def test_missing_and_deleted_records(client, cataloguer, book, suffix):
    store.delete(book["item"], 1, by=cataloguer)
    assert client.get(book["item"].get_absolute_url() + suffix).status_code == 410
    assert client.get(f"/items/0000000{suffix}").status_code == 404
    assert client.get(f"/items/{book['work'].id}{suffix}").status_code == 404


def test_a_page_leads_to_the_records_around_it(client, book):
    for name, others in {
        "work": ["instance", "item", "thoreau"],
        "item": ["instance", "work"],
        "thoreau": ["work"],
    }.items():
        links = dom(client.get(book[name].get_absolute_url())).xpath("//main//a/@href")
        assert {book[other].get_absolute_url() for other in others} <= set(links)
    assert "Author" in client.get(book["thoreau"].get_absolute_url()).text


def test_markup_and_script_links_stay_text(client, db):
    work = load(f":work a bf:Work ; {title('</script><img src=x>')} ; rdfs:seeAlso <javascript:alert(1)> .")[
        "work"
    ]
    page = dom(client.get(work.get_absolute_url()))
    assert not page.xpath("//img | //a[starts-with(@href, 'javascript')]")
    assert page.find(".//h1").text_content() == "</script><img src=x>"


def test_a_private_site_shows_records_only_to_those_signed_in(client, reader, book, settings):
    settings.PRIVATE = True
    url = book["work"].get_absolute_url()
    assert client.get(url, headers={"Accept": "text/turtle"}).status_code == 401
    client.force_login(reader)
    assert client.get(url, headers={"Accept": "text/turtle"}).status_code == 200


def test_annotations_are_a_web_annotation_collection(client, book):
    url = settings.BASE_URL + book["work"].get_absolute_url()
    response = client.get(f"{url}/annotations")
    assert response["Content-Type"] == 'application/ld+json; profile="http://www.w3.org/ns/anno.jsonld"'
    collection = response.json()
    assert (collection["type"], collection["total"]) == ("AnnotationCollection", 1)
    [annotation] = collection["first"]["items"]
    assert annotation.pop("id").startswith(f"{url}#n")
    assert annotation == {
        "type": "Annotation",
        "target": f"{url}#it",
        "motivation": "http://bibliotek-o.org/ontology/summarizing",
        "body": {"type": "TextualBody", "value": "Two years by a pond.", "language": "en"},
    }


def test_annotations_mean_what_they_should_under_the_w3c_context(client, db, reference_data):
    work = load(
        """:work a bf:Work ; bib:isTargetOf [ oa:motivatedBy oa:describing ; :mood "wry" ; oa:hasBody
            [ a oa:SpecificResource ; oa:hasSource :s ;
                oa:hasSelector [ a oa:TextQuoteSelector ; oa:exact "So." ] ] ] ."""
    )["work"]
    context = json.loads((reference_data / "vocabularies" / "web-annotation" / "anno.jsonld").read_text())
    collection = client.get(f"{work.get_absolute_url()}/annotations").json() | context
    assert ask(
        graph(json.dumps(collection), "jsonld").serialize(),
        """?note a oa:Annotation ; oa:motivatedBy oa:describing ; :mood "wry" ; oa:hasBody
            [ a oa:SpecificResource ; oa:hasSource :s ;
                oa:hasSelector [ a oa:TextQuoteSelector ; oa:exact "So." ] ]""",
    )


def test_a_teams_iri_dereferences(client, team):
    assert ask(client.get(f"/teams/{team.pk}.ttl").content, '?team foaf:name "Cataloguing"')
    assert "Cataloguing" in client.get(f"/teams/{team.pk}").text
