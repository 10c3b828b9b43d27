"""Adding local categories to the term cache, and removing them."""

from collections.abc import Callable

from django.template.defaultfilters import pluralize

from catalog import store
from catalog.models import Record
from vocab import cache
from vocab.categories import Aspect, Category, categories
from vocab.categories.builders import CategoryError, reparent_categories
from vocab.categories.category import with_broader_values
from vocab.categories.local import as_terms
from vocab.models import CachedTerm, CachedVocabulary
from vocab.namespaces import LOCAL, LOCAL_PREFIX
from vocab.terms import Vocabulary


def add(build: Callable[[Vocabulary], Category]) -> Category:
    """Store the category that `build` returns, and reindex the records below it.

    `build` runs under the cache's lock, so two administrators cannot add the same category at once.
    """
    with cache.changing():
        vocabulary = _reload_vocabulary()
        category = build(vocabulary)
        adopted = reparent_categories(vocabulary, category)
        local, _ = CachedVocabulary.objects.get_or_create(
            prefix=LOCAL_PREFIX, defaults={"namespace": str(LOCAL), "title": "Local terms"}
        )
        local.put({term for each in (category, *adopted) for term in as_terms(each)})
    # Records are found by the labels of their broader categories, and these have gained one.
    below = [term.iri for term in cache.current().descendants(category.iri)]
    store.reindex(Record.objects.using_terms([category.iri, *below]))
    return category


def remove(category: Category) -> None:
    """Delete an unused local category, and those of its local attribute values that nothing else uses."""
    if not category.is_local:
        raise CategoryError(f"“{category.label}” is RDA’s, so it cannot be removed.")
    with cache.changing():
        vocabulary = _reload_vocabulary()
        if narrower := ", ".join(f"“{term.label}”" for term in vocabulary.descendants(category.iri)):
            raise CategoryError(f"“{category.label}” has narrower categories. Remove {narrower} first.")
        if count := Record.objects.using_terms([category.iri]).count():
            raise CategoryError(
                f"“{category.label}” cannot be removed while {count} record{pluralize(count)}"
                f" use{pluralize(count, 's,')} it."
            )
        others = (each for aspect in Aspect for each in categories(vocabulary, aspect) if each != category)
        unshared = with_broader_values(category.attributes) - with_broader_values(
            value for each in others for value in each.attributes
        )
        local_values = [each.iri for each in unshared if each.iri in LOCAL]
        unused = [iri for iri in local_values if not Record.objects.using_terms([iri]).exists()]
        CachedTerm.objects.filter(iri__in=[category.iri, *unused]).delete()


def _reload_vocabulary() -> Vocabulary:
    cache.expire()
    return cache.current()
