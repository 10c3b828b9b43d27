import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from catalog.models.profiles import StoredProfile
from tests.catalog.forms import dom
from tests.catalog.profiles.tables import PLAIN


def upload(client, *tables, **data):
    files = [SimpleUploadedFile(f"ours{n or ''}.csv", each.encode()) for n, each in enumerate(tables)]
    return client.post(reverse("conformance:index"), {"chosen": files, **data})


def enforce(client, table):
    url = upload(client, table).url
    client.post(f"{url}put-in-force")
    return StoredProfile.objects.get(is_in_force=True)


def text_of(response):
    return " ".join(dom(response).text_content().split())


@pytest.fixture
def admin(client, administrator):
    client.force_login(administrator)
    return client


@pytest.fixture
def plain(admin):
    return enforce(admin, PLAIN)
