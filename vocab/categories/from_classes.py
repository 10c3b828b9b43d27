"""Reading content, carrier and media types back from the classes that spell them."""

from collections.abc import Iterable
from functools import lru_cache

from vocab.namespaces import BF, BIB, LOCAL, RDA_CONTENT, RDA_MEDIA
from vocab.terms import Vocabulary

from .category import Aspect, Category, Trait
from .local import category_named_by
from .standard import carrier_types, content_types, media_types

# Classes that settle a content or media type although the hierarchy does not put them below the
# class that spells it.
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
    """The most specific standard content types that a Work's classes spell, with its Instance's help."""
    work_classes = tuple(work_classes)
    vouched = [each.standard for each in _local(vocabulary, work_classes, Aspect.CONTENT)]
    instance = _meaning(vocabulary, instance_classes)
    stated = _meaning(vocabulary, work_classes) | _with_broader_traits(vocabulary, traits)
    stated.update(*map(_marks, vouched))
    matches = [
        category
        for category in content_types()
        if _marks(category) <= stated
        # With no Instance in hand, nothing speaks against a dataset being electronic.
        and (not instance or instance.issuperset(category.instance_classes))
    ]

    found: set[str] = set()
    explained: set[str | Trait] = set()
    for category in sorted(matches, key=lambda match: len(_marks(match)), reverse=True):
        if not _marks(category) <= explained:
            found.add(category.iri)
            explained |= _marks(category)
    if BF.MovingImage in stated - explained:
        found.add(_TWO_DIMENSIONAL_MOVING_IMAGE)
    return _distinct([*(category for category in content_types() if category.iri in found), *vouched])


def carriers_of(
    vocabulary: Vocabulary, instance_classes: Iterable[str], work_classes: Iterable[str] = ()
) -> list[Category]:
    """The nearest standard carrier type for each of an Instance's classes.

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
    vouched = [each.standard for each in _local(vocabulary, instance_classes, Aspect.CARRIER)]
    if nearest or vouched:
        return _distinct([*(carrier for carrier in carrier_types() if carrier.iri in nearest), *vouched])
    if _media_named_by(_meaning(vocabulary, instance_classes)):
        return []
    work = _meaning(vocabulary, work_classes)
    return [
        carrier
        for carrier in carrier_types()
        if not carrier.instance_classes and work.issuperset(carrier.work_classes)
    ]


def media_of(
    vocabulary: Vocabulary, instance_classes: Iterable[str], work_classes: Iterable[str] = ()
) -> list[Category]:
    """The media types of an Instance's carriers or, failing those, of its general classes."""
    instance_classes, work_classes = tuple(instance_classes), tuple(work_classes)
    if carriers := carriers_of(vocabulary, instance_classes, work_classes):
        implied = [carrier.media for carrier in carriers]
        return [media for media in media_types() if media in implied]

    instance = _meaning(vocabulary, instance_classes)
    if named := _media_named_by(instance) or _media_named_by(_meaning(vocabulary, work_classes)):
        return named
    return [media for media in media_types() if media.iri == _UNMEDIATED and BF.Print in instance]


def most_specific(vocabulary: Vocabulary, standard: list[Category], classes: Iterable[str]) -> list[Category]:
    """Standard terms for a reader: each gives way to the local categories below it among these classes."""
    local = _local(vocabulary, classes, Aspect.CONTENT, Aspect.CARRIER)
    narrowest = [each for each in local if not any(each in other.lineage[1:] for other in local)]
    return [
        shown
        for term in standard
        for shown in [each for each in narrowest if each.standard == term] or [term]
    ]


@lru_cache(maxsize=1024)
def type_labels(vocabulary: Vocabulary, classes: tuple[str, ...]) -> tuple[str, ...]:
    """All that a Work or Instance of these classes may be called."""
    iris = [iri for stated in classes for iri in (stated, *sorted(vocabulary.ancestors(stated)))]
    kinds = [iri for iri in iris if vocabulary.ancestors(iri) & {BF.Work, BF.Instance}]
    terms = content_of(vocabulary, classes) + carriers_of(vocabulary, classes)
    return tuple(dict.fromkeys([*map(vocabulary.label, kinds), *(each.label for each in terms)]))


def _local(vocabulary: Vocabulary, classes: Iterable[str], *aspects: Aspect) -> list[Category]:
    """The local categories that a thing of these classes is in."""
    iris = sorted({iri for stated in classes for iri in _lineage(vocabulary, stated) if iri in LOCAL})
    return [each for iri in iris if (each := category_named_by(vocabulary, iri)) and each.aspect in aspects]


def _distinct(categories: list[Category]) -> list[Category]:
    return list({each.iri: each for each in categories}.values())


def _marks(content: Category) -> set[str | Trait]:
    """What sets a content type apart from the others."""
    return {*content.work_classes, *content.instance_statements}


def _lineage(vocabulary: Vocabulary, iri: str) -> frozenset[str]:
    return vocabulary.ancestors(iri) | {iri}


def _meaning(vocabulary: Vocabulary, classes: Iterable[str]) -> set[str]:
    """Every class that a thing of these classes counts as."""
    meaning: set[str] = set()
    for stated in classes:
        stand_ins = [_COUNTS_AS[iri] for iri in _lineage(vocabulary, stated) if iri in _COUNTS_AS]
        meaning.update(*(_lineage(vocabulary, iri) for iri in stand_ins or [stated]))
    return meaning


def _with_broader_traits(vocabulary: Vocabulary, traits: Iterable[Trait]) -> set[Trait]:
    return {
        Trait(trait.predicate, iri, trait.is_class)
        for trait in traits
        for iri in _lineage(vocabulary, trait.iri)
    }


def _nearest(vocabulary: Vocabulary, iri: str, among: Iterable[str]) -> frozenset[str]:
    above = _lineage(vocabulary, iri).intersection(among)
    return above.difference(*map(vocabulary.ancestors, above))


def _media_named_by(classes: set[str]) -> list[Category]:
    return [
        media for media in media_types() if classes.intersection(media.instance_classes + media.work_classes)
    ]
