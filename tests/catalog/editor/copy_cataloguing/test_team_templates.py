from catalog.models import Record
from catalog.models.record_templates import Template
from tests.catalog.forms import Form, dom

from .originals import newest, texts
from .sru_replies import said


def keep(client, record, team, name="Pond reports"):
    return client.post(f"{record.get_absolute_url()}/template", {"name": name, "team": team.pk})


def test_a_template_starts_records_without_what_singled_out_the_original(signed_in, book, team):
    keep(signed_in, book["item"], team)
    [link] = dom(signed_in.get("/new")).xpath("//a[. = 'Pond reports']/@href")
    form = Form(signed_in, link)
    assert "Fill in “Title”" in form.refusal()
    form.type("Title", "Ice", "Work")
    form.save()
    work, instance, item = newest("work"), newest("instance"), newest("item")
    assert texts(work) == {"Ice", "Solitude", "Pond Trust", "1"}
    assert not work.contents.linked_ids
    assert texts(instance) == {"Ice", "Tide Press", "1"}
    assert (texts(item), item.parent_ids, instance.parent_ids) == ({"Stacks"}, [instance.id], [work.id])


def test_an_unsaved_form_can_be_kept_as_a_template(signed_in):
    form = Form(signed_in, "/new/book")
    form.pick("Agent", "Tide Press", "Create a new organization", "Instance")
    assert "is now on the New page" in form.post("/templates/new", template_name="Tide").text
    assert not Record.objects.exists()
    assert Form(signed_in, f"/templates/{Template.objects.get().pk}/start").showing("Tide Press")


def test_a_template_is_renamed_and_deleted_and_its_name_is_its_own(signed_in, book, team):
    keep(signed_in, book["work"], team)
    assert "has a template of that name" in said(dom(keep(signed_in, book["work"], team, "POND reports")))
    url = f"/templates/{Template.objects.get().pk}"
    signed_in.post(url, {"name": "Essays", "team": team.pk})
    assert Template.objects.get().name == "Essays"
    signed_in.post(f"{url}/delete")
    assert not Template.objects.exists()


def test_a_template_is_for_its_team_alone(signed_in, book, team, outsider):
    keep(signed_in, book["work"], team)
    url = f"/templates/{Template.objects.get().pk}"
    signed_in.force_login(outsider)
    assert not dom(signed_in.get("/new")).xpath("//a[. = 'Pond reports']")
    assert {signed_in.get(f"{url}/start").status_code, signed_in.post(f"{url}/delete").status_code} == {404}
    keep(signed_in, book["work"], team, "Theirs")
    assert Template.objects.count() == 1
