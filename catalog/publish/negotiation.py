"""Content negotiation by the Accept and Accept-Profile headers."""

import re
from collections.abc import Iterable

from django.http.request import MediaType

from vocab.iri_variants import canonical

HTML = "text/html"
_ALIASES = {"application/json": "application/ld+json", "application/xhtml+xml": HTML}
_PROFILE = re.compile(r'(?:<(?P<bracketed>[^>]*)>|"?(?P<bare>[^\s,;"]+))(?P<parameters>[^,]*)')


def negotiate(accept: str, offered: Iterable[str]) -> str | None:
    """Return the offered type that the client prefers. Ties go to the more specific, then the earlier.

    Django's `get_preferred_type` lets ``*/*`` override a ``q=0``, and finds no match for a range
    with a parameter, such as the ``profile`` that JSON-LD clients send.
    """
    ranges = [MediaType(token) for token in accept.lower().split(",") if token.strip()] or [MediaType("*/*")]
    preference = {media_type: _preference(media_type, ranges) for media_type in offered}
    best = max(preference, key=preference.__getitem__)
    return best if preference[best][0] > 0 else None


def negotiate_profile(accept_profile: str, offered: Iterable[str]) -> str | None:
    """Return the offered profile IRI that the client prefers. Ties go to the one that it named first."""
    spelled = {_profile_key(iri): iri for iri in offered}
    preference = {
        spelled[key]: MediaType(f"*/*{named['parameters'].lower()}").quality
        for named in _PROFILE.finditer(accept_profile)
        if (key := _profile_key(named["bracketed"] or named["bare"] or "")) in spelled
    }
    return max((iri for iri in preference if preference[iri] > 0), key=preference.__getitem__, default=None)


def _profile_key(iri: str) -> str:
    """Normalise an ontology's IRI, which is written with or without a final slash, and as http or https."""
    return canonical(iri.rstrip("/#") + "/").partition("://")[2]


def _preference(media_type: str, ranges: list[MediaType]) -> tuple[float, int]:
    """Return the quality of the most specific range that covers this type, and how specific that is."""
    aliases = (alias for alias, meant in _ALIASES.items() if meant == media_type)
    exactness = {"*/*": 0, f"{media_type.partition('/')[0]}/*": 1, **dict.fromkeys(aliases, 2), media_type: 3}
    named = ((f"{each.main_type}/{each.sub_type}", each.quality) for each in ranges)
    exact, quality = max(
        ((exactness[name], quality) for name, quality in named if name in exactness), default=(0, 0)
    )
    return quality, exact
