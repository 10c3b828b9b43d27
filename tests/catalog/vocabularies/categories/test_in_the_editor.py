import pytest
from django.core.management import call_command
from django.urls import reverse

from catalog.description import Kind
from catalog.display.rda_types import RdaTypes
from catalog.models import Record
from tests.catalog.forms import Form, dom
from vocab.builtin import builtin
from vocab.categories import misfits
from vocab.namespaces import expand


def find(client, field, **answers):
    query = {"field": field, "holder": "r1"} | {name: expand(value) for name, value in answers.items()}
    return client.get(reverse("editor:find-type"), query)


def previewed(form):
    return " ".join(dom(form.post(reverse("editor:preview"))).text_content().split())


@pytest.mark.parametrize(
    ("field", "answers", "expected"),
    [
        (
            "Instance.carrier",
            {"storage_medium": "rofsf:T1007"},
            ["Audio chip", "Computer chip cartridge", "Playaway"],
        ),
        (
            "Instance.carrier",
            {"intermediation_tool": "rofit:T1003", "storage_medium": "rofsf:T1001", "housing": ""},
            ["Overhead transparency", "Slide"],
        ),
        (
            "Work.content",
            {"character": "rofch:T1002", "sensory_mode": "rofsm:T1003"},
            ["Tactile notated music"],
        ),
        ("Work.content", {"capture_method": "/vocab/local/capture-method-Photography"}, ["Photograph"]),
    ],
)
def test_the_finder_narrows_by_attribute_refinements_included(admin, field, answers, expected):
    assert dom(find(admin, field, **answers)).xpath("//button/bdi/text()") == expected


def test_the_finder_says_what_to_do_when_no_type_is_left(signed_in):
    response = find(signed_in, "Instance.carrier", storage_medium="rofsf:T1007", housing="rofhf:T1001")
    assert "No type has all of these" in response.text


def test_only_a_content_or_carrier_field_has_a_finder(signed_in):
    assert find(signed_in, "Work.subject").status_code == 400


def test_a_local_category_is_offered_like_an_rda_term(admin):
    form = Form(admin, "/new/image")
    form.pick("Content type", "still", "Photograph Local content type, under Still image")
    form.pick("Carrier type", "play", "Playaway Local carrier type, under Audio chip")
    assert "Content type: Photograph" in previewed(form)
    assert "Carrier type: Playaway · Media type: Audio" in previewed(form)


def test_a_misfit_is_pointed_out_and_can_still_be_saved(signed_in):
    form = Form(signed_in, "/new/book")
    assert "does not fit" not in previewed(form)
    form.type("Title", "Songs", "Work")
    form.pick("Content type", "performed", "Performed music RDA")
    assert "“Performed music” is heard, which does not fit the carrier “Volume”." in previewed(form)
    form.save()
    assert Record.objects.filter(label="Songs").count() == 2


def test_no_sample_record_is_a_misfit(team):
    call_command("samples")
    types = [
        RdaTypes.of(each.above()[0].description.root, each.description.root, builtin())
        for each in Record.objects.filter(kind=Kind.INSTANCE)
    ]
    assert len({carrier for each in types for carrier in each.carriers}) > 4
    assert [str(misfit) for each in types for misfit in misfits(each.content, each.carriers)] == []
