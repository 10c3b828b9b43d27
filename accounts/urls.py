"""The URLs under /accounts/."""

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from accounts.views import people, sign_in, teams, tokens

app_name = "accounts"

urlpatterns = [
    path("sign-in", sign_in.SignInView.as_view(), name="sign-in"),
    path("sign-out", login_not_required(LogoutView.as_view()), name="sign-out"),
    path("password", sign_in.ChangePasswordView.as_view(), name="password"),
    path("password/<int:user_id>/<token>", sign_in.choose_password, name="choose-password"),
    path("set-up/<token>", sign_in.set_up, name="set-up"),
    path("tokens", tokens.index, name="tokens"),
    path("tokens/<int:token_id>/revoke", tokens.revoke, name="revoke-token"),
    path("people", people.index, name="people"),
    path("people/invite", people.invite, name="invite"),
    path("people/<int:user_id>", people.edit, name="person"),
    path("people/<int:user_id>/link", people.issue_link, name="issue-link"),
    path("people/<int:user_id>/link/withdraw", people.withdraw_link, name="withdraw-link"),
    path("teams", teams.index, name="teams"),
    path("teams/<int:team_id>", teams.edit, name="team"),
    path("teams/<int:team_id>/delete", teams.delete, name="delete-team"),
]
