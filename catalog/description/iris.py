"""Validating and repairing IRIs, and converting between this site's absolute and stored forms."""

import re
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import quote

import pyoxigraph as ox

_FORBIDDEN = re.compile(r'[\x00-\x20"<>\\^`{|}\x7f-\x9f]|%(?![0-9A-Fa-f]{2})')
_AUTHORITY = re.compile(r"[^/]*//[^/?#]*")


def is_iri(text: str) -> bool:
    try:
        ox.NamedNode(text)
    except ValueError:
        return False
    return True


def is_web_address(text: str) -> bool:
    """Return whether a page may link to this. Other schemes, such as javascript:, are shown as text."""
    return text.lower().startswith(("http://", "https://"))


@lru_cache(maxsize=16384)
def repair_iri(text: str) -> str | None:
    """Return the IRI with its illegal characters percent-encoded, or None if it is still invalid."""
    if is_iri(text):
        return text
    text = _FORBIDDEN.sub(lambda match: quote(match[0], safe=""), text.strip())
    start = match.end() if (match := _AUTHORITY.match(text)) else 0
    path, mark, fragment = text[start:].replace("[", "%5B").replace("]", "%5D").partition("#")
    text = text[:start] + path + mark + fragment.replace("#", "%23")
    return text if is_iri(text) else None


@dataclass(frozen=True, slots=True)
class IriResolver:
    """A converter between stored ids and absolute IRIs, given the base URL and one record's path."""

    base_url: str
    path: str = ""

    def absolute(self, iri: str) -> str:
        if iri.startswith("#"):
            return self.base_url + self.path + iri
        return self.base_url + iri if iri.startswith("/") else iri

    def relative(self, iri: str) -> str:
        if iri.startswith(self.base_url + "/"):
            iri = iri.removeprefix(self.base_url)
        return iri.removeprefix(self.path) if iri.startswith(self.path + "#") else iri
