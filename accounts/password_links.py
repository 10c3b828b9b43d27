"""Set-up, invitation and password reset links. They are passed on by hand, as there may be no mail server."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from urllib.parse import urljoin

from django.conf import settings
from django.core import signing
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from accounts.models import User

LIFETIME = timedelta(days=3)
SET_UP_SALT = "pressmark.accounts.links.set-up"
PASSWORD_SALT = "pressmark.accounts.links.password"


def build_set_up_link() -> str:
    """Return a signed URL at which the first administrator can be created."""
    token = _set_up_signer().sign("first")
    return urljoin(settings.BASE_URL, reverse("accounts:set-up", args=[token]))


def is_valid_set_up_token(token: str) -> bool:
    """Return whether the token is genuine and unexpired, and the site has no administrator yet.

    The link therefore works once: from its first use on, there is always an administrator.
    """
    try:
        _set_up_signer().unsign(token, max_age=LIFETIME)
    except signing.BadSignature:
        return False
    return not User.objects.administrators().exists()


def _set_up_signer() -> signing.TimestampSigner:
    # Not every terminal keeps a colon, the usual separator, within a clickable link.
    return signing.TimestampSigner(salt=SET_UP_SALT, sep=".")


@dataclass(frozen=True)
class PasswordLink:
    """An invitation or a reset link. An account has at most one, derived from its `link_issued_at`."""

    user: User
    issued_at: datetime

    @property
    def expires_at(self) -> datetime:
        return self.issued_at + LIFETIME

    @property
    def token(self) -> str:
        subject = f"{self.user.pk}:{self.issued_at.timestamp()}"
        return salted_hmac(PASSWORD_SALT, subject, algorithm="sha256").hexdigest()[:32]

    @property
    def url(self) -> str:
        return urljoin(
            settings.BASE_URL, reverse("accounts:choose-password", args=[self.user.pk, self.token])
        )


def issue(user: User) -> PasswordLink:
    """Issue a new link for the user, which invalidates any earlier one."""
    user.link_issued_at = timezone.now()
    user.save(update_fields=["link_issued_at"])
    return PasswordLink(user, user.link_issued_at)


def withdraw(user: User) -> None:
    """Invalidate the user's link."""
    user.link_issued_at = None
    user.save(update_fields=["link_issued_at"])


def get_outstanding(user: User) -> PasswordLink | None:
    """Return an active user's unexpired link, or None."""
    if user.link_issued_at is None or not user.is_active:
        return None
    link = PasswordLink(user, user.link_issued_at)
    return link if timezone.now() < link.expires_at else None


def is_valid_password_token(user: User, token: str) -> bool:
    """Return whether this is the token of the user's outstanding link."""
    link = get_outstanding(user)
    return link is not None and constant_time_compare(link.token, token)
