from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.test import Client
from django.urls import reverse

from accounts import administrators, password_links
from accounts.models import Role, User
from tests.conftest import make_user


@pytest.fixture
def client(client, administrator):
    client.force_login(administrator)
    return client


def edit(client, person, **changes):
    stored = {
        "username": person.username,
        "role": person.role,
        "teams": [team.pk for team in person.teams.all()],
        "is_active": person.is_active,
    }
    response = client.post(person.get_absolute_url(), stored | changes)
    person.refresh_from_db()
    return response


def invite(client, username, role=Role.READER):
    return client.post(reverse("accounts:invite"), {"username": username, "role": role}, follow=True)


def test_an_invitation_makes_an_account_without_a_password_and_shows_its_link(client):
    response = invite(client, "Newcomer")
    person = User.objects.get(username="newcomer")
    assert person.is_invited
    assert password_links.get_outstanding(person).url in response.text


def test_a_username_cannot_differ_from_another_only_by_capitals(client, reader):
    assert "Somebody already has this username." in invite(client, reader.username.upper()).text


def test_a_cataloguer_needs_a_team(client):
    assert list(invite(client, "newcomer", Role.CATALOGUER).context["form"].errors) == ["teams"]


def test_an_administrator_changes_a_role_and_teams(client, reader, other_team):
    edit(client, reader, role=Role.CATALOGUER, teams=[other_team.pk])
    assert (reader.role, list(reader.teams.all())) == (Role.CATALOGUER, [other_team])


def test_a_reset_link_is_made_and_withdrawn(client, reader):
    link = client.post(reverse("accounts:issue-link", args=[reader.pk]), follow=True).context["link"].url
    assert Client().get(link).status_code == 200
    client.post(reverse("accounts:withdraw-link", args=[reader.pk]))
    assert Client().get(link).status_code == 404


def test_deactivating_an_account_ends_its_link_for_good(client, reader):
    link = password_links.issue(reader).url
    edit(client, reader, is_active=False)
    assert not reader.is_active
    edit(client, reader, is_active=True)
    assert reader.is_active
    assert Client().get(link).status_code == 404


@pytest.mark.parametrize("change", [{"role": Role.CATALOGUER}, {"is_active": False}])
def test_the_last_administrator_stays_one(client, administrator, change):
    invite(client, "not-yet-here", Role.ADMINISTRATOR)
    assert "This is the only administrator." in edit(client, administrator, **change).text
    assert list(User.objects.administrators()) == [administrator]


def test_an_administrator_can_step_down_once_there_is_another(client, administrator):
    successor = make_user("successor", Role.ADMINISTRATOR)
    assert edit(client, administrator, role=Role.READER).url == reverse("home")
    assert list(User.objects.administrators()) == [successor]


@pytest.mark.django_db(transaction=True)
def test_two_administrators_cannot_step_down_at_the_same_moment(administrator):
    together = Barrier(2)

    def step_down(user):
        try:
            together.wait()
            with administrators.protect_last_administrator():
                User.objects.filter(pk=user.pk).update(role=Role.READER)
        finally:
            connection.close()

    pair = [administrator, make_user("colleague", Role.ADMINISTRATOR)]
    with ThreadPoolExecutor(2) as pool:
        attempts = [pool.submit(step_down, user) for user in pair]
    outcomes = {type(attempt.exception()) for attempt in attempts}
    assert outcomes == {type(None), administrators.LastAdministratorError}
    assert User.objects.administrators().count() == 1


def test_the_list_takes_the_same_few_queries_however_long(client, team, django_assert_max_num_queries):
    for number in range(10):
        make_user(f"person-{number}", Role.CATALOGUER, team)
    with django_assert_max_num_queries(4):
        assert "person-9" in client.get(reverse("accounts:people")).text
