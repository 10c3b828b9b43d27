import pytest
from django.urls import reverse

from catalog.crosswalks.marc.formats import FORMATS, detect_format
from tests.catalog.forms import Form, dom
from tests.catalog.marc_files import marc_records, subfield
from tests.catalog.records import load, title


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_instance_answers_as_marc_and_its_page_links_there(client, book, suffix):
    path = book["instance"].get_absolute_url()
    assert dom(client.get(path)).xpath("//a[@href=$link]", link=f"{path}.{suffix}")
    response = client.get(f"{path}.{suffix}")
    assert response["Content-Type"].startswith(FORMATS[suffix].media_type)
    assert detect_format(response.content) is FORMATS[suffix]
    [record] = marc_records(response.content)
    assert record.control("001") == book["instance"].id
    assert subfield(record, "245").startswith("Walden")
    assert "Thoreau" in record.data_fields("100", "700")[0].first("a")


def test_only_an_instance_has_marc(client, book):
    assert client.get(f"{book['work'].get_absolute_url()}.mrc").status_code == 404
    assert client.get(f"/instances/{book['work'].id}.mrc").status_code == 404


def test_an_edit_in_the_form_shows_in_the_preview_and_then_in_the_marc(signed_in, book):
    path = book["instance"].get_absolute_url()
    form = Form.editing(signed_in, book["instance"])
    form.type("Title", "Life in the woods", "Instance")
    assert "Life in the woods" in dom(form.post(reverse("editor:preview"), tab="marc")).text_content()
    assert b"Life in the woods" not in signed_in.get(f"{path}.mrc").content
    form.save()
    [record] = marc_records(signed_in.get(f"{path}.mrc").content)
    assert subfield(record, "245").startswith("Life in the woods")
    assert len(record.control("005")) == 16


def test_the_marc_page_says_what_marc_cannot_carry(client, team):
    instance = load(f":i a bf:Instance ; {title('word ' * 3000)} .", team)["i"]
    page = dom(client.get(reverse("publish:marc", args=[instance.id])))
    assert "245: too long for one field" in page.find_class("marc-report")[0].text_content()
