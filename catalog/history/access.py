"""Permissions for viewing and restoring a record's history."""

from django.contrib.auth.models import AnonymousUser

from accounts.models import User
from catalog.models import Record
from catalog.models.record import get_editable_teams


def may_restore(user: User | AnonymousUser, record: Record) -> bool:
    return get_editable_teams(user).filter(pk=record.team_id).exists()


def may_see_revisions(user: User | AnonymousUser, record: Record) -> bool:
    """Return whether the user may see the history. A deleted record's is only for those who may restore it.

    Deleting is how a team takes a record out of public view, so its history goes with it.
    """
    return not record.deleted or may_restore(user, record)


def may_see_change_details(user: User | AnonymousUser) -> bool:
    """Return whether the user may see who made a change, and its reason, which may name a file."""
    return isinstance(user, User) and user.can_catalogue
