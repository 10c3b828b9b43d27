"""What a rule does with a field, as far as the subfield codes decide. A catalog has few sequences of them."""

from collections.abc import Mapping
from dataclasses import dataclass

from .punctuation import Punctuation, Trim
from .subfields import Slot

Codes = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Plan:
    trims: tuple[Trim, ...]
    shares: tuple[tuple[str, Slot, slice | list[int]], ...]
    """Each slot that has subfields, after its codes, with their places: a slice, if they stand together."""
    is_regular: bool
    """Whether every subfield has a slot, and they come in the usual order."""


def plan_for(codes: Codes, slots: Mapping[str, Slot], punctuation: Punctuation | None) -> Plan:
    slot_of = {code: own for own in slots for code in own}
    runs = {code: own for code, own in slot_of.items() if slots[own].is_run}
    places = {own: [place for place, code in enumerate(codes) if slot_of.get(code) == own] for own in slots}
    return Plan(
        punctuation.trims(codes, runs, slot_of) if punctuation else (),
        tuple((own, slots[own], _sliced(found)) for own, found in places.items() if found),
        is_regular=[place for found in places.values() for place in found] == list(range(len(codes))),
    )


def _sliced(places: list[int]) -> slice | list[int]:
    return slice(places[0], places[-1] + 1) if places[-1] - places[0] < len(places) else places
