"""Finding the records that use a term."""

from django.db.models import Q

from catalog.models import Record, RecordQuerySet, SearchEntry
from vocab.categories import Aspect, Category, categories, category_named_by
from vocab.namespaces import RELATORS
from vocab.terms import Term, Vocabulary

from .equivalents import category_iris, find_equivalents


def find_records_using(term: Term, vocabulary: Vocabulary) -> RecordQuerySet:
    """Return the records that use a term or any of its descendants.

    No record contains an RDA type or most relators, so the classes that express them count.
    """
    iris = [term.iri]
    if term.iri in RELATORS:
        iris += [each.iri for each in find_equivalents(term, vocabulary)]
    category = category_named_by(vocabulary, term.iri)
    if category is None or category.is_local:
        return _using_with_descendants(iris, vocabulary)
    if category.aspect is Aspect.CONTENT:
        return Record.objects.filter(
            Q(pk__in=_using_with_descendants(iris, vocabulary)) | Q(pk__in=_works_of(category, vocabulary))
        )
    carriers = [each for each in categories(vocabulary, Aspect.CARRIER) if each.media == category]
    return _using_with_descendants(
        [*iris, *(iri for each in (category, *carriers) for iri in category_iris(each))], vocabulary
    )


def _works_of(content: Category, vocabulary: Vocabulary) -> RecordQuerySet:
    """Return the Works that have a content type."""
    works = Record.objects.live()
    for iri in content.work_classes:
        works = works.filter(pk__in=_using_with_descendants([iri], vocabulary))
    for trait in content.instance_statements:
        instances = SearchEntry.objects.filter(record__in=_using_with_descendants([trait.iri], vocabulary))
        works = works.filter(pk__in=instances.values("top"))
    return works


def _using_with_descendants(iris: list[str], vocabulary: Vocabulary) -> RecordQuerySet:
    return Record.objects.using_terms(
        [*iris, *(term.iri for iri in iris for term in vocabulary.descendants(iri))]
    )
