"""The type finder: questions that lead a cataloguer to a content or carrier type."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.urls import reverse
from django.utils.http import urlencode

from catalog.profiles.fields import Field
from vocab.categories import Aspect, Category, categories
from vocab.categories.framework import Attribute, AttributeValue
from vocab.categories.local import attribute_values
from vocab.terms import Vocabulary

from .hidden_inputs import box_id
from .lookup_sources import SOURCES
from .lookup_sources.categories import CategorySource


@dataclass(frozen=True, slots=True)
class TypeFinder:
    """The type finder of one content or carrier field."""

    field: Field
    holder: str
    source: str
    aspect: Aspect

    @classmethod
    def of(cls, field: Field, holder: str) -> "TypeFinder | None":
        """Return the field's finder, or None unless it takes content or carrier types."""
        for name in field.sources:
            if isinstance(source := SOURCES.get(name), CategorySource):
                return cls(field, holder, name, source.aspect)
        return None

    @property
    def box_id(self) -> str:
        return box_id(self.holder, self.field)

    @property
    def url(self) -> str:
        return self._url("editor:find-type")

    def questions(self, vocabulary: Vocabulary) -> list[tuple[Attribute, list[AttributeValue]]]:
        """Return each attribute with the primary values in use. Refinements show in the list of types."""
        used = {value.primary for each in categories(vocabulary, self.aspect) for value in each.attributes}
        return [
            (attribute, values)
            for attribute in self.aspect.attributes
            if (values := [each for each in attribute_values(vocabulary, attribute) if each in used])
        ]

    def find_types(self, vocabulary: Vocabulary, answers: Mapping[str, object]) -> list[tuple[Category, str]]:
        """Return the types that agree with every answer, each with the URL that picks it."""
        chosen = [
            each
            for attribute, values in self.questions(vocabulary)
            for each in values
            if each.iri == answers.get(attribute.name)
        ]
        return [
            (each, self._url("editor:pick", source=self.source, token=each.iri))
            for each in categories(vocabulary, self.aspect)
            if each.has(chosen)
        ]

    def _url(self, route: str, **query: str) -> str:
        return f"{reverse(route)}?{urlencode({'field': self.field.id, 'holder': self.holder, **query})}"
