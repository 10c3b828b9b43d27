"""The form renderer, which names the templates for `{{ form }}` and its fields."""

from django.forms.renderers import TemplatesSetting


class RowRenderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
