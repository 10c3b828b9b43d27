"""Template tags that link to a record in each format of an output model."""

from collections.abc import Iterator

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import capfirst

from catalog.models import Record
from catalog.publish.output_models import OutputFormat, OutputModel

register = template.Library()


@register.simple_tag
def downloads(record: Record, model: OutputModel) -> SafeString:
    """Render a list of links to a record in each of a model's formats."""
    links = ((url, capfirst(each.name)) for url, each in _format_urls(record, model))
    items = format_html_join("", '<li><a href="{}">{}</a></li>', links)
    return format_html('<ul class="formats" aria-label="As {}"> {} </ul>', model.label, items)


@register.simple_tag
def alternates(record: Record, model: OutputModel) -> SafeString:
    """Render a ``<link rel="alternate">`` for each of a model's formats."""
    links = ((each.media_type, url) for url, each in _format_urls(record, model))
    return format_html_join("\n", '<link rel="alternate" type="{}" href="{}">', links)


def _format_urls(record: Record, model: OutputModel) -> Iterator[tuple[str, OutputFormat]]:
    path, query = record.get_absolute_url(), model.query
    return ((f"{path}.{each.suffix}{query}", each) for each in model.formats.values())
