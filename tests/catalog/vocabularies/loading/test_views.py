import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.catalog.forms import dom
from tests.vocab.loading.files import CD, SOUND, document, sound
from vocab import cache

pytestmark = pytest.mark.usefixtures("term_cache")


@pytest.fixture
def post(client, administrator):
    client.force_login(administrator)
    return lambda name="vocab-load", **data: dom(client.post(reverse(name), data)).text_content()


def upload(turtle):
    return SimpleUploadedFile("sound.ttl", document(turtle).data)


def test_an_upload_is_loaded_and_reported(post):
    assert "Sound, 1 term: 1 added" in post(file=upload(sound(CD)))
    assert SOUND.CD in cache.current()


def test_a_bad_upload_gets_its_line(post):
    assert "changed nothing: it is not valid Turtle: line 2" in post(file=upload(f"{CD}oops"))
    assert "Choose a file or give an address" in post()


def test_an_address_and_the_official_files_can_be_fetched(post, publisher):
    publisher.files["/www.w3.org/ns/oa.ttl"] = document(sound(CD)).data
    assert "1 added" in post(address=f"{publisher.url}/www.w3.org/ns/oa.ttl")
    assert "Sound, 1 term: 0 added" in post("vocab-update")


@pytest.mark.parametrize("name", ["vocab-load", "vocab-update"])
def test_only_an_administrator_may_load(signed_in, name):
    assert signed_in.post(reverse(name), {"file": upload(CD)}).status_code == 403
