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
# A harvester's every read should not be a write as well.
_USE_IS_NOTED_EVERY = timedelta(minutes=1)


class InvalidTokenError(Exception):
    challenge = f'{CHALLENGE}, error="invalid_token"'

    def __init__(self) -> None:
        super().__init__("This token is unknown or revoked, or its account has been deactivated.")


def issue(user: User, name: str) -> str:
    """Make a token and return its secret, which cannot be had again."""
    secret = _PREFIX + secrets.token_urlsafe(32)
    user.tokens.create(name=name, digest=_digest(secret))
    return secret


def bearer_of(request: HttpRequest) -> User | None:
    """Whose token the request carries, if it carries one."""
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        return None
    live = Token.objects.select_related("user").filter(user__is_active=True)
    if not (token := live.filter(digest=_digest(secret.strip())).first()):
        raise InvalidTokenError
    now = timezone.now()
    if token.last_used is None or now - token.last_used > _USE_IS_NOTED_EVERY:
        Token.objects.filter(pk=token.pk).update(last_used=now)
    return token.user


def _digest(secret: str) -> str:
    """Nobody can guess 256 random bits, so they need neither a salt nor a slow hash."""
    return hashlib.sha256(secret.encode()).hexdigest()
