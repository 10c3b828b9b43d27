"""Taking a long run of things a few at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def batched(members: Iterable[T], size: int) -> Iterator[list[T]]:
    """Python 3.11 has no `itertools.batched`."""
    remaining = iter(members)
    while batch := list(islice(remaining, size)):
        yield batch
