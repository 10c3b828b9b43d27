"""Reading a vocabulary file from disk, or downloading it within limits of size and time."""

import re
from dataclasses import dataclass
from http import HTTPStatus
from importlib.metadata import version
from pathlib import Path
from time import monotonic
from urllib.parse import quote

import httpx
from django.conf import settings

from catalog.description.files.decoder import UnreadableError

MAX_BYTES = 64 * 1024 * 1024
DEADLINE_SECONDS = 60

OFFICIAL_URLS = (
    "https://id.loc.gov/ontologies/bibframe.rdf",
    "https://id.loc.gov/ontologies/bflc.rdf",
    "https://raw.githubusercontent.com/ld4l-labs/bibliotek-o/master/target-ontologies/bibliotek-o.owl",
    "http://www.w3.org/ns/oa.ttl",
    "http://www.rdaregistry.info/nt/Elements/u.nt",
    "http://www.rdaregistry.info/nt/termList/RDAContentType.nt",
    "http://www.rdaregistry.info/nt/termList/RDACarrierType.nt",
    "http://www.rdaregistry.info/nt/termList/RDAMediaType.nt",
    "https://id.loc.gov/vocabulary/languages.rdf",
    "https://id.loc.gov/vocabulary/countries.rdf",
    "https://id.loc.gov/vocabulary/relators.rdf",
    "https://id.loc.gov/vocabulary/contentTypes.rdf",
    "https://id.loc.gov/vocabulary/carriers.rdf",
    "https://id.loc.gov/vocabulary/mediaTypes.rdf",
)
OFFLINE_MESSAGE = (
    "this installation is offline (PRESSMARK_OFFLINE); download the file elsewhere, and load that"
)

_ADDRESS = re.compile(r"[a-z][a-z0-9+.-]+://", re.IGNORECASE)
_ACCEPT = "text/turtle, application/rdf+xml, application/n-triples, application/ld+json;q=0.9, */*;q=0.1"
_TIMEOUT_SECONDS = 15


@dataclass(frozen=True, slots=True)
class Document:
    """The bytes of a vocabulary file, with its name and the base for its relative IRIs."""

    name: str
    """An address, or a file's name without its folder. A later load under this name replaces this one."""
    data: bytes
    base_iri: str

    @classmethod
    def of_file(cls, name: str, data: bytes) -> "Document":
        return cls(name.removesuffix(".gz"), data, f"file:///{quote(name)}")


def is_address(text: str) -> bool:
    return bool(_ADDRESS.match(text))


def from_path(path: Path) -> Document:
    """Read a local file."""
    try:
        with path.open("rb") as file:
            return Document.of_file(path.name, file.read(MAX_BYTES + 1))
    except OSError as error:
        raise UnreadableError((error.strerror or str(error)).lower()) from None


def from_address(address: str) -> Document:
    """Download a file from a web address."""
    data = _fetch(address)
    # The name is stored and shown, so a password stays out of it.
    name = str(httpx.URL(address).copy_with(userinfo=b"", fragment=None))
    return Document(name, data, name)


def from_publisher(address: str) -> Document:
    """Download an official file, from the mirror if one is set, which has it under its host and path."""
    mirror = settings.VOCAB_MIRROR.rstrip("/")
    return Document(address, _fetch(_ADDRESS.sub(f"{mirror}/", address) if mirror else address), address)


def _fetch(address: str) -> bytes:
    if settings.OFFLINE:
        raise UnreadableError(OFFLINE_MESSAGE)
    if not address.lower().startswith(("http://", "https://")):
        raise UnreadableError("only http and https addresses can be fetched")
    deadline = monotonic() + DEADLINE_SECONDS

    def check_deadline(*_: object) -> None:
        if monotonic() > deadline:
            raise UnreadableError(f"it did not arrive within {DEADLINE_SECONDS} seconds")

    client = httpx.Client(
        headers={
            "Accept": _ACCEPT,
            "Accept-Encoding": "gzip",
            "User-Agent": f"Pressmark/{version('pressmark')}",
        },
        timeout=_TIMEOUT_SECONDS,
        follow_redirects=True,
        event_hooks={"request": [check_deadline]},
    )
    data = bytearray()
    try:
        with client, client.stream("GET", address) as response:
            if response.status_code != HTTPStatus.OK:
                raise UnreadableError(f"the server answered {response.status_code} {response.reason_phrase}")
            # httpx would decompress every layer of a chunk at once, and each can expand it a thousandfold.
            if "," in response.headers.get("Content-Encoding", ""):
                raise UnreadableError("the server compressed it more than once")
            for chunk in response.iter_bytes():
                check_deadline()
                data += chunk
                if len(data) > MAX_BYTES:
                    raise UnreadableError(f"it is larger than {MAX_BYTES // 2**20} MB")
    except httpx.TimeoutException:
        raise UnreadableError(f"the server was silent for {_TIMEOUT_SECONDS} seconds") from None
    except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
        raise UnreadableError(f"it could not be fetched: {error}") from None
    return bytes(data)
