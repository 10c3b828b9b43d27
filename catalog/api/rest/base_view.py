"""The base view of the REST API: token authentication, and errors as problem details."""

import logging
from http import HTTPStatus
from typing import Any, TypeVar

import msgspec
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponseBase
from django.utils.cache import patch_cache_control
from django.utils.decorators import method_decorator
from django.views import View
from django.views.decorators.csrf import csrf_exempt

from accounts import tokens
from accounts.access import TOKEN_REQUIRED_MESSAGE
from accounts.models import User

from .problem_details import ProblemError

QueryT = TypeVar("QueryT", bound=msgspec.Struct)


# No cookie authorises a write here, so there is no request to forge. `_authenticate` closes a private site.
@method_decorator([csrf_exempt, login_not_required], name="dispatch")
class ApiView(View):
    """A view that authenticates by bearer token and answers every error as problem details."""

    bearer: User | None

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            self._authenticate()
            response = super().dispatch(request, *args, **kwargs)
        except Exception as error:
            if not (problem := ProblemError.of(error)):
                logging.getLogger(__name__).exception("Could not answer %s %s", request.method, request.path)
                problem = ProblemError(
                    HTTPStatus.INTERNAL_SERVER_ERROR, "Pressmark failed. Its log says why."
                )
            response = self.render_problem(problem)
        # An answer also changes with the records that are linked to, which a revision's ETag does not show.
        patch_cache_control(response, no_store=True)
        return response

    def render_problem(self, problem: ProblemError) -> HttpResponseBase:
        return problem.to_response()

    def http_method_not_allowed(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        allowed = self.options(request)["Allow"]
        detail = f"This address takes {allowed}."
        raise ProblemError(HTTPStatus.METHOD_NOT_ALLOWED, detail, headers={"Allow": allowed})

    def require_writer(self) -> User:
        """Return the token's user, or raise a 401 or 403 problem unless they may write."""
        if self.bearer is None:
            raise _unauthorized("To write, send a personal token as “Authorization: Bearer TOKEN”.")
        if not self.bearer.can_catalogue:
            raise ProblemError(HTTPStatus.FORBIDDEN, "This token is a reader's. Only cataloguers can write.")
        return self.bearer

    def parse_query(self, schema: type[QueryT]) -> QueryT:
        """Parse the query string into this struct, or raise a 400 problem."""
        given = {
            name: values for name, values in self.request.GET.lists() if name in schema.__struct_fields__
        }
        if repeated := [name for name, values in given.items() if len(values) > 1]:
            raise ProblemError(HTTPStatus.BAD_REQUEST, f"Give “{repeated[0]}” only once.")
        try:
            return msgspec.convert({name: value for name, [value] in given.items()}, schema, strict=False)
        except msgspec.ValidationError as error:
            raise ProblemError(HTTPStatus.BAD_REQUEST, f"The query is not valid: {error}.") from None

    def _authenticate(self) -> None:
        try:
            self.bearer = tokens.authenticate(self.request)
        except tokens.InvalidTokenError as error:
            raise _unauthorized(str(error), error.challenge) from None
        if settings.PRIVATE and not (self.bearer or self.request.user.is_authenticated):
            raise _unauthorized(TOKEN_REQUIRED_MESSAGE)


def _unauthorized(detail: str, challenge: str = tokens.CHALLENGE) -> ProblemError:
    return ProblemError(HTTPStatus.UNAUTHORIZED, detail, headers={"WWW-Authenticate": challenge})
