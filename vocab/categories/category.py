from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum, auto

from vocab.namespaces import LOCAL

from . import framework
from .framework import Attribute, AttributeValue


class Aspect(StrEnum):
    """What a category is a type of."""

    CONTENT = auto()
    CARRIER = auto()
    MEDIA = auto()

    @property
    def base_attributes(self) -> tuple[Attribute, ...]:
        """A value for each of these makes a base category."""
        return _BASE_ATTRIBUTES[self]

    @property
    def attributes(self) -> tuple[Attribute, ...]:
        return self.base_attributes + (_EXTENSIONS if self is Aspect.CONTENT else ())


_BASE_ATTRIBUTES = {
    Aspect.CONTENT: (framework.CHARACTER, framework.SENSE, framework.DIMENSIONS, framework.MOVEMENT),
    Aspect.CARRIER: (framework.TOOL, framework.STORAGE, framework.HOUSING),
    Aspect.MEDIA: (framework.TOOL,),
}
_EXTENSIONS = (framework.FORM, framework.CAPTURE, framework.PURPOSE, framework.SUBJECT)


@dataclass(frozen=True, slots=True)
class Trait:
    """A statement on an Instance that helps to spell a content type."""

    predicate: str
    iri: str
    is_class: bool
    """True if the value is a part of the class `iri`; False if it is `iri` itself."""


@dataclass(frozen=True, slots=True)
class Category:
    """A content, carrier or media type, with what to say of the Work and the Instance when it is picked."""

    aspect: Aspect
    iri: str
    label: str
    code: str
    """The MARC code. A local category has its nearest standard term's."""
    gloss: str = ""
    attributes: tuple[AttributeValue, ...] = ()
    work_classes: tuple[str, ...] = ()
    instance_classes: tuple[str, ...] = ()
    instance_statements: tuple[Trait, ...] = ()
    media: "Category | None" = None
    """A carrier's media type."""
    broader: "Category | None" = None
    """What a local category sits under. For a new base category that may be one of MARC's "other" terms."""

    def __hash__(self) -> int:
        return hash(self.iri)

    @property
    def is_local(self) -> bool:
        return self.iri in LOCAL

    @property
    def lineage(self) -> tuple["Category", ...]:
        """Itself, then each category above it."""
        return (self, *self.broader.lineage) if self.broader else (self,)

    @property
    def standard(self) -> "Category":
        """The nearest term that other catalogs know."""
        return self.lineage[-1]

    @property
    def base_values(self) -> list[AttributeValue | None]:
        """One for each base attribute. Only "object" lacks one: it has no storage medium."""
        return [self.value(each) for each in self.aspect.base_attributes]

    @property
    def extensions(self) -> list[AttributeValue]:
        return [each for each in self.attributes if each.attribute in _EXTENSIONS]

    def value(self, attribute: Attribute) -> AttributeValue | None:
        return next((each for each in self.attributes if each.attribute == attribute), None)

    def has(self, values: Iterable[AttributeValue]) -> bool:
        """Whether it has each of these values, or a refinement of it."""
        return implied(self.attributes).issuperset(values)


def implied(values: Iterable[AttributeValue]) -> set[AttributeValue]:
    """The values, with all that they refine."""
    return {each for value in values for each in value.lineage}
