import pytest

from accounts.models import Role, Team, User

pytestmark = pytest.mark.django_db


def test_the_default_team_is_created_once():
    assert Team.objects.default() == Team.objects.default()
    assert [team.name for team in Team.objects.all()] == ["Cataloguing"]


def test_the_default_team_is_the_oldest_whatever_its_name():
    oldest = Team.objects.create(name="Serials")
    Team.objects.create(name="Archives")
    assert Team.objects.default() == oldest


@pytest.mark.parametrize(
    ("role", "can_catalogue", "is_administrator"),
    [(Role.READER, False, False), (Role.CATALOGUER, True, False), (Role.ADMINISTRATOR, True, True)],
)
def test_each_role_includes_those_below_it(role, can_catalogue, is_administrator):
    user = User(role=role)
    assert (user.can_catalogue, user.is_administrator) == (can_catalogue, is_administrator)


def test_invited_and_deactivated_administrators_do_not_count(administrator):
    User.objects.create_user("invited", role=Role.ADMINISTRATOR)
    User.objects.create_user("gone", "a password", role=Role.ADMINISTRATOR, is_active=False)
    assert list(User.objects.administrators()) == [administrator]
