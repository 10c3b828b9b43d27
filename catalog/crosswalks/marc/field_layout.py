"""Field layouts: a field with its mapped text removed, as in ``245 __ $a $h [map] $b``.

A layout is stored only when the writer could not otherwise rebuild the field. It contains no mapped text, so
it cannot bring back text that has since been edited.
"""

from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache

from .notation import Subfield

DERIVED = "_"
"""The mask character: it stands for an indicator or a code that the writer derives from the statements."""
_PLACEHOLDERS = ("", "=", ";")


@lru_cache(maxsize=1024)
def mask(stated: str, usual: str) -> str:
    """Replace with `DERIVED` each character of `stated` that is the same as in `usual`."""
    return "".join(DERIVED if one == other else one for one, other in zip(stated, usual, strict=False))


def unmask(kept: str, usual: str) -> str:
    """Replace each `DERIVED` in `kept` with the corresponding character of `usual`."""
    return "".join(other if one == DERIVED else one for one, other in zip(kept, usual, strict=False))


def fill_layout(
    layout: list[Subfield], written: Mapping[str, list[Subfield]], slots: Mapping[str, str]
) -> tuple[list[Subfield], dict[int, str]]:
    """Merge written subfields into a layout. Return them and, by index, any unusual mark before one.

    `written` has each slot's subfields, in the slots' order. `slots` gives the slot of each code.
    """
    places = defaultdict(list)
    for place, (code, text) in enumerate(layout):
        if text in _PLACEHOLDERS and code in slots:
            places[slots[code]].append(place)
    placed: list[tuple[float, Subfield, str]] = [
        (place, subfield, "") for place, subfield in enumerate(layout) if subfield[1] not in _PLACEHOLDERS
    ]
    last = -1.0
    for slot, subfields in written.items():
        for number, subfield in enumerate(subfields):
            if number < len(places[slot]):
                last = places[slot][number]
                placed.append((last, subfield, layout[int(last)][1]))
            else:
                placed.append((last + 0.5, subfield, ""))
    placed.sort(key=lambda each: each[0])
    return [each[1] for each in placed], {place: each[2] for place, each in enumerate(placed) if each[2]}
