"""Suggestions of content and carrier types."""

from catalog.description import Node, Value
from catalog.display.names import DisplayName
from vocab.categories import Aspect, Category, categories, category_named_by
from vocab.terms import Vocabulary

from .base import LookupRequest, LookupSource, Suggestion, UnresolvedError
from .terms import best_matches


class CategorySource(LookupSource):
    """RDA's types and the site's own. Each stands for several classes, perhaps on both Work and Instance."""

    def __init__(self, aspect: Aspect) -> None:
        self.aspect = aspect

    def category(self, token: str, vocabulary: Vocabulary) -> Category | None:
        category = category_named_by(vocabulary, token)
        return category if category and category.aspect is self.aspect else None

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        offered = categories(lookup.vocabulary, self.aspect)
        named = best_matches(
            lookup.text, offered, lambda each: (each.label, "" if each.is_local else each.code)
        )
        # A gloss has the everyday names, such as DVD.
        named = named or best_matches(lookup.text, offered, lambda each: [each.gloss])
        narrower = [each for each in offered if each.is_local and each.broader in named and each not in named]
        return [Suggestion(each.iri, DisplayName(each.label), _detail(each)) for each in named + narrower]

    def pick(self, token: str, lookup: LookupRequest) -> list[Value]:
        category = self.category(token, lookup.vocabulary)
        classes = category.work_classes + category.instance_classes if category else ()
        return [Node(each) for each in classes if each in lookup.field.choices(lookup.vocabulary)]

    def accept(self, lookup: LookupRequest) -> list[Value]:
        offered = categories(lookup.vocabulary, self.aspect)
        category = next((each for each in offered if each.label.casefold() == lookup.text.casefold()), None)
        if category is None:
            return []
        values = self.pick(category.iri, lookup)
        if category.instance_statements or len(values) < len(
            category.work_classes + category.instance_classes
        ):
            raise UnresolvedError(
                f"“{category.label}” describes both Work and Instance. Pick it from the suggestions."
            )
        return values


def _detail(category: Category) -> str:
    kind = f"{'Local' if category.is_local else 'RDA'} {category.aspect} type"
    under = f", under {category.broader.label}" if category.broader else ""
    return " · ".join(filter(None, [kind + under, category.gloss]))
