from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth import get_user
from django.db.models import F
from django.test import Client
from django.urls import reverse

from accounts import password_links
from tests.conftest import PASSWORD

NEW_PASSWORD = "recto verso colophon"


def attempt(client, username, password=PASSWORD, **fields):
    return client.post(reverse("accounts:sign-in"), {"username": username, "password": password, **fields})


@pytest.fixture
def locked_out(client, cataloguer):
    statuses = [attempt(client, cataloguer.username, "wrong").status_code for _ in range(5)]
    assert statuses == [200, 200, 200, 200, 429]
    return cataloguer


def test_signing_in_ignores_capitals_and_returns_to_the_page_asked_for(client, cataloguer):
    assert attempt(client, cataloguer.username.upper(), next="/search").url == "/search"
    assert get_user(client) == cataloguer


def test_a_deactivated_account_is_signed_out_and_cannot_sign_in(client, cataloguer):
    client.force_login(cataloguer)
    cataloguer.is_active = False
    cataloguer.save()
    assert get_user(client).is_anonymous
    assert "do not match an active account" in attempt(client, cataloguer.username).text


def test_signing_out_takes_a_post(client, cataloguer):
    client.force_login(cataloguer)
    assert client.get(reverse("accounts:sign-out")).status_code == 405
    client.post(reverse("accounts:sign-out"))
    assert get_user(client).is_anonymous


def test_five_failures_pause_a_username_however_it_is_spelt(client, locked_out):
    response = attempt(client, locked_out.username.upper())
    assert response.status_code == 429
    assert "paused for 15 minutes" in " ".join(response.text.split())
    assert get_user(client).is_anonymous


def test_colleagues_at_the_same_address_can_still_sign_in(client, locked_out, reader):
    attempt(client, reader.username)
    assert get_user(client) == reader


def test_the_pause_ends(client, locked_out):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    attempt(client, locked_out.username)
    assert get_user(client) == locked_out


def test_a_reset_link_ends_the_pause(client, locked_out):
    Client(REMOTE_ADDR="192.0.2.1").post(
        password_links.issue(locked_out).url, {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    )
    attempt(client, locked_out.username, NEW_PASSWORD)
    assert get_user(client) == locked_out


def change_password(client, current):
    fields = {"old_password": current, "new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    return client.post(reverse("accounts:password"), fields)


def test_changing_a_password_ends_other_sessions_and_any_reset_link(client, reader):
    elsewhere = Client()
    elsewhere.force_login(reader)
    client.force_login(reader)
    link = password_links.issue(reader)

    change_password(client, PASSWORD)

    assert get_user(client).check_password(NEW_PASSWORD)
    assert get_user(elsewhere).is_anonymous
    assert elsewhere.get(link.url).status_code == 404


def test_changing_a_password_takes_the_current_one(client, reader):
    client.force_login(reader)
    assert list(change_password(client, "wrong").context["form"].errors) == ["old_password"]
    assert get_user(client).check_password(PASSWORD)
