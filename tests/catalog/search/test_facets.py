import csv

import pytest

from catalog.vocabularies.categories import storage
from tests.catalog.forms import dom
from tests.catalog.records import load, title
from vocab import cache
from vocab.categories import Aspect, categories, framework
from vocab.categories.builders import build_narrower_category

from .pages import facet, found, names_in, results

FILM = f"""
:film a bf:Work, bf:MovingImage ; {title("Pond film")} ; dcterms:language languages:fre ;
    bib:hasActivity [ a bib:DirectorActivity ; bib:hasAgent [ foaf:name "Varda" ] ] .
:dvd a bf:Instance, bib:VideoDisc ; bf:instanceOf :film ; {title("007")} ;
    bf:contentAccessibility [ a bib:Captions ] ;
    bib:hasActivity [ a bib:PublisherActivity ; dcterms:date "1987" ] .
:script a bf:Instance, bib:Volume ; bf:instanceOf :film ; {title("=Script")} .
"""


@pytest.fixture
def film(book, other_team):
    return load(FILM, other_team)


def test_each_facet_narrows_by_its_value_or_a_broader_one(client, film, other_team):
    for filters in [
        {"carrier": "bib:Disc"},
        {"carrier": "bib:VideoDisc", "content": "bf:MovingImage", "kind": "work"},
        {"media": "rdamt:1008"},
        {"role": "bib:DirectorActivity"},
        {"language": "languages:fre", "date": "198X"},
        {"accessibility": "bib:AccessibilityFeature"},
        {"team": other_team.pk},
    ]:
        assert found(client, "pond", **filters) == found(client, **filters) == ["Pond film"], filters
    assert found(client, "pond", role="bib:Activity") == ["Pond film", "Walden"]


def test_filters_must_meet_in_one_instance(client, film):
    assert found(client, carrier=["bib:Disc", "bib:Volume"]) == []
    assert found(client, carrier="bib:Disc", kind="instance") == ["007"]


def test_an_unknown_value_finds_nothing_and_can_be_removed(client, film):
    page = results(client, "pond", carrier="'\\ &", date="X", team="\x00")
    assert names_in(page) == []
    assert len(page.xpath("//ul[@class='filters']//a")) == 3


def test_each_count_is_what_its_link_finds(client, film):
    page = results(client, "pond")
    assert facet(page, "carrier").items() >= {"Volume": "2", "Disc": "1", "Videodisc": "1"}.items()
    assert facet(page, "role")["Any activity"] == "2"
    for link in page.xpath("//nav[@id='facets']//a[bdi]"):
        assert str(len(names_in(dom(client.get(f"/search{link.get('href')}"))))) == link.findtext("span")


def test_a_local_category_is_found_under_the_standard_one(client, db, settings):
    [videodisc] = [each for each in categories(cache.current(), Aspect.CARRIER) if each.code == "vd"]
    local = storage.add(
        lambda terms: build_narrower_category(terms, videodisc, "Blu-ray", {framework.STORAGE: "Blue"})
    )
    iri = f"{settings.BASE_URL}{local.iri}"
    load(f":w a bf:Work ; {title('Film')} . :i a bf:Instance, <{iri}> ; bf:instanceOf :w .")
    page = results(client, carrier="bib:Disc", more="carrier")
    assert names_in(page) == ["Film"]
    assert facet(page, "carrier")["Blu-ray"] == "1"


def test_a_filtered_search_exports_as_a_spreadsheet_whose_cells_stay_text(signed_in, film):
    def exported(**asked):
        response = signed_in.get("/export", {"scope": "search", "output": "csv", **asked})
        rows = csv.DictReader(response.getvalue().decode("utf-8-sig").splitlines())
        return {row["Title or name"]: row for row in rows}

    assert exported(q="pond", carrier="bib:Disc").keys() == {"Pond film", "'007"}
    assert "'=Script" in exported(q="varda")
    assert exported(q="0306406152", kind="instance")["Thoreau, Henry David"]["Kind"] == "Agent"
    assert "ISBN 0-306-40615-2" in signed_in.get("/export?output=csv").getvalue().decode()
