"""The bytes that a file has around and between its records, so that each can be serialised alone."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Envelope:
    """A file format's header, record separator and footer."""

    opening: bytes = b""
    between: bytes = b""
    closing: bytes = b""

    def around(self, parts: Iterable[bytes]) -> Iterator[bytes]:
        """Yield a whole file made from these serialised records, skipping empty ones."""
        yield self.opening
        for number, part in enumerate(filter(None, parts)):
            yield self.between + part if number else part
        yield self.closing
