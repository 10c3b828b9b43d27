"""Forms for adding local content and carrier types."""

from typing import Any

from django import forms
from django.http import QueryDict

from catalog.description.text import collapse_whitespace
from vocab.categories import Aspect, Category
from vocab.categories.builders import CategoryError, build_base_category, build_narrower_category
from vocab.categories.framework import CAPTURE, FORM, PURPOSE, SUBJECT, Attribute
from vocab.categories.local import attribute_values
from vocab.terms import Vocabulary

from . import storage

_EXAMPLES = {FORM: "poster", CAPTURE: "photography", PURPOSE: "teaching", SUBJECT: "anatomy"}


class LineField(forms.CharField):
    """A text field that normalises its value to a single line."""

    def to_python(self, value: Any) -> str:
        return collapse_whitespace(super().to_python(value) or "")


class CategoryForm(forms.Form):
    """The base of the forms that add a local category."""

    name = LineField(max_length=80, help_text="What cataloguers will pick. It cannot be changed later.")
    gloss = LineField(label="Line of help", max_length=200, required=False)

    def build_category(self, vocabulary: Vocabulary) -> Category:
        """Build the category from the cleaned data, or raise `CategoryError`."""
        raise NotImplementedError

    def save(self) -> Category | None:
        """Add the category, or return None with the reason among the form's errors."""
        if self.is_valid():
            try:
                return storage.add(self.build_category)
            except CategoryError as error:
                self.add_error(None, str(error))
        return None


class BaseCategoryForm(CategoryForm):
    """The form for a base category: a new combination of existing attribute values."""

    def __init__(self, data: QueryDict | None, aspect: Aspect, vocabulary: Vocabulary) -> None:
        super().__init__(data)
        self._aspect = aspect
        self._values = {
            attribute: {each.iri: each for each in attribute_values(vocabulary, attribute)}
            for attribute in aspect.base_attributes
        }
        for attribute, values in self._values.items():
            self.fields[attribute.name] = forms.ChoiceField(
                label=attribute.label,
                help_text=attribute.question,
                choices=[("", "—"), *((each.iri, str(each)) for each in sorted(values.values(), key=str))],
            )

    def build_category(self, vocabulary: Vocabulary) -> Category:
        data = self.cleaned_data
        chosen = [values[data[attribute.name]] for attribute, values in self._values.items()]
        return build_base_category(vocabulary, self._aspect, data["name"], chosen, data["gloss"])


class NarrowerCategoryForm(CategoryForm):
    """The form for a category that refines or extends an existing one."""

    def __init__(self, data: QueryDict | None, start: Category) -> None:
        super().__init__(data)
        self._start = start
        for attribute in start.aspect.attributes:
            value = start.value(attribute)
            if value is None or value.applies:
                self.fields[attribute.name] = LineField(
                    label=attribute.label, max_length=80, required=False, help_text=self._help(attribute)
                )

    def build_category(self, vocabulary: Vocabulary) -> Category:
        data = self.cleaned_data
        names = {each: data[each.name] for each in self._start.aspect.attributes if data.get(each.name)}
        return build_narrower_category(vocabulary, self._start, data["name"], names, data["gloss"])

    def _help(self, attribute: Attribute) -> str:
        if value := self._start.value(attribute):
            return f"Now “{value}”. To refine it, name a kind of that."
        example = f", such as {_EXAMPLES[attribute]}" if attribute in _EXAMPLES else ""
        return f"To extend the type, name one{example}."
