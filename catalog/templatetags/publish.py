from collections.abc import Iterator

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import capfirst

from catalog.models import Record
from catalog.publish.output_models import Format, OutputModel

register = template.Library()


@register.simple_tag
def downloads(record: Record, model: OutputModel) -> SafeString:
    links = ((url, capfirst(each.name)) for url, each in _addresses(record, model))
    items = format_html_join("", '<li><a href="{}">{}</a></li>', links)
    return format_html('<ul class="formats" aria-label="As {}"> {} </ul>', model.label, items)


@register.simple_tag
def alternates(record: Record, model: OutputModel) -> SafeString:
    links = ((each.media_type, url) for url, each in _addresses(record, model))
    return format_html_join("\n", '<link rel="alternate" type="{}" href="{}">', links)


def _addresses(record: Record, model: OutputModel) -> Iterator[tuple[str, Format]]:
    path, query = record.get_absolute_url(), model.query
    return ((f"{path}.{each.suffix}{query}", each) for each in model.formats.values())
