"""What the editor asks of the database does not depend on how much a record says."""

import pytest

from tests.catalog.forms import Form
from tests.catalog.records import load, title


@pytest.fixture(params=[1, 30], ids=["small", "large"])
def instance(request, team):
    numbers = range(request.param)
    activities = ", ".join(f"[ a bib:AuthorActivity ; bib:hasAgent :agent{n} ]" for n in numbers)
    agents = "".join(f':agent{n} a foaf:Person ; foaf:name "Author {n}" .\n' for n in numbers)
    items = "".join(f":item{n} a bf:Item ; bf:itemOf :instance .\n" for n in numbers[:5])
    turtle = f"""
        :work a bf:Work ; {title("Papers")} ; bib:hasActivity {activities} .
        :instance a bf:Instance ; {title("Papers")} ; bf:instanceOf :work .
        {agents} {items}"""
    return load(turtle, team)["instance"]


@pytest.fixture
def form(signed_in, instance):
    return Form.editing(signed_in, instance)


def test_opening_the_editor(form, instance, django_assert_num_queries):
    with django_assert_num_queries(13):
        Form.editing(form.client, instance)


def test_a_save(form, django_assert_num_queries):
    form.type("Title", "Letters", "Instance")
    with django_assert_num_queries(35):
        form.save()


def test_a_save_that_changes_nothing(form, django_assert_num_queries):
    with django_assert_num_queries(7):
        form.save()


def test_a_preview(form, django_assert_num_queries):
    with django_assert_num_queries(6):
        assert "Papers" in form.post("/editor/preview").text


@pytest.mark.parametrize(
    "url", ["/editor/value?field=Work.activity&holder=k1", "/editor/types?field=Work.content&holder=k1"]
)
def test_a_fragment(signed_in, url, django_assert_num_queries):
    signed_in.get(url)
    with django_assert_num_queries(4):
        assert signed_in.get(url).status_code == 200
