"""Creates the first administrator, and ensures that a site always has one afterwards."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from accounts.models import Team, User


class AlreadySetUpError(Exception):
    """The site already has an administrator."""


class LastAdministratorError(Exception):
    """The change would leave the site with no administrator."""


@transaction.atomic
def create_first(username: str, name: str, password: str) -> User:
    """Create the first administrator, or raise `AlreadySetUpError`."""
    # There is no administrator's row to lock yet, so simultaneous requests queue on the team's.
    Team.objects.select_for_update().get(pk=Team.objects.default().pk)
    if User.objects.administrators().exists():
        raise AlreadySetUpError
    return User.objects.create_superuser(username, password, name=name)


@contextmanager
def protect_last_administrator() -> Iterator[None]:
    """Roll back the block, and raise `LastAdministratorError`, if it leaves no administrator."""
    with transaction.atomic():
        # Without the lock, two administrators could demote each other at the same moment.
        list(User.objects.administrators().select_for_update().order_by("pk"))
        yield
        if not User.objects.administrators().exists():
            raise LastAdministratorError
