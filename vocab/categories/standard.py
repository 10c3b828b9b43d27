"""RDA's content, carrier and media types from the built-in tables, and MARC's "other" terms."""

from functools import cache

from vocab.builtin import BuiltinRow, read_rows

from .category import Aspect, Category, Trait
from .framework import TOOL, AttributeValue, standard_values

_MARC_CARRIERS = "http://id.loc.gov/vocabulary/carriers/"
OTHER_CONTENT = Category(Aspect.CONTENT, "http://id.loc.gov/vocabulary/contentTypes/xxx", "Other", "xxx")


@cache
def content_types() -> tuple[Category, ...]:
    # "Performed movement" is newer than bibliotek-o, which has no class for it.
    return tuple(
        _parse_category(Aspect.CONTENT, row) for row in read_rows("rdaco") if row.text("work_classes")
    )


@cache
def carrier_types() -> tuple[Category, ...]:
    media = {category.iri: category for category in media_types()}
    return tuple(_parse_category(Aspect.CARRIER, row, media[row.iri("media")]) for row in read_rows("rdact"))


@cache
def media_types() -> tuple[Category, ...]:
    return tuple(_parse_category(Aspect.MEDIA, row) for row in read_rows("rdamt"))


@cache
def other_carrier(tool: AttributeValue) -> Category:
    """Return MARC's "other" term for a carrier that needs this tool and is in no list."""
    media = next(each for each in media_types() if each.value(TOOL) == tool.primary)
    code = next(row.text("other_carrier") for row in read_rows("rdamt") if row.iri("term") == media.iri)
    # The class of the microscopic media type is also the microscope slide's, which this carrier is not.
    taken = {iri for carrier in carrier_types() for iri in carrier.instance_classes}
    return Category(
        Aspect.CARRIER,
        _MARC_CARRIERS + code,
        f"Other {media.label.lower()} carrier",
        code,
        attributes=media.attributes,
        work_classes=media.work_classes,
        instance_classes=tuple(iri for iri in media.instance_classes if iri not in taken),
        media=media,
    )


def other_category(values: tuple[AttributeValue, ...]) -> Category:
    """Return the MARC "other" term that is the parent of a category which no RDA term covers."""
    return next((other_carrier(each) for each in values if each.attribute == TOOL), OTHER_CONTENT)


def _parse_category(aspect: Aspect, row: BuiltinRow, media: Category | None = None) -> Category:
    traits = []
    for column, is_class in (("instance_link", False), ("instance_part", True)):
        if row.text(column):
            predicate, iri = row.iris(column)
            traits.append(Trait(predicate, iri, is_class))
    return Category(
        aspect,
        iri=row.iri("term"),
        label=row.text("label"),
        code=row.text("code"),
        gloss=row.text("gloss"),
        attributes=tuple(
            standard_values(each)[row.iri(each.name)] for each in aspect.attributes if row.text(each.name)
        ),
        work_classes=row.iris("work_classes"),
        instance_classes=row.iris("instance_classes"),
        instance_statements=tuple(traits),
        media=media,
    )
