import pytest
from django.urls import reverse
from rdflib import RDFS, URIRef

from tests.catalog.forms import dom
from tests.catalog.records import graph, load, title
from vocab import cache
from vocab.namespaces import BF, LOCAL, RDA_CONTENT, RDA_MEDIA

from .conftest import AUDIO_CHIP, narrow

pytestmark = pytest.mark.slow


def text(response):
    return " ".join(dom(response).text_content().split())


def remove(client, iri):
    return text(client.post(reverse("categories:remove"), {"type": iri}, follow=True))


def local_labels():
    return [term.label for term in cache.current().in_namespace(LOCAL)]


def work(settings, name):
    return load(f":work a bf:Work, <{settings.BASE_URL}{LOCAL[name]}> ; {title('Bones')} .")["work"]


def test_anybody_can_read_every_type_with_its_attributes_classes_and_code(admin):
    admin.logout()
    page = dom(admin.get(reverse("categories:list")))
    rows = [" ".join(" ".join(row.itertext()).split()) for row in page.xpath("//tbody/tr")]
    assert len(rows) == 23 + 48 + 8 + 3
    assert "sd Audio Audio player Disc Not applicable Work bf:Audio Instance bib:AudioDisc" in " ".join(rows)
    assert any(
        row.startswith("Playaway Local Under Audio chip sz Audio Audio player › Playaway") for row in rows
    )
    assert page.xpath("//main//form | //a[.='Narrow']") == []


@pytest.mark.parametrize("url", ["/categories/new/carrier", "/categories/narrow", "/categories/remove"])
def test_only_an_administrator_changes_categories(signed_in, url):
    assert signed_in.post(url, {"name": "audio chip", **AUDIO_CHIP}).status_code == 403


def test_a_local_category_dereferences_as_a_class_below_its_broader_one(admin, settings):
    published = graph(admin.get(LOCAL.Playaway, headers={"Accept": "text/turtle"}).content)
    playaway, chip = (URIRef(settings.BASE_URL + iri) for iri in (LOCAL.Playaway, LOCAL.AudioChip))
    assert (playaway, RDFS.subClassOf, chip) in published


def test_a_duplicate_is_refused_with_its_name_and_the_typing_is_kept(admin):
    before = local_labels()
    response = admin.post("/categories/new/carrier", {"name": "Sound chip", **AUDIO_CHIP})
    assert "“Audio chip” already has exactly these attributes" in text(response)
    assert dom(response).xpath("//input[@name='name']/@value") == ["Sound chip"]
    assert local_labels() == before


def test_a_media_type_cannot_be_refined(admin):
    response = narrow(admin, RDA_MEDIA["1001"], name="Hi-fi", intermediation_tool="Turntable")
    assert "Media types cannot be refined" in text(response)
    assert "Hi-fi" not in local_labels()


@pytest.mark.parametrize("url", ["/categories/new/colour", "/categories/narrow?type=nothing"])
def test_an_unknown_type_is_not_found(admin, url):
    assert admin.get(url).status_code == 404


def test_an_unused_category_goes_with_the_values_that_only_it_has(admin):
    narrow(admin, RDA_CONTENT["1002"], name="Photomap", capture_method="photography", purpose="navigation")
    assert "Removed “Photomap”" in remove(admin, LOCAL.Photomap)
    assert local_labels() == ["Audio chip", "Photograph", "Photography", "Playaway", "Playaway"]


def test_a_category_that_something_needs_stays(admin, settings):
    work(settings, "Photograph")
    before = local_labels()
    assert "while 1 record uses it" in remove(admin, LOCAL.Photograph)
    assert "Remove “Playaway” first" in remove(admin, LOCAL.AudioChip)
    assert "“Still image” is RDA’s" in remove(admin, RDA_CONTENT["1014"])
    assert local_labels() == before


def test_local_categories_outlast_new_built_in_tables(admin, monkeypatch):
    monkeypatch.setattr(cache.builtin, "digest", lambda: "newer")
    assert cache.install_builtin()
    assert not cache.current().get(LOCAL.Photograph).deprecated
    assert cache.current().is_a(LOCAL.Photograph, BF.StillImage)


def test_a_record_is_found_under_a_category_that_is_added_above_its_own(admin, settings):
    narrow(admin, RDA_CONTENT["1020"], name="Anatomy primer", purpose="teaching", subject="anatomy")
    work(settings, "AnatomyPrimer")
    assert "Bones" not in text(admin.get("/search?q=courseware"))
    narrow(admin, RDA_CONTENT["1020"], name="Courseware", purpose="teaching")
    assert "Bones" in text(admin.get("/search?q=courseware"))
