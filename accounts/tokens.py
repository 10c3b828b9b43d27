"""Personal tokens, which programs send as ``Authorization: Bearer``."""

import hashlib
import secrets
from datetime import timedelta

from django.http import HttpRequest
from django.utils import timezone

from accounts.models import Token, User

CHALLENGE = 'Bearer realm="Pressmark"'
# So that people and secret scanners can tell what has been pasted somewhere.
_PREFIX = "pressmark_"
# Updating `last_used` on every request would turn each of a harvester's reads into a write.
_LAST_USED_INTERVAL = timedelta(minutes=1)


class InvalidTokenError(Exception):
    challenge = f'{CHALLENGE}, error="invalid_token"'

    def __init__(self) -> None:
        super().__init__("This token is unknown or revoked, or its account has been deactivated.")


def issue(user: User, name: str) -> str:
    """Create a token and return its secret, which cannot be retrieved later."""
    secret = _PREFIX + secrets.token_urlsafe(32)
    user.tokens.create(name=name, digest=_digest(secret))
    return secret


def authenticate(request: HttpRequest) -> User | None:
    """Return the user whose token the request carries, or None if it has none.

    Raise `InvalidTokenError` if the token is unknown or its account is inactive.
    """
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        return None
    live = Token.objects.select_related("user").filter(user__is_active=True)
    if not (token := live.filter(digest=_digest(secret.strip())).first()):
        raise InvalidTokenError
    now = timezone.now()
    if token.last_used is None or now - token.last_used > _LAST_USED_INTERVAL:
        Token.objects.filter(pk=token.pk).update(last_used=now)
    return token.user


def _digest(secret: str) -> str:
    """Hash a secret. Nobody can guess 256 random bits, so they need neither a salt nor a slow hash."""
    return hashlib.sha256(secret.encode()).hexdigest()
