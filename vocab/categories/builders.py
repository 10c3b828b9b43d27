"""Building and validating a local category: a new base category, or a refinement or extension of another."""

import unicodedata
from collections.abc import Iterable, Mapping

from vocab.namespaces import LOCAL
from vocab.terms import Vocabulary

from .category import Aspect, Category, with_broader_values
from .framework import Attribute, AttributeValue
from .local import attribute_values, build_local_category, categories
from .standard import other_category


class CategoryError(Exception):
    """A category cannot be added or removed. The message says why."""


def build_base_category(
    vocabulary: Vocabulary, aspect: Aspect, label: str, values: Iterable[AttributeValue], gloss: str = ""
) -> Category:
    """Build a category from a new combination of existing attribute values."""
    check_extensible(aspect)
    chosen = {each.attribute: each for each in values}
    if missing := [each.label.lower() for each in aspect.base_attributes if each not in chosen]:
        raise CategoryError(f"A base category needs a value for {', '.join(missing)}.")
    return _place_category(vocabulary, aspect, label, gloss, chosen, categories(vocabulary, aspect))


def build_narrower_category(
    vocabulary: Vocabulary, start: Category, label: str, names: Mapping[Attribute, str], gloss: str = ""
) -> Category:
    """Build a category from `start` and the named values.

    Each value refines the one that `start` has for its attribute, or else extends `start`.
    """
    check_extensible(start.aspect)
    chosen = {each.attribute: each for each in start.attributes}
    for attribute, name in names.items():
        if attribute not in start.aspect.attributes:
            raise CategoryError(f"A {start.aspect} type has no {attribute.label.lower()}.")
        chosen[attribute] = _find_or_build_value(vocabulary, attribute, name, start.value(attribute))
    narrower = [
        each
        for each in categories(vocabulary, start.aspect)
        if each.has(start.attributes) and not _are_indistinguishable(each, start)
    ]
    return _place_category(vocabulary, start.aspect, label, gloss, chosen, [start, *narrower])


def reparent_categories(vocabulary: Vocabulary, new: Category) -> list[Category]:
    """Return the local categories that belong under a new one, with it as their broader category."""
    return [
        build_local_category(new, each.iri, each.label, each.gloss, each.attributes)
        for each in categories(vocabulary, new.aspect)
        if each.broader in new.lineage and each.has(new.attributes)
    ]


def check_extensible(aspect: Aspect) -> None:
    """Raise `CategoryError` unless a site may add categories to this aspect."""
    if aspect is Aspect.MEDIA:
        raise CategoryError(
            "Media types cannot be refined or added to: each follows from the equipment that a carrier needs."
            " Refine a carrier type instead."
        )


def _place_category(
    vocabulary: Vocabulary,
    aspect: Aspect,
    label: str,
    gloss: str,
    chosen: Mapping[Attribute, AttributeValue],
    candidates: list[Category],
) -> Category:
    """Build a category under the first of the most specific candidates that cover it, if it is unique."""
    values = tuple(chosen[each] for each in aspect.attributes if each in chosen)
    for each in (each for kind in Aspect for each in categories(vocabulary, kind)):
        if _is_same_name(each.label, label):
            raise CategoryError(f"There is already a {each.aspect} type called “{each.label}”.")
    for each in (*candidates, *categories(vocabulary, aspect)):
        if each.attributes == values:
            raise CategoryError(f"“{each.label}” already has exactly these attributes. Use it, or narrow it.")
    covering = (each for each in candidates if with_broader_values(values).issuperset(each.attributes))
    broader = max(
        covering, key=lambda each: len(with_broader_values(each.attributes)), default=other_category(values)
    )
    return build_local_category(broader, LOCAL[_local_name(label)], _capitalise(label), gloss, values)


def _are_indistinguishable(one: Category, another: Category) -> bool:
    """Return whether their RDA terms are different but have the same attributes, as audio belt and roll."""
    return one.standard != another.standard and one.standard.attributes == another.standard.attributes


def _find_or_build_value(
    vocabulary: Vocabulary, attribute: Attribute, name: str, refined: AttributeValue | None
) -> AttributeValue:
    """Return the existing attribute value of this name, or a new one below `refined`."""
    if refined and not refined.applies:
        raise CategoryError(
            f"{attribute.label} does not apply here, so it cannot be refined. Add a base category instead."
        )
    known = next(
        (each for each in attribute_values(vocabulary, attribute) if _is_same_name(each.label, name)), None
    )
    if known and refined and refined not in known.lineage:
        raise CategoryError(
            f"“{known}” is already a value of {attribute.label.lower()}, and not a kind of “{refined.label}”."
        )
    iri = LOCAL[f"{attribute.name.replace('_', '-')}-{_local_name(name)}"]
    return known or AttributeValue(attribute, iri, _capitalise(name), refined)


def _local_name(label: str) -> str:
    """Return the end of an IRI for a label: “audio chip” gives AudioChip."""
    text = unicodedata.normalize("NFKC", label)
    # Combining marks are kept because many scripts write their vowels with them.
    words = "".join(each if unicodedata.category(each)[0] in "LMN" else " " for each in text).split()
    if not words:
        raise CategoryError(f"“{label}” needs a letter or a digit in it.")
    return "".join(word[0].upper() + word[1:] for word in words)


def _is_same_name(one: str, another: str) -> bool:
    return _local_name(one).casefold() == _local_name(another).casefold()


def _capitalise(label: str) -> str:
    """Capitalise a label like the built-in ones, but leave one such as “iPod” as it is."""
    return label[0].upper() + label[1:] if label.partition(" ")[0].islower() else label
