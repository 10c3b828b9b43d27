"""Subfield plans: the work of a rule that depends only on a field's sequence of subfield codes.

A catalog has few distinct sequences, so the reader caches the plan for each.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from .punctuation import Punctuation, Trim
from .subfields import Slot

SubfieldCodes = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class SubfieldPlan:
    """Where to strip a field's punctuation, and which of its subfields go to each slot."""

    trims: tuple[Trim, ...]
    shares: tuple[tuple[str, Slot, slice | list[int]], ...]
    """For each slot in use: its codes, the slot, and its subfields' indexes (a slice, if adjacent)."""
    is_regular: bool
    """Whether every subfield has a slot, and they come in the usual order."""


def build_plan(
    codes: SubfieldCodes, slots: Mapping[str, Slot], punctuation: Punctuation | None
) -> SubfieldPlan:
    slot_of = {code: own for own in slots for code in own}
    runs = {code: own for code, own in slot_of.items() if slots[own].is_run}
    places = {own: [place for place, code in enumerate(codes) if slot_of.get(code) == own] for own in slots}
    return SubfieldPlan(
        punctuation.trims(codes, runs, slot_of) if punctuation else (),
        tuple((own, slots[own], _to_slice_if_adjacent(found)) for own, found in places.items() if found),
        is_regular=[place for found in places.values() for place in found] == list(range(len(codes))),
    )


def _to_slice_if_adjacent(places: list[int]) -> slice | list[int]:
    return slice(places[0], places[-1] + 1) if places[-1] - places[0] < len(places) else places
