"""The rule that a site, once set up, always has an administrator."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from accounts.models import Team, User


class AlreadySetUpError(Exception):
    pass


class LastAdministratorError(Exception):
    pass


@transaction.atomic
def create_first(username: str, name: str, password: str) -> User:
    # There is no administrator's row to lock yet, so simultaneous requests queue on the team's.
    Team.objects.select_for_update().get(pk=Team.objects.default().pk)
    if User.objects.administrators().exists():
        raise AlreadySetUpError
    return User.objects.create_superuser(username, password, name=name)


@contextmanager
def keeping_one() -> Iterator[None]:
    """Undo the changes made in the block if they leave no administrator."""
    with transaction.atomic():
        # Without the lock, two administrators could demote each other at the same moment.
        list(User.objects.administrators().select_for_update().order_by("pk"))
        yield
        if not User.objects.administrators().exists():
            raise LastAdministratorError
