"""The description of an outside service, a request to one, and the error that a request raises."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from hashlib import sha256
from ipaddress import ip_address
from math import ceil
from typing import Self
from urllib.parse import quote, urlencode, urlsplit

from django.conf import settings


@dataclass(frozen=True, slots=True)
class Rate:
    """A rate limit: a burst of up to `calls`, with the allowance refilling evenly over `seconds`."""

    calls: int
    seconds: float


@dataclass(frozen=True, slots=True)
class Service:
    """An outside service's address and limits."""

    name: str
    """The name that begins its error messages."""
    address: str
    """Services with the same address share one allowance."""
    rate: Rate = Rate(60, 60)
    deadline: float = 10.0
    """Seconds for the whole call, from looking up the host to the last byte."""
    keep: timedelta = timedelta(days=1)
    """How long a reply is cached."""
    most_bytes: int = 5_000_000
    most_at_once: int = 6

    @property
    def is_callable(self) -> bool:
        """Whether it has an address and may be called. Offline, only a loopback address may."""
        return bool(self.address) and (not settings.OFFLINE or is_loopback(self.address))


@dataclass(frozen=True, slots=True)
class Call:
    """A GET request to a service."""

    service: Service
    query: Mapping[str, str | int] = field(default_factory=dict)
    path: str = ""
    accept: str = "*/*"

    @property
    def url(self) -> str:
        base, _, fixed = self.service.address.partition("?")
        if self.path:
            base = f"{base.rstrip('/')}/{self.path}"
        # FAST takes a plus sign literally, and everybody understands %20.
        query = "&".join(filter(None, [fixed, urlencode(self.query, quote_via=quote, safe=",")]))
        return f"{base}?{query}" if query else base

    @property
    def key(self) -> str:
        """The key under which the reply is cached."""
        return sha256(f"{self.accept} {self.url}".encode()).hexdigest()


class OutsideError(Exception):
    """A failed call. The message is a sentence for the cataloguer, and names the service."""

    def __init__(self, message: str, *, status: int | None = None, retry_after: float | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.retry_after = retry_after
        """The seconds to wait, if a limit was the cause."""

    @classmethod
    def paused(cls, service: Service, seconds: float, status: int | None = None) -> Self:
        """Build the error for a service that is rate-limited for this many seconds."""
        amount, unit = (ceil(seconds), "second") if seconds < 120 else (ceil(seconds / 60), "minute")
        wait = f"{amount} {unit}{'' if amount == 1 else 's'}"
        message = f"{service.name} is limiting requests. It can be asked again in {wait}."
        return cls(message, status=status, retry_after=seconds)


def is_loopback(address: str) -> bool:
    host = urlsplit(address).hostname or ""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
