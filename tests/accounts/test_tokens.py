import re

import pytest
from django.urls import reverse

from accounts import tokens
from accounts.models import Token, User

PAGE = "/accounts/tokens"


@pytest.fixture(autouse=True)
def private(settings):
    settings.PRIVATE = True


def knock(client, secret, path="/"):
    return client.get(path, headers={"Authorization": f"Bearer {secret}"}).status_code


def test_a_token_is_shown_once_and_stored_only_as_a_digest(client, reader):
    client.force_login(reader)
    response = client.post(PAGE, {"name": "Harvester"})
    [secret] = re.findall(r'value="(pressmark_[^"]+)"', response.text)
    assert "no-store" in response["Cache-Control"]
    assert secret not in f"{client.get(PAGE).text} {Token.objects.values().get()} {client.session.items()}"
    assert "already have a token" in client.post(PAGE, {"name": "Harvester"}).text
    client.logout()
    assert knock(client, secret) == 200


def test_the_list_shows_one_s_own_tokens_and_their_last_use(client, reader, cataloguer):
    tokens.issue(cataloguer, "Somebody else's")
    tokens.issue(reader, "Idle")
    knock(client, tokens.issue(reader, "Busy"))
    client.force_login(reader)
    page = client.get(PAGE).text
    assert (page.count("Never"), page.count(" UTC"), page.count("Somebody else")) == (1, 1, 0)


def test_only_its_owner_revokes_a_token(client, reader, cataloguer):
    secret = tokens.issue(reader, "Harvester")
    revoke = reverse("accounts:revoke-token", args=[Token.objects.get().pk])
    client.force_login(cataloguer)
    assert client.post(revoke).status_code == 404
    client.force_login(reader)
    client.post(revoke)
    client.logout()
    assert knock(client, secret) == 401


def test_an_inactive_account_s_token_is_dead(client, reader):
    secret = tokens.issue(reader, "Harvester")
    User.objects.update(is_active=False)
    assert knock(client, secret) == 401


def test_reactivating_an_account_does_not_revive_its_tokens(client, reader, administrator):
    secret = tokens.issue(reader, "Harvester")
    client.force_login(administrator)
    person = {"username": reader.username, "role": reader.role}
    client.post(reader.get_absolute_url(), person)
    client.post(reader.get_absolute_url(), person | {"is_active": "on"})
    client.logout()
    assert User.objects.get(pk=reader.pk).is_active
    assert knock(client, secret) == 401


@pytest.mark.parametrize("path", [PAGE, "/accounts/people", "/accounts/password", "/new", "/export"])
def test_a_token_signs_nobody_in(client, administrator, path):
    assert knock(client, tokens.issue(administrator, "Harvester"), path) == 302
