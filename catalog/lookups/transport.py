"""A single HTTP request under a deadline. Use `client`, which adds the cache and the rate limits."""

import asyncio
import ssl
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version

import httpx
from django.conf import settings
from django.utils.http import parse_http_date_safe

from .services import Call, OutsideError, is_loopback

_MAX_REDIRECTS = 4
_DEFAULT_PAUSE = 30.0
_MAX_PAUSE = 24 * 3600.0


def send(call: Call) -> bytes:
    """Make the request and return the body of a successful reply, or raise OutsideError."""
    service = call.service
    # httpx times each read, so a reply that drips would never time out. A task can be cancelled whole,
    # and on a thread of its own it can be left behind even while a host name is being looked up.
    thread = ThreadPoolExecutor(1, thread_name_prefix="outside")
    try:
        return thread.submit(lambda: asyncio.run(_get_following_redirects(call))).result(service.deadline)
    except TimeoutError:
        raise OutsideError(f"{service.name} did not answer within {service.deadline:g} seconds.") from None
    except httpx.ConnectError:
        raise OutsideError(f"{service.name} could not be reached.") from None
    except (httpx.HTTPError, httpx.InvalidURL, UnicodeError):
        raise OutsideError(f"{service.name} sent a broken reply.") from None
    finally:
        thread.shutdown(wait=False)


async def _get_following_redirects(call: Call) -> bytes:
    service = call.service
    client = httpx.AsyncClient(
        headers={"User-Agent": _user_agent(), "Accept": call.accept, "Accept-Encoding": "gzip"},
        timeout=None,
        verify=_ssl_context(),
        trust_env=not is_loopback(service.address),
    )
    async with asyncio.timeout(service.deadline), client:
        request = client.build_request("GET", call.url)
        for _ in range(_MAX_REDIRECTS + 1):
            response = await client.send(request, stream=True)
            try:
                if response.next_request is None:
                    return await _read_body(call, response)
            finally:
                await response.aclose()
            if not _is_safe_redirect(request.url, response.next_request.url):
                raise OutsideError(f"{service.name} redirected to another host, which was not followed.")
            request = response.next_request
    raise OutsideError(f"{service.name} redirected too many times.")


def _is_safe_redirect(here: httpx.URL, there: httpx.URL) -> bool:
    """Return whether a redirect keeps the same origin, or only upgrades it to HTTPS."""
    is_upgrade = (there.scheme, there.port) == ("https", None)
    return here.host == there.host and (is_upgrade or (here.scheme, here.port) == (there.scheme, there.port))


async def _read_body(call: Call, response: httpx.Response) -> bytes:
    service, status = call.service, response.status_code
    if status == httpx.codes.TOO_MANY_REQUESTS or (response.is_error and "Retry-After" in response.headers):
        raise OutsideError.paused(
            service, _parse_retry_after(response.headers.get("Retry-After", "")), status
        )
    if not response.is_success:
        reason = f"{status} {httpx.codes.get_reason_phrase(status)}".strip()
        raise OutsideError(f"{service.name} answered with an error ({reason}).", status=status)
    # httpx would undo every layer of a chunk at once, and each can multiply it by a thousand.
    if "," in response.headers.get("Content-Encoding", ""):
        raise OutsideError(f"{service.name} compressed its reply more than once.")
    body = bytearray()
    async for chunk in response.aiter_bytes():
        body += chunk
        if len(body) > service.most_bytes:
            raise OutsideError(f"{service.name} sent a reply that is too large.")
    return bytes(body)


def _parse_retry_after(retry_after: str) -> float:
    if retry_after.isdecimal():
        seconds = float(retry_after)
    elif moment := parse_http_date_safe(retry_after):
        seconds = moment - datetime.now(UTC).timestamp()
    else:
        seconds = _DEFAULT_PAUSE
    return min(max(seconds, 1.0), _MAX_PAUSE)


def _user_agent() -> str:
    contact = settings.CONTACT or str(httpx.URL(settings.BASE_URL))
    return f"Pressmark/{version('pressmark')} ({contact})"


@cache
def _ssl_context() -> ssl.SSLContext:
    return httpx.create_ssl_context()
