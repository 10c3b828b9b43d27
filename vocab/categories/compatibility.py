"""Whether content could be on a carrier, judged by what the carrier's equipment can convey."""

from collections.abc import Sequence
from dataclasses import dataclass

from vocab.namespaces import expand

from .category import Category
from .framework import MOVEMENT, SENSE, TOOL, AttributeValue

_MOVING = expand("rofim:T1002")


@dataclass(frozen=True, slots=True)
class Misfit:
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
    """The content types that none of the carriers could hold. A book with a disc in it has two chances."""
    found = []
    for each in content:
        lacks = [_lacking(each, carrier) for carrier in carriers]
        if lacks and all(lacks):
            found.append(Misfit(each, tuple(carriers), lacks[0][0]))
    return found


def _lacking(content: Category, carrier: Category) -> list[AttributeValue]:
    tool, sense, movement = carrier.value(TOOL), content.value(SENSE), content.value(MOVEMENT)
    needs = [sense.primary] if sense else []
    needs += [movement.primary] if movement and movement.primary.iri == _MOVING else []
    return [each for each in needs if tool and each.iri not in tool.primary.conveys]
