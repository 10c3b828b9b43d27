"""Views for signing in, setting up the first administrator, and choosing or changing a password."""

from http import HTTPStatus

from axes.utils import reset as forget_failures
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from accounts import administrators, password_links
from accounts.forms import ChangePasswordForm, ChoosePasswordForm, FirstAdministratorForm, SignInForm
from accounts.models import User


class SignInView(auth.LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **kwargs: object) -> dict[str, object]:
        return super().get_context_data(is_set_up=User.objects.administrators().exists(), **kwargs)


class ChangePasswordView(SuccessMessageMixin[ChangePasswordForm], auth.PasswordChangeView):
    form_class = ChangePasswordForm
    template_name = "accounts/change_password.html"
    success_url = reverse_lazy("home")
    success_message = "Your password is changed, and you are signed out everywhere else."


@login_not_required
@never_cache
@sensitive_post_parameters()
def set_up(request: HttpRequest, token: str) -> HttpResponse:
    """Create the first administrator from a set-up link, and sign them in."""
    if not password_links.is_valid_set_up_token(token):
        return _render_invalid_link(request, for_set_up=True)
    form = FirstAdministratorForm(request.POST or None)
    if not form.is_valid():
        return render(request, "accounts/set_up.html", {"form": form})
    try:
        user = administrators.create_first(
            form.cleaned_data["username"], form.cleaned_data["name"], form.cleaned_data["password1"]
        )
    except administrators.AlreadySetUpError:
        return _render_invalid_link(request, for_set_up=True)
    return _sign_in_and_redirect(request, user, "Pressmark is ready, and you are its administrator.")


@login_not_required
@never_cache
@sensitive_post_parameters()
@transaction.atomic
def choose_password(request: HttpRequest, user_id: int, token: str) -> HttpResponse:
    """Set a password from an invitation or reset link, and sign the user in."""
    # The row lock keeps a link to one use when two requests bring it together.
    user = User.objects.select_for_update().filter(pk=user_id).first()
    if user is None or not password_links.is_valid_password_token(user, token):
        return _render_invalid_link(request, for_set_up=False)
    form = ChoosePasswordForm(user, request.POST or None)
    if not form.is_valid():
        return render(request, "accounts/choose_password.html", {"form": form, "person": user})
    form.save()
    forget_failures(username=user.username)
    return _sign_in_and_redirect(request, user, "Your password is set, and you are signed in.")


def _sign_in_and_redirect(request: HttpRequest, user: User, greeting: str) -> HttpResponse:
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    messages.success(request, greeting)
    return redirect(settings.LOGIN_REDIRECT_URL)


def _render_invalid_link(request: HttpRequest, *, for_set_up: bool) -> HttpResponse:
    return render(request, "accounts/dead_link.html", {"for_set_up": for_set_up}, status=HTTPStatus.NOT_FOUND)
