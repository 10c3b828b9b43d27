"""The template tag behind each page's Help link."""

from django import template

from config.help import manual, topics

register = template.Library()


@register.simple_tag(takes_context=True)
def help_url(context: template.Context) -> str:
    """Return the URL of the manual's page for the current route."""
    route = getattr(context.get("request"), "resolver_match", None)
    return manual.get_page_url(topics.find_page(route))
