"""What a file has around and between its records, so that each record can be written on its own."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Framing:
    opening: bytes = b""
    between: bytes = b""
    closing: bytes = b""

    def around(self, parts: Iterable[bytes]) -> Iterator[bytes]:
        yield self.opening
        for number, part in enumerate(filter(None, parts)):
            yield self.between + part if number else part
        yield self.closing
