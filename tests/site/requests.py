"""Making a request, seeing what it wrote, and taking that back."""

import re
from contextlib import contextmanager
from copy import deepcopy
from functools import cached_property

from django.db import connection, transaction
from django.test import Client

from accounts import tokens

_WRITE = re.compile(r'\b(?:INSERT INTO|(?<!FOR )(?<!KEY )(?<!DO )UPDATE|DELETE FROM) "?(\w+)')
# Being signed in, and a token's last use.
_PRESENCE = {"django_session", "accounts_token"}


@contextmanager
def undone():
    """Yields the tables that get written."""
    written = set()

    def note(execute, sql, *more):
        written.update(set(_WRITE.findall(str(sql))) - _PRESENCE)
        return execute(sql, *more)

    with transaction.atomic():
        with connection.execute_wrapper(note):
            yield written
        transaction.set_rollback(True)


class Visitor:
    """Somebody with a session and a token, or with neither. Nothing that they do lasts."""

    def __init__(self, user=None, **options):
        self.client, self.user, self.token = Client(raise_request_exception=False, **options), user, {}
        if user:
            self.client.force_login(user)
            self.token = {"Authorization": f"Bearer {tokens.issue(user, 'A test')}"}

    def visit(self, route, headers=None):
        """The response, with the tables `written` and the whole `body`."""
        is_api, cookies = route.path.startswith("/api/"), deepcopy(self.client.cookies)
        usual = {"Accept": "*/*"} | ({"If-Match": '"2"'} if is_api and route.method != "GET" else {})
        if headers is None:
            headers = self.token if is_api else {}
        media_type = "text/turtle" if is_api else "application/x-www-form-urlencoded"
        with undone() as written:
            response = self.client.generic(
                route.method, route.path, self._own(route.body), media_type, headers=usual | headers
            )
            response.body = response.getvalue()
        response.written, self.client.cookies = written, cookies
        return response

    def _own(self, form):
        """The editor's form as this person would have got it."""
        if not (self.user and "draft.owner=" in form):
            return form
        return f"{form}&draft.owner={self.user.pk}&team={self._team}"

    @cached_property
    def _team(self):
        return self.user.teams.values_list("pk", flat=True).first()
