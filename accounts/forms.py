"""Forms for signing in, passwords, users, teams and tokens."""

from typing import Any

from django import forms
from django.contrib.auth import forms as auth

from accounts.models import Role, Team, User

USERNAME_HELP = "For signing in: letters, digits and @ . + - _"
PASSWORD_HELP = "At least 10 characters. A few unrelated words make a good one."
ROLE_HELP = (
    "A reader sees the catalog even when it is private. A cataloguer also edits their teams’ records. "
    "An administrator edits every record and manages people and teams."
)


def _relabel_password_fields(password: forms.Field, confirmation: forms.Field) -> None:
    password.help_text = PASSWORD_HELP
    confirmation.label = "Type it again"
    confirmation.help_text = ""


class SignInForm(auth.AuthenticationForm):
    error_messages = {
        **auth.AuthenticationForm.error_messages,
        "invalid_login": "That username and password do not match an active account.",
    }

    def clean_username(self) -> str:
        """Normalise the username, so that failed sign-ins under all its spellings are counted together."""
        return User.normalize_username(self.cleaned_data["username"])


class FirstAdministratorForm(auth.BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = ["username", "name"]
        field_classes = {"username": auth.UsernameField}
        labels = {"name": "Full name (optional)"}
        help_texts = {"username": USERNAME_HELP}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _relabel_password_fields(self.fields["password1"], self.fields["password2"])


class ChoosePasswordForm(auth.SetPasswordForm):  # type: ignore[type-arg]  # Generic only in the stubs.
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _relabel_password_fields(self.fields["new_password1"], self.fields["new_password2"])


class ChangePasswordForm(auth.PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["old_password"].label = "Current password"
        _relabel_password_fields(self.fields["new_password1"], self.fields["new_password2"])


class InvitationForm(forms.ModelForm[User]):
    """The form for creating an account, whose owner then chooses a password through a link."""

    role = forms.ChoiceField(choices=Role.choices, widget=forms.RadioSelect, help_text=ROLE_HELP)

    class Meta:
        model = User
        fields = ["username", "name", "role", "teams"]
        widgets = {
            "username": forms.TextInput({"autocomplete": "off", "autocapitalize": "none"}),
            "name": forms.TextInput({"autocomplete": "off"}),
            "teams": forms.CheckboxSelectMultiple,
        }
        labels = {"name": "Full name (optional)"}
        help_texts = {"username": USERNAME_HELP}

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        catalogues = data.get("role") == Role.CATALOGUER and data.get("is_active", True)
        if catalogues and "teams" in data and not data["teams"]:
            self.add_error("teams", "Choose a team: a cataloguer's records belong to one.")
        return data


class PersonForm(InvitationForm):
    """The form for editing or deactivating an account."""

    class Meta(InvitationForm.Meta):
        fields = [*InvitationForm.Meta.fields, "is_active"]
        labels = {**InvitationForm.Meta.labels, "is_active": "This account is active"}
        help_texts = {
            **InvitationForm.Meta.help_texts,
            "is_active": "Untick to stop them signing in, and to revoke their tokens. "
            "Their name stays on the changes they made.",
        }

    def save(self, commit: bool = True) -> User:
        # Otherwise reactivating the account would bring an old link or token back to life.
        if not self.instance.is_active:
            self.instance.link_issued_at = None
            self.instance.tokens.all().delete()
        return super().save(commit)


class TokenForm(forms.Form):
    name = forms.CharField(
        label="Token name",
        max_length=100,
        help_text="What it is for, so that you know later which to revoke.",
        widget=forms.TextInput({"autocomplete": "off"}),
    )

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_name(self) -> str:
        """Reject a duplicate name, which also stops a reloaded page from creating a second token."""
        name: str = self.cleaned_data["name"]
        if self.user.tokens.filter(name__iexact=name).exists():
            raise forms.ValidationError("You already have a token with this name.")
        return name


class TeamForm(forms.ModelForm[Team]):
    class Meta:
        model = Team
        fields = ["name"]
        labels = {"name": "Team name"}
