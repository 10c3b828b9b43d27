"""`Category`: a content, carrier or media type, and its attribute values."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum, auto

from vocab.namespaces import LOCAL

from . import framework
from .framework import Attribute, AttributeValue


class Aspect(StrEnum):
    """What a category classifies: content, carrier or media."""

    CONTENT = auto()
    CARRIER = auto()
    MEDIA = auto()

    @property
    def base_attributes(self) -> tuple[Attribute, ...]:
        """The attributes that a base category needs a value for."""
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
    """A statement on an Instance that, with the classes of its Work, expresses a content type."""

    predicate: str
    iri: str
    is_class: bool
    """True if the value is a part of the class `iri`; False if it is `iri` itself."""


@dataclass(frozen=True, slots=True)
class Category:
    """A content, carrier or media type, with the classes and statements that express it in a record."""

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
    """A local category's parent. For a base category that may be one of MARC's "other" terms."""

    def __hash__(self) -> int:
        return hash(self.iri)

    @property
    def is_local(self) -> bool:
        return self.iri in LOCAL

    @property
    def lineage(self) -> tuple["Category", ...]:
        """This category, then each broader one."""
        return (self, *self.broader.lineage) if self.broader else (self,)

    @property
    def standard(self) -> "Category":
        """The nearest RDA or MARC term: itself, unless it is local."""
        return self.lineage[-1]

    @property
    def base_values(self) -> list[AttributeValue | None]:
        """The value of each base attribute. Only "object" lacks one: it has no storage medium."""
        return [self.value(each) for each in self.aspect.base_attributes]

    @property
    def extensions(self) -> list[AttributeValue]:
        return [each for each in self.attributes if each.attribute in _EXTENSIONS]

    def value(self, attribute: Attribute) -> AttributeValue | None:
        return next((each for each in self.attributes if each.attribute == attribute), None)

    def has(self, values: Iterable[AttributeValue]) -> bool:
        """Return whether it has each of these values, or a refinement of it."""
        return with_broader_values(self.attributes).issuperset(values)


def with_broader_values(values: Iterable[AttributeValue]) -> set[AttributeValue]:
    """Return the values together with every broader value that they refine."""
    return {each for value in values for each in value.lineage}
