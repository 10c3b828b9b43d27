"""A library's own RDA mapping sheets, from the upload to the import."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from catalog.exchange.jobs import inputs, runner, tasks, uploads
from catalog.exchange.jobs.dry_run import preview_import
from catalog.models import MappingSheet, Record
from catalog.models.imports import ImportState
from vocab.namespaces import BF

INDEX = "/manage/mapping/"
HEADER = "RDA IRI,Kiegel syntax\n"
ATLAS = """
    @prefix rdam: <http://rdaregistry.info/Elements/m/> .
    <http://example.org/atlas> rdam:P30156 "A pocket atlas" ; rdam:P30169 "14 cm" .
"""


def sheet(rule="editionStatement", name="ours.csv", more=""):
    return SimpleUploadedFile(name, f"{HEADER}rdam:P30169,{rule}\n{more}".encode())


def where_the_size_went():
    root = Record.objects.get(kind="instance").description.root
    assert root.types == [BF.Instance]
    return [predicate for predicate in root.statements if root.text(predicate) == "14 cm"]


@pytest.fixture
def admin(client, administrator):
    client.force_login(administrator)
    return client


@pytest.fixture
def atlas(tmp_path):
    (path := tmp_path / "atlas.ttl").write_text(ATLAS)
    return str(path)


@pytest.fixture
def draft(team, administrator):
    return lambda: uploads.create_import(
        [SimpleUploadedFile("atlas.ttl", ATLAS.encode())], team=team, by=administrator
    )


def test_a_faulty_row_is_listed_by_row_and_position_and_the_rest_are_used(admin, atlas):
    page = admin.post(INDEX, {"sheets": sheet(more="rdam:P30156,title >> > mainTitle\n")}, follow=True).text
    assert "ours.csv, row 3</bdi></b>, line 1, character 10: expected" in page
    assert "1 rule in force, and 1 fault." in page
    call_command("import", atlas)
    assert where_the_size_went() == [BF.editionStatement]
    assert Record.objects.get(kind="instance").label == "A pocket atlas"


def test_the_option_comes_before_the_uploaded_sheets(admin, atlas, tmp_path):
    admin.post(INDEX, {"sheets": sheet()})
    (path := tmp_path / "other.csv").write_bytes(sheet("seriesStatement").read())
    call_command("import", atlas, mapping=path)
    assert where_the_size_went() == [BF.seriesStatement]


def test_a_file_replaces_its_namesake_and_can_be_downloaded(admin):
    admin.post(INDEX, {"sheets": sheet()})
    admin.post(INDEX, {"sheets": sheet("seriesStatement")})
    download = admin.get(reverse("mappings:download", args=[MappingSheet.objects.in_force().get().pk]))
    assert download.getvalue() == sheet("seriesStatement").read()


def test_removing_the_sheets_brings_back_the_built_in_rule(admin, atlas):
    admin.post(INDEX, {"sheets": sheet()})
    page = admin.post(reverse("mappings:remove", args=[MappingSheet.objects.get().pk]), follow=True).text
    assert "None, so imports use Pressmark’s table" in page
    call_command("import", atlas)
    assert where_the_size_went() == [BF.dimensions]


def test_the_preview_follows_the_sheets(admin, draft):
    admin.post(INDEX, {"sheets": sheet("not mapped")})
    assert any(
        "is marked “not mapped”" in note for line in preview_import(draft()).lines for note in line.notes
    )


def test_an_import_keeps_the_sheets_that_it_began_with_until_it_ends(admin, draft):
    admin.post(INDEX, {"sheets": sheet()})
    job = draft()
    admin.post(INDEX, {"sheets": sheet("seriesStatement")})
    tasks.discard_old_uploads(0)
    job.transition((ImportState.DRAFT,), ImportState.RUNNING)
    list(runner.run_batches(job, inputs.from_uploads(job)))
    assert where_the_size_went() == [BF.editionStatement]
    tasks.discard_old_uploads(0)
    assert MappingSheet.objects.get().withdrawn is None


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"title,author\n", "no header row"), (HEADER.encode(), "hold no rules"), (b"PK\x03\x04", "damaged")],
)
def test_one_unreadable_file_is_named_and_nothing_changes(admin, data, cause):
    page = admin.post(INDEX, {"sheets": [sheet(), SimpleUploadedFile("bad.csv", data)]}).text
    assert "bad.csv: " in page
    assert cause in page
    assert not MappingSheet.objects.exists()


def test_an_upload_needs_a_file(admin):
    assert "Choose one or more sheets." in admin.post(INDEX).text


def test_only_an_administrator_may_change_the_mapping(signed_in, administrator):
    kept = MappingSheet.objects.put("ours.csv", sheet().read(), by=administrator)
    assert signed_in.post(INDEX, {"sheets": sheet(name="theirs.csv")}).status_code == 403
    assert signed_in.post(reverse("mappings:remove", args=[kept.pk])).status_code == 403
    assert MappingSheet.objects.in_force().get() == kept


def test_the_browser_shows_the_uploaded_rule_and_its_row(admin):
    admin.post(INDEX, {"sheets": sheet()})
    page = admin.get("/vocab/rdam/P30169", headers={"accept": "text/html"}).text
    assert "ours.csv, row 2" in page
    assert "bf:editionStatement &quot;P30169value&quot; ." in page
