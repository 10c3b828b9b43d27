import pytest
from django.test import Client

from accounts.models import Role
from tests.conftest import make_user


@pytest.fixture
def colleague(team):
    """Signed in, in a browser of their own."""
    client = Client()
    client.force_login(make_user("test-colleague", Role.CATALOGUER, team))
    return client
