"""The RDA content, carrier and media types that the classes of a Work and its Instance imply.

These are for display, so a local category replaces the standard term above it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from catalog.description import Kind, Node
from vocab.categories import Category, Trait, carriers_of, content_of, media_of, most_specific
from vocab.categories.standard import content_types
from vocab.terms import Vocabulary

_Classes = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class RdaTypes:
    """The content, carrier and media types of a Work and its Instance."""

    content: list[Category]
    carriers: list[Category]
    media: list[Category]

    @classmethod
    def of(cls, work: Node | None, instance: Node | None, vocabulary: Vocabulary) -> "RdaTypes":
        work_classes = tuple(work.types if work else ())
        if instance is None:
            return cls([*_content(vocabulary, work_classes, (), ())], [], [])
        classes = tuple(instance.types)
        content = _content(vocabulary, work_classes, classes, _traits(instance))
        carriers, media = _carriers_and_media(vocabulary, classes, work_classes)
        return cls([*content], [*carriers], [*media])

    @classmethod
    def among(cls, things: Mapping[Kind, Node], vocabulary: Vocabulary) -> "RdaTypes":
        """Return the types of the Work and the Instance among these nodes, either of which may be missing."""
        return cls.of(things.get(Kind.WORK), things.get(Kind.INSTANCE), vocabulary)


def join_labels(categories: list[Category]) -> str:
    return ", ".join(category.label for category in categories)


@cache
def get_content_type_properties() -> frozenset[str]:
    """Return the properties of an Instance that affect its Work's content type."""
    return frozenset(trait.predicate for each in content_types() for trait in each.instance_statements)


# A catalog has few combinations of classes, and a Vocabulary never changes.
@lru_cache(maxsize=1024)
def _content(
    vocabulary: Vocabulary, work: _Classes, instance: _Classes, traits: tuple[Trait, ...]
) -> Sequence[Category]:
    return most_specific(vocabulary, content_of(vocabulary, work, instance, traits), work)


@lru_cache(maxsize=1024)
def _carriers_and_media(
    vocabulary: Vocabulary, instance: _Classes, work: _Classes
) -> tuple[Sequence[Category], Sequence[Category]]:
    carriers = most_specific(vocabulary, carriers_of(vocabulary, instance, work), instance)
    return carriers, media_of(vocabulary, instance, work)


def _traits(instance: Node) -> tuple[Trait, ...]:
    values = [
        (predicate, value)
        for predicate in get_content_type_properties()
        for value in instance.nodes(predicate)
    ]
    links = (Trait(predicate, value.id, is_class=False) for predicate, value in values if not value.is_part)
    classes = (Trait(predicate, each, is_class=True) for predicate, value in values for each in value.types)
    return (*links, *classes)
