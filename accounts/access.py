"""Access control: view decorators for each role, and the middleware for a private site."""

from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from typing import Concatenate, ParamSpec, TypeVar, cast

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import patch_cache_control
from django_htmx.middleware import HtmxDetails

from accounts import tokens
from accounts.models import User

TOKEN_REQUIRED_MESSAGE = (
    "This catalog is private. Sign in, or send a personal token as “Authorization: Bearer TOKEN”."
)

P = ParamSpec("P")
Request = TypeVar("Request", bound=HttpRequest)


class SignedInRequest(HttpRequest):
    """The type of the request in a view that requires sign-in."""

    user: User
    htmx: HtmxDetails


def sign_in_required(
    view: Callable[Concatenate[Request, P], HttpResponseBase],
) -> Callable[Concatenate[HttpRequest, P], HttpResponseBase]:
    """Restrict a view to active, signed-in users."""
    return _guard(view, lambda user: user.is_active, "This account has been deactivated.")


def cataloguer_required(
    view: Callable[Concatenate[Request, P], HttpResponseBase],
) -> Callable[Concatenate[HttpRequest, P], HttpResponseBase]:
    """Restrict a view to cataloguers and administrators."""
    return _guard(view, lambda user: user.can_catalogue, "This page is for cataloguers.")


def administrator_required(
    view: Callable[Concatenate[Request, P], HttpResponseBase],
) -> Callable[Concatenate[HttpRequest, P], HttpResponseBase]:
    """Restrict a view to administrators."""
    return _guard(view, lambda user: user.is_administrator, "This page is for administrators.")


def _guard(
    view: Callable[Concatenate[Request, P], HttpResponseBase], admits: Callable[[User], bool], refusal: str
) -> Callable[Concatenate[HttpRequest, P], HttpResponseBase]:
    @wraps(view)
    def guarded(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponseBase:
        if not request.user.is_authenticated:
            return ask_to_sign_in(request)
        if not admits(request.user):
            raise PermissionDenied(refusal)
        return view(cast(Request, request), *args, **kwargs)

    return guarded


def ask_to_sign_in(request: HttpRequest) -> HttpResponse:
    """Redirect to the sign-in page, or return 401 to htmx and to clients that do not accept HTML."""
    # htmx would swap the sign-in page over a half-typed form, and an RDF client would try to parse it.
    if HtmxDetails(request) or not request.accepts("text/html"):
        return _unauthorized("Sign in to continue.", "Cookie")
    return redirect_to_login(request.get_full_path())


def is_from_a_browser(request: HttpRequest) -> bool:
    """Return whether Accept names text/html. Most programs accept anything, even a sign-in page."""
    return "text/html" in request.headers.get("Accept", "")


def _unauthorized(message: str, challenge: str) -> HttpResponse:
    return HttpResponse(
        f"{message}\n",
        status=HTTPStatus.UNAUTHORIZED,
        content_type="text/plain; charset=utf-8",
        headers={"WWW-Authenticate": challenge},
    )


class PrivateSiteMiddleware:
    """Middleware that, on a private site, requires sign-in for views not marked `login_not_required`.

    A token gives access to what a public site shows to a visitor. It signs nobody in, so views that require a
    role stay closed.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        if settings.PRIVATE:
            patch_cache_control(response, private=True)
        return response

    def process_view(
        self, request: HttpRequest, view: object, args: object, kwargs: object
    ) -> HttpResponse | None:
        if not settings.PRIVATE or not getattr(view, "login_required", True) or request.user.is_authenticated:
            return None
        try:
            if tokens.authenticate(request):
                return None
        except tokens.InvalidTokenError as error:
            return _unauthorized(str(error), error.challenge)
        if is_from_a_browser(request) or HtmxDetails(request):
            return ask_to_sign_in(request)
        return _unauthorized(TOKEN_REQUIRED_MESSAGE, tokens.CHALLENGE)
