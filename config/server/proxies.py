"""Applies X-Forwarded-For and X-Forwarded-Proto from the trusted proxies in PRESSMARK_PROXIES."""

from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase


class ForwardedMiddleware:
    """Middleware that takes the client's address and scheme from a trusted proxy's headers.

    Django's SECURE_PROXY_SSL_HEADER would trust anybody who can reach the port.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        meta = request.META
        # Over a Unix socket there is no address.
        if settings.PROXIES and meta.get("REMOTE_ADDR") and _is_trusted_proxy(meta["REMOTE_ADDR"]):
            if meta.get("HTTP_X_FORWARDED_PROTO") == "https":
                meta["wsgi.url_scheme"] = "https"
            # Each proxy adds the address that called it. Whatever stands before those, the client wrote.
            callers = meta.get("HTTP_X_FORWARDED_FOR", "").split(",")
            with suppress(ValueError):
                while callers and _is_trusted_proxy(meta["REMOTE_ADDR"]):
                    meta["REMOTE_ADDR"] = str(ip_address(callers.pop().strip()))
        return self.get_response(request)


def _is_trusted_proxy(text: str) -> bool:
    address = ip_address(text)
    # A server that listens on IPv6 sees 10.0.0.1 as ::ffff:10.0.0.1.
    address = getattr(address, "ipv4_mapped", None) or address
    return any(address in network for network in settings.PROXIES)
