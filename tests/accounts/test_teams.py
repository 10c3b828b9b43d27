import pytest
from django.urls import reverse
from django.utils import timezone

from accounts.models import Team
from catalog.models import Record


@pytest.fixture
def client(client, administrator):
    client.force_login(administrator)
    return client


def delete(client, team):
    return client.post(reverse("accounts:delete-team", args=[team.pk]), follow=True)


def test_teams_are_listed_by_name_with_their_active_members(client, cataloguer):
    client.post(reverse("accounts:teams"), {"name": "archives"})
    cataloguer.is_active = False
    cataloguer.save()
    teams = client.get(reverse("accounts:teams")).context["teams"]
    assert [(team.name, team.size) for team in teams] == [("archives", 0), ("Cataloguing", 1)]


def test_a_team_is_renamed(client, team):
    client.post(team.get_absolute_url(), {"name": "Monographs"})
    assert Team.objects.get(pk=team.pk).name == "Monographs"


def test_two_teams_cannot_share_a_name(client, team, other_team):
    response = client.post(team.get_absolute_url(), {"name": other_team.name})
    assert "There is already a team with this name." in response.text


def test_deleting_a_team_keeps_its_members(client, outsider, other_team):
    assert "Deleted the team Special collections." in delete(client, other_team).text
    outsider.refresh_from_db()
    assert not outsider.teams.exists()


def test_a_team_that_owns_records_is_not_deleted(client, team):
    now = timezone.now()
    Record.objects.create(
        id="7k2m9x", kind="work", document={}, team=team, revision=1, created=now, modified=now
    )
    assert "Cataloguing owns records or imports, so it cannot be deleted." in delete(client, team).text
    assert Team.objects.filter(pk=team.pk).exists()
