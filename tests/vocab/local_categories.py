"""Adding local categories to a vocabulary, with no database."""

from vocab.builtin import builtin
from vocab.categories import Aspect, categories
from vocab.categories.builders import build_base_category, build_narrower_category, reparent_categories
from vocab.categories.local import as_terms, attribute_values
from vocab.terms import Vocabulary

ATTRIBUTES = {each.name: each for aspect in Aspect for each in aspect.attributes}


def named(vocabulary, label):
    return next(each for aspect in Aspect for each in categories(vocabulary, aspect) if each.label == label)


def value(vocabulary, attribute, label):
    return next(each for each in attribute_values(vocabulary, attribute) if each.label == label)


class LocalCategories:
    def __init__(self):
        self.vocabulary = builtin()

    def __getitem__(self, label):
        return named(self.vocabulary, label)

    def base(self, aspect, label, *labels):
        values = [value(self.vocabulary, *pair) for pair in zip(aspect.base_attributes, labels, strict=False)]
        return self._add(build_base_category(self.vocabulary, aspect, label, values))

    def narrow(self, start, label, **names):
        names = {ATTRIBUTES[attribute]: name for attribute, name in names.items()}
        return self._add(build_narrower_category(self.vocabulary, self[start], label, names))

    def _add(self, category):
        changed = (category, *reparent_categories(self.vocabulary, category))
        terms = [*self.vocabulary, *(term for each in changed for term in as_terms(each))]
        self.vocabulary = Vocabulary({term.iri: term for term in terms}.values())
        assert self[category.label] == category
        return category
