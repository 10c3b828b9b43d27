"""What an uploaded profile does to the form, the pages and imports."""

import pytest
from django.core.management import call_command
from django.urls import reverse

from catalog.models import Import, Record
from catalog.models.profiles import StoredProfile
from tests.catalog.exchange.jobs import conftest as jobs
from tests.catalog.forms import Form
from tests.catalog.profiles.tables import PLAIN
from tests.catalog.records import BOOK, PROLOGUE, load, reloaded

from .conftest import enforce, text_of

SPARSE = "shapeID,propertyID\n" + "".join(
    f"{each},bf:part\n" for each in ("Work", "Instance", "Item", "Agent", "Title", "Part")
)
AT_ODDS = """\
shapeID,propertyID,mandatory,repeatable,valueNodeType,valueConstraint,widget,valueShape
Work,bib:hasActivity,true,false,literal,,text,
,dcterms:language,,,IRI,languages:fre,select,
,bib:isTargetOf,,,,,hidden,
Instance,bf:identifiedBy,,,IRI,bf:Isbn,select,
,bf:instanceOf,,,,,part,Title
Agent,foaf:name,,,IRI,,lookup,
"""


@pytest.mark.parametrize("table", [PLAIN, SPARSE, AT_ODDS], ids=["plain", "sparse", "at odds"])
def test_case_2_under_another_profile_every_record_opens_and_loses_nothing(admin, book, table):
    enforce(admin, table)
    for record in book.values():
        for page in ("", "/annotate", "/check"):
            assert admin.get(record.get_absolute_url() + page).status_code == 200
    for name in ("item", "thoreau"):
        Form.editing(admin, book[name]).save()
    assert [reloaded(each).document for each in book.values()] == [each.document for each in book.values()]
    assert admin.get(reverse("editor:new", args=["book"])).status_code == 200


def test_case_2_a_form_opened_under_one_profile_is_saved_under_the_next(admin, book, plain):
    form = Form.editing(admin, book["work"])
    form.press("Add key")
    form.type("Key", "C minor")
    StoredProfile.objects.put_in_force(None)
    form.save()
    before, after = (set(each.description.root.statements) for each in (book["work"], reloaded(book["work"])))
    assert after == before | {"http://id.loc.gov/ontologies/bibframe/musicKey"}


def test_a_violation_blocks_the_save_and_a_warning_only_advises(admin, book, plain):
    form = Form.editing(admin, book["work"])
    form.press("Add key")
    [key] = form.boxes("Key")
    assert key.value_options == ["", "C minor", "D major"]
    assert "“Key” must be one of: C minor, D major." in text_of(form.post(**{key.name: "H"}))
    form.type("Key", "D major")
    assert "Work · Fill in “Subject”." in text_of(form.post(reverse("editor:preview")))
    form.save()
    assert "Warning Fill in “Subject”." in text_of(admin.get(f"{book['work'].get_absolute_url()}/check"))


def test_a_text_from_outside_a_picklist_survives_the_form(admin, team, plain):
    work = load(BOOK + ':work bf:musicKey "H  moll"@de .', team)["work"]
    Form.editing(admin, work).save()
    assert reloaded(work).document == work.document


def test_an_import_keeps_what_violates_the_profile_and_says_so(admin, team, plain):
    job = jobs.upload(admin, team, PROLOGUE + BOOK.replace("40615-2", "40615-3"))
    notes = (
        "Profile violation: ISBN “0-306-40615-3”: The check digit",
        "Profile warning: Fill in “Subject”.",
    )
    preview = text_of(admin.get(job.get_absolute_url()))
    jobs.press(admin, job, "start")
    jobs.work(job)
    for said in (preview, text_of(admin.get(job.get_absolute_url()))):
        assert all(note in said for note in notes)
        assert said.count("Profile violation") == 1
    assert "0-306-40615-3" in str(Record.objects.get(kind="instance").document)


def test_a_worker_checks_an_import_that_was_made_by_command(plain, tmp_path):
    (tmp_path / "book.ttl").write_text(PROLOGUE + BOOK)
    call_command("import", tmp_path / "book.ttl")
    jobs.work(job := Import.objects.get())
    assert job.lines.get(kind="work").notes == ["Profile warning: Fill in “Subject”."]
