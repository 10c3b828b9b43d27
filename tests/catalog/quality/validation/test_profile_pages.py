import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from catalog.models.profiles import StoredProfile
from catalog.profiles.active import get_active_profile
from catalog.profiles.dctap import standard_profile
from tests.catalog.forms import dom
from tests.catalog.profiles.tables import PLAIN, profile_from
from tests.catalog.records import graph

from .conftest import text_of, upload

BUILT_IN = "/manage/profiles/built-in/"


def submit(client, url, **changes):
    [form] = dom(client.get(url)).xpath("//main//form")
    return client.post(url, dict(form.form_values()) | changes)


def test_an_upload_can_be_previewed_before_it_is_in_force(admin):
    url = upload(admin, PLAIN).url
    assert "Accession number" in text_of(admin.get(f"{url}preview?material=all"))
    assert get_active_profile() is standard_profile()


def test_a_profile_is_put_in_force_and_the_built_in_one_brought_back(admin, plain):
    assert get_active_profile() == profile_from(PLAIN)
    assert "In force" in text_of(admin.get(reverse("conformance:index")))
    admin.post(f"{BUILT_IN}put-in-force")
    assert get_active_profile() is standard_profile()


def test_a_request_asks_once_which_profile_is_in_force(admin, book, plain):
    get_active_profile()
    with CaptureQueriesContext(connection) as queries:
        admin.get(f"{book['work'].get_absolute_url()}/edit")
    assert sum("storedprofile" in each["sql"] for each in queries) == 1


def test_a_faulty_upload_names_its_rows_and_stores_nothing(admin):
    said = text_of(upload(admin, "shapeID,propertyID,mandatory\nWork,bf:part,maybe\n,what,,extra"))
    assert "Row 2: mandatory is “maybe”" in said
    assert "Row 3: it has 4 cells" in said
    assert not StoredProfile.objects.exists()


def test_a_row_of_a_copy_is_edited_and_takes_effect_at_once(admin):
    url = admin.post(f"{BUILT_IN}copy").url
    admin.post(f"{url}put-in-force")
    [row] = dom(admin.get(f"{url}?shape=Instance")).xpath("//a[text()='Edition']/@href")
    assert submit(admin, row, propertyLabel="Ausgabe", mandatory="on").status_code == 302
    [changed] = set(get_active_profile()) - set(standard_profile())
    assert (changed.id, changed.label, changed.mandatory) == ("Instance.edition", "Ausgabe", True)


def test_rows_are_added_moved_and_removed(admin, plain):
    def rearranged(number, action):
        version = StoredProfile.objects.get().version
        admin.post(
            reverse("conformance:rearrange", args=[plain.pk, number]), {"action": action, "version": version}
        )
        return [cells.get("propertyLabel", "") for cells in StoredProfile.objects.get().table[12:14]]

    submit(admin, f"{plain.get_absolute_url()}rows/new?shape=book", propertyID="bf:part", propertyLabel="Bit")
    assert rearranged(15, "up") == ["Bit", "Barcode"]
    assert rearranged(13, "remove") == ["Barcode", ""]


def test_a_faulty_or_stale_edit_changes_nothing(admin, plain):
    url = reverse("conformance:row", args=[plain.pk, 6])
    assert "Row 6: “no such” in propertyID" in text_of(submit(admin, url, propertyID="no such"))
    assert "Somebody changed this profile" in text_of(submit(admin, url, version="earlier"))
    assert StoredProfile.objects.get().version == plain.version


def test_only_a_profile_that_is_not_in_force_can_be_deleted(admin, plain):
    admin.post(reverse("conformance:delete", args=[plain.pk]))
    assert StoredProfile.objects.exists()
    StoredProfile.objects.put_in_force(None)
    admin.post(reverse("conformance:delete", args=[plain.pk]))
    assert not StoredProfile.objects.exists()


def test_a_download_can_be_uploaded_again(admin, plain):
    download = admin.get(reverse("conformance:download", kwargs={"profile_id": plain.pk, "suffix": "xlsx"}))
    assert profile_from(download.getvalue()) == get_active_profile()


def test_anybody_can_fetch_the_profile_in_force_as_shacl(admin, plain):
    admin.logout()
    assert "Fill in “Langue écrite”." in map(str, graph(admin.get("/profile.ttl").content).objects())


@pytest.mark.parametrize("path", ["", "built-in/", "built-in/put-in-force", "1/rows/2", "1/delete"])
def test_profiles_are_for_administrators(signed_in, path):
    ask = signed_in.get if path.endswith("/") else signed_in.post
    assert ask(f"/manage/profiles/{path}").status_code == 403
