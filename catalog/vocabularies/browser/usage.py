"""The records that use a term."""

from django.db.models import Q

from catalog.models import Record, RecordQuerySet, SearchEntry
from vocab.categories import Aspect, Category, categories, category_named_by
from vocab.namespaces import RELATORS
from vocab.terms import Term, Vocabulary

from .equivalents import equivalents, spelling


def records_using(term: Term, vocabulary: Vocabulary) -> RecordQuerySet:
    """It or anything below it. No record holds an RDA type or most relators, so their classes count."""
    iris = [term.iri]
    if term.iri in RELATORS:
        iris += [each.iri for each in equivalents(term, vocabulary)]
    category = category_named_by(vocabulary, term.iri)
    if category is None or category.is_local:
        return _using(iris, vocabulary)
    if category.aspect is Aspect.CONTENT:
        return Record.objects.filter(
            Q(pk__in=_using(iris, vocabulary)) | Q(pk__in=_works_of(category, vocabulary))
        )
    carriers = [each for each in categories(vocabulary, Aspect.CARRIER) if each.media == category]
    return _using([*iris, *(iri for each in (category, *carriers) for iri in spelling(each))], vocabulary)


def _works_of(content: Category, vocabulary: Vocabulary) -> RecordQuerySet:
    works = Record.objects.live()
    for iri in content.work_classes:
        works = works.filter(pk__in=_using([iri], vocabulary))
    for trait in content.instance_statements:
        instances = SearchEntry.objects.filter(record__in=_using([trait.iri], vocabulary))
        works = works.filter(pk__in=instances.values("top"))
    return works


def _using(iris: list[str], vocabulary: Vocabulary) -> RecordQuerySet:
    return Record.objects.using_terms(
        [*iris, *(term.iri for iri in iris for term in vocabulary.descendants(iri))]
    )
