"""Splitting an iterable into batches."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def batched(members: Iterable[T], size: int) -> Iterator[list[T]]:
    """Yield lists of up to `size` members. Python 3.11 has no `itertools.batched`."""
    remaining = iter(members)
    while batch := list(islice(remaining, size)):
        yield batch
