"""Checking that a content type fits a carrier, by what the carrier's equipment can convey."""

from collections.abc import Sequence
from dataclasses import dataclass

from vocab.namespaces import expand

from .category import Category
from .framework import MOVEMENT, SENSE, TOOL, AttributeValue

_MOVING = expand("rofim:T1002")


@dataclass(frozen=True, slots=True)
class Misfit:
    """A content type that none of an Instance's carriers can convey."""

    content: Category
    carriers: tuple[Category, ...]
    lacking: AttributeValue
    """What the content needs and the carriers cannot convey."""

    def __str__(self) -> str:
        carriers = " or ".join(f"“{each.label}”" for each in self.carriers)
        return (
            f"“{self.content.label}” is {self.lacking.plain.lower()}, which does not fit"
            f" the carrier {carriers}."
        )


def misfits(content: Sequence[Category], carriers: Sequence[Category]) -> list[Misfit]:
    """Return the content types that fit none of the carriers, of which a book with a disc has two."""
    found = []
    for each in content:
        lacks = [_find_unmet_needs(each, carrier) for carrier in carriers]
        if lacks and all(lacks):
            found.append(Misfit(each, tuple(carriers), lacks[0][0]))
    return found


def _find_unmet_needs(content: Category, carrier: Category) -> list[AttributeValue]:
    """Return the content's needs that the carrier's equipment cannot convey."""
    tool, sense, movement = carrier.value(TOOL), content.value(SENSE), content.value(MOVEMENT)
    needs = [sense.primary] if sense else []
    needs += [movement.primary] if movement and movement.primary.iri == _MOVING else []
    return [each for each in needs if tool and each.iri not in tool.primary.conveys]
