"""Deriving content, carrier and media types from a record's classes."""

from collections.abc import Iterable
from functools import lru_cache

from vocab.namespaces import BF, BIB, LOCAL, RDA_CONTENT, RDA_MEDIA
from vocab.terms import Vocabulary

from .category import Aspect, Category, Trait
from .local import category_named_by
from .standard import carrier_types, content_types, media_types

# Classes that determine a content or media type although the hierarchy does not put them below the
# class that expresses it.
_COUNTS_AS = {
    BIB.SourceCode: BIB.Software,
    BF.MusicAudio: BIB.PerformedMusic,
    BF.Microform: BIB.Microform,
    BIB.Film: BIB.Projected,
}

_TWO_DIMENSIONAL_MOVING_IMAGE = RDA_CONTENT["1023"]
_UNMEDIATED = RDA_MEDIA["1007"]


def content_of(
    vocabulary: Vocabulary,
    work_classes: Iterable[str],
    instance_classes: Iterable[str] = (),
    traits: Iterable[Trait] = (),
) -> list[Category]:
    """Return the most specific standard content types that a Work's classes and its Instance express."""
    work_classes = tuple(work_classes)
    from_local = [each.standard for each in _find_local_categories(vocabulary, work_classes, Aspect.CONTENT)]
    instance = _implied_classes(vocabulary, instance_classes)
    stated = _implied_classes(vocabulary, work_classes) | _with_broader_traits(vocabulary, traits)
    stated.update(*map(_features, from_local))
    matches = [
        category
        for category in content_types()
        if _features(category) <= stated
        # Without an Instance, the Instance's classes are not required: a dataset counts as electronic.
        and (not instance or instance.issuperset(category.instance_classes))
    ]

    found: set[str] = set()
    explained: set[str | Trait] = set()
    for category in sorted(matches, key=lambda match: len(_features(match)), reverse=True):
        if not _features(category) <= explained:
            found.add(category.iri)
            explained |= _features(category)
    if BF.MovingImage in stated - explained:
        found.add(_TWO_DIMENSIONAL_MOVING_IMAGE)
    return _distinct([*(category for category in content_types() if category.iri in found), *from_local])


def carriers_of(
    vocabulary: Vocabulary, instance_classes: Iterable[str], work_classes: Iterable[str] = ()
) -> list[Category]:
    """Return the nearest standard carrier type for each of an Instance's classes.

    The Work matters only to "object", which has no Instance class: it is the carrier of a
    three-dimensional Work whose Instance gives no sign of any other.
    """
    instance_classes = tuple(instance_classes)
    by_class = {iri: carrier for carrier in carrier_types() for iri in carrier.instance_classes}
    nearest = {
        by_class[iri].iri
        for stated in instance_classes
        for iri in _nearest(vocabulary, stated, among=by_class)
    }
    from_local = [
        each.standard for each in _find_local_categories(vocabulary, instance_classes, Aspect.CARRIER)
    ]
    if nearest or from_local:
        return _distinct([*(carrier for carrier in carrier_types() if carrier.iri in nearest), *from_local])
    if _media_named_by(_implied_classes(vocabulary, instance_classes)):
        return []
    work = _implied_classes(vocabulary, work_classes)
    return [
        carrier
        for carrier in carrier_types()
        if not carrier.instance_classes and work.issuperset(carrier.work_classes)
    ]


def media_of(
    vocabulary: Vocabulary, instance_classes: Iterable[str], work_classes: Iterable[str] = ()
) -> list[Category]:
    """Return the media types of an Instance's carriers or, failing those, of its general classes."""
    instance_classes, work_classes = tuple(instance_classes), tuple(work_classes)
    if carriers := carriers_of(vocabulary, instance_classes, work_classes):
        implied = [carrier.media for carrier in carriers]
        return [media for media in media_types() if media in implied]

    instance = _implied_classes(vocabulary, instance_classes)
    if named := _media_named_by(instance) or _media_named_by(_implied_classes(vocabulary, work_classes)):
        return named
    return [media for media in media_types() if media.iri == _UNMEDIATED and BF.Print in instance]


def most_specific(vocabulary: Vocabulary, standard: list[Category], classes: Iterable[str]) -> list[Category]:
    """Replace each standard type with the narrowest local categories below it among these classes."""
    local = _find_local_categories(vocabulary, classes, Aspect.CONTENT, Aspect.CARRIER)
    narrowest = [each for each in local if not any(each in other.lineage[1:] for other in local)]
    return [
        shown
        for term in standard
        for shown in [each for each in narrowest if each.standard == term] or [term]
    ]


@lru_cache(maxsize=1024)
def type_labels(vocabulary: Vocabulary, classes: tuple[str, ...]) -> tuple[str, ...]:
    """Return the labels of every class and type that a Work or Instance of these classes has."""
    iris = [iri for stated in classes for iri in (stated, *sorted(vocabulary.ancestors(stated)))]
    kinds = [iri for iri in iris if vocabulary.ancestors(iri) & {BF.Work, BF.Instance}]
    terms = content_of(vocabulary, classes) + carriers_of(vocabulary, classes)
    return tuple(dict.fromkeys([*map(vocabulary.label, kinds), *(each.label for each in terms)]))


def _find_local_categories(
    vocabulary: Vocabulary, classes: Iterable[str], *aspects: Aspect
) -> list[Category]:
    """Return the local categories that these classes imply."""
    iris = sorted({iri for stated in classes for iri in _with_ancestors(vocabulary, stated) if iri in LOCAL})
    return [each for iri in iris if (each := category_named_by(vocabulary, iri)) and each.aspect in aspects]


def _distinct(categories: list[Category]) -> list[Category]:
    return list({each.iri: each for each in categories}.values())


def _features(content: Category) -> set[str | Trait]:
    """Return the classes and traits that distinguish a content type from the others."""
    return {*content.work_classes, *content.instance_statements}


def _with_ancestors(vocabulary: Vocabulary, iri: str) -> frozenset[str]:
    return vocabulary.ancestors(iri) | {iri}


def _implied_classes(vocabulary: Vocabulary, classes: Iterable[str]) -> set[str]:
    """Return every class that these classes imply, after substituting those in `_COUNTS_AS`."""
    meaning: set[str] = set()
    for stated in classes:
        stand_ins = [_COUNTS_AS[iri] for iri in _with_ancestors(vocabulary, stated) if iri in _COUNTS_AS]
        meaning.update(*(_with_ancestors(vocabulary, iri) for iri in stand_ins or [stated]))
    return meaning


def _with_broader_traits(vocabulary: Vocabulary, traits: Iterable[Trait]) -> set[Trait]:
    return {
        Trait(trait.predicate, iri, trait.is_class)
        for trait in traits
        for iri in _with_ancestors(vocabulary, trait.iri)
    }


def _nearest(vocabulary: Vocabulary, iri: str, among: Iterable[str]) -> frozenset[str]:
    above = _with_ancestors(vocabulary, iri).intersection(among)
    return above.difference(*map(vocabulary.ancestors, above))


def _media_named_by(classes: set[str]) -> list[Category]:
    return [
        media for media in media_types() if classes.intersection(media.instance_classes + media.work_classes)
    ]
