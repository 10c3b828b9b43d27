import time
from datetime import timedelta

import pytest
from django.contrib.auth import get_user
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from accounts import administrators, password_links
from accounts.models import Team, User

pytestmark = pytest.mark.django_db

PASSWORD = "recto verso colophon"
PAST_EXPIRY = timedelta(days=3, seconds=1)


def set_up(client, link, username="First", password=PASSWORD):
    return client.post(link, {"username": username, "password1": password, "password2": password})


def choose(client, link, password=PASSWORD):
    return client.post(link, {"new_password1": password, "new_password2": password})


def test_the_set_up_link_signs_in_an_administrator_of_the_default_team(client):
    assert set_up(client, password_links.build_set_up_link()).url == reverse("home")
    user = get_user(client)
    assert (user.username, user.is_administrator) == ("first", True)
    assert list(user.teams.all()) == [Team.objects.default()]


def test_the_set_up_link_works_once(client):
    link = password_links.build_set_up_link()
    set_up(client, link)
    assert set_up(Client(), link, "second").status_code == 404
    assert User.objects.count() == 1


def test_a_set_up_that_loses_the_race_creates_nobody(administrator):
    with pytest.raises(administrators.AlreadySetUpError):
        administrators.create_first("second", "", PASSWORD)
    assert list(User.objects.all()) == [administrator]


def test_a_cut_off_or_expired_set_up_link_is_refused(client, monkeypatch):
    link = password_links.build_set_up_link()
    assert set_up(client, link[:-1]).status_code == 404
    later = time.time() + PAST_EXPIRY.total_seconds()
    monkeypatch.setattr(time, "time", lambda: later)
    assert set_up(client, link).status_code == 404
    assert not User.objects.exists()


def test_a_weak_password_is_refused_without_spending_the_link(client):
    link = password_links.build_set_up_link()
    assert "too short" in set_up(client, link, password="quire").text
    assert set_up(client, link).status_code == 302


def test_sign_in_explains_a_site_that_is_not_set_up(client):
    assert "no administrator yet" in client.get(reverse("accounts:sign-in")).text


def test_a_password_link_survives_being_looked_at_and_works_once(client, reader):
    link = password_links.issue(reader).url
    assert Client().get(link).status_code == 200
    choose(client, link)
    assert choose(Client(), link, "another long phrase").status_code == 404
    assert get_user(client).check_password(PASSWORD)


def test_a_new_link_ends_the_one_before(client, reader):
    old, new = password_links.issue(reader).url, password_links.issue(reader).url
    assert (client.get(old).status_code, client.get(new).status_code) == (404, 200)


def test_a_password_link_expires(client, reader):
    reader.link_issued_at = password_links.issue(reader).issued_at - PAST_EXPIRY
    reader.save()
    assert choose(client, password_links.PasswordLink(reader, reader.link_issued_at).url).status_code == 404


def test_a_link_opens_only_its_own_account_and_names_no_other(client, reader, administrator):
    link = password_links.issue(reader)
    User.objects.update(link_issued_at=link.issued_at)
    response = client.get(reverse("accounts:choose-password", args=[administrator.pk, link.token]))
    assert response.status_code == 404
    assert administrator.username not in response.text


def test_the_resetlink_command_prints_a_working_link(client, administrator, capsys):
    call_command("resetlink", administrator.username.upper())
    choose(client, capsys.readouterr().out.strip())
    assert get_user(client) == administrator


def test_the_resetlink_command_recalls_a_forgotten_username(administrator):
    with pytest.raises(CommandError, match=f"Administrators: {administrator.username}") as refusal:
        call_command("resetlink", "nobody")
    assert refusal.value.returncode == 2
