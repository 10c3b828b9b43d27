"""Reads and validates the environment variables that configure an installation."""

import os
import re
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import platformdirs
from django.core.exceptions import ImproperlyConfigured

from config.data_folder import DataFolder

DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8000

_OFF = "off"
_MARC_CODE = re.compile(r"[A-Za-z][A-Za-z0-9:/-]{0,15}")
_PAIR = re.compile(r"(?:(?P<name>(?:(?!://)[^=\n])+)=)?\s*(?P<address>https?://[^\s,;]+)")


def get_bool(name: str) -> bool:
    value = os.environ.get(name, "").strip().lower()
    if value in {"1", "true", "yes", "on"}:
        return True
    if value in {"", "0", "false", "no", "off"}:
        return False
    raise ImproperlyConfigured(f"{name} must be 1 or 0, not {value!r}.")


def get_choice(name: str, default: str, *others: str) -> str:
    value = os.environ.get(name, "").strip().lower() or default
    if value not in {default, *others}:
        raise ImproperlyConfigured(f"{name} must be {' or '.join([default, *others])}, not {value!r}.")
    return value


def get_positive_int(name: str, default: int) -> int:
    value = os.environ.get(name, "").strip() or str(default)
    if not (value.isdecimal() and 0 < int(value) < 1_000_000):
        raise ImproperlyConfigured(f"{name} must be a whole number from 1 to 999999, not {value!r}.")
    return int(value)


def is_off(name: str) -> bool:
    return os.environ.get(name, "").strip().lower() == _OFF


def get_data_folder() -> DataFolder:
    chosen = os.environ.get("PRESSMARK_HOME")
    return DataFolder(
        Path(chosen).expanduser().absolute() if chosen else platformdirs.user_data_path("pressmark")
    )


def get_base_url() -> str:
    """Return the start of every IRI: PRESSMARK_BASE_URL, or else the URL last served, or the default."""
    url = (
        os.environ.get("PRESSMARK_BASE_URL")
        or get_data_folder().last_address()
        or f"http://{DEFAULT_HOST}:{DEFAULT_PORT}"
    )
    if not _is_web_address(url):
        raise ImproperlyConfigured(
            f"PRESSMARK_BASE_URL must look like https://catalog.example.org, not {url!r}."
        )
    return url.rstrip("/")


def get_service_url(name: str, default: str) -> str:
    """Return an outside service's URL, or "" if the variable is “off”, which disables the service."""
    value = os.environ.get(name, "").strip() or default
    return "" if value.lower() == _OFF else _validate_service_url(name, value)


def get_optional_service_url(name: str) -> str:
    """Return the URL of a service that has no default, or ""."""
    return get_service_url(name, _OFF)


def get_named_service_urls(name: str, default: dict[str, str]) -> dict[str, str]:
    """Parse NAME=URL pairs, separated by commas, semicolons or newlines. NAME defaults to the host."""
    value = os.environ.get(name, "").strip()
    if value.lower() in {"", _OFF}:
        return {} if value else default
    addresses: dict[str, str] = {}
    while value := value.lstrip(",; \t\r\n"):
        if not (pair := _PAIR.match(value)):
            raise ImproperlyConfigured(
                f"{name} must look like Name=https://example.org/sru, Other=https://…."
            )
        url = _validate_service_url(name, pair["address"])
        label = (pair["name"] or "").strip() or urlsplit(url).hostname or url
        if label in addresses:
            raise ImproperlyConfigured(f"{name} names {label!r} twice.")
        addresses[label], value = url, value[pair.end() :]
    return addresses


def get_networks(name: str) -> list[IPv4Network | IPv6Network]:
    """Parse IP addresses and CIDR ranges, separated by commas or spaces."""
    value = os.environ.get(name, "")
    try:
        return [ip_network(each, strict=False) for each in value.replace(",", " ").split()]
    except ValueError:
        raise ImproperlyConfigured(f"{name} must look like 127.0.0.1, 10.0.0.0/24, not {value!r}.") from None


def get_contact() -> str:
    """Return PRESSMARK_CONTACT, which must be printable ASCII because it goes in an HTTP header."""
    value = " ".join(os.environ.get("PRESSMARK_CONTACT", "").split())
    if not (value.isascii() and value.isprintable()):
        raise ImproperlyConfigured(
            f"PRESSMARK_CONTACT must be an email or web address in ASCII, not {value!r}."
        )
    return value


def get_marc_code() -> str:
    value = os.environ.get("PRESSMARK_MARC_CODE", "").strip()
    if value and not _MARC_CODE.fullmatch(value):
        raise ImproperlyConfigured(
            f"PRESSMARK_MARC_CODE must be a MARC organization code, such as DLC or DE-101, not {value!r}."
        )
    return value


def get_database_settings() -> dict[str, Any]:
    """Return Django's settings for the Postgres in DATABASE_URL, or else for the embedded one."""
    url = os.environ.get("DATABASE_URL")
    if not url:
        return {"ENGINE": "config.server.embedded", "NAME": "postgres", "USER": "postgres", "OPTIONS": {}}
    # The message leaves the value out, because it may hold a password.
    unusable = ImproperlyConfigured("DATABASE_URL must look like postgres://user:password@host:5432/name.")
    try:
        parsed = dj_database_url.parse(url)
    except ValueError:
        raise unusable from None
    if parsed["ENGINE"] != "django.db.backends.postgresql" or not parsed["NAME"]:
        raise unusable
    options = {"connect_timeout": 10, **(parsed.get("OPTIONS") or {})}
    return {**parsed, "ENGINE": "config.server.postgres", "OPTIONS": options}


def _validate_service_url(name: str, url: str) -> str:
    # The message leaves the value out, because its query may hold a key.
    if not _is_web_address(url.partition("?")[0]):
        raise ImproperlyConfigured(
            f"{name} must hold a web address, such as https://example.org/path, or off."
        )
    return url


def _is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        port = parts.port
    except ValueError:
        return False
    return (
        parts.scheme in {"http", "https"}
        and bool(parts.hostname)
        and port != 0
        and not any(character in '?#@<>"{}|\\^`' or character.isspace() for character in url)
    )
