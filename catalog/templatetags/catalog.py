"""Template tags and filters for names, facts, cards and vocabulary terms."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from catalog.display import markup
from catalog.display.cards import Card
from catalog.display.facts import Fact, FactSection
from catalog.display.names import DisplayName, get_term_path
from catalog.models import Record
from vocab import cache
from vocab.namespaces import compact, expand
from vocab.terms import Kind

register = template.Library()
register.filter("prefixed", compact)


@register.filter
def isolated(name: DisplayName | Record) -> SafeString:
    """Render a name, or a record's name, in its own language and direction."""
    return markup.render_name(DisplayName.of_record(name) if isinstance(name, Record) else name)


@register.filter
def linked(name: DisplayName | Record) -> SafeString:
    """Render a name, or a record's name, as a link if it has a URL."""
    return markup.render_link(DisplayName.of_record(name) if isinstance(name, Record) else name)


@register.simple_tag
def show_fact(fact: Fact, *, labelled: bool = False) -> SafeString:
    return markup.render_fact(fact, labelled=labelled, anchors=False)


@register.simple_tag
def show_sections(sections: list[FactSection], *, anchors: bool = False) -> SafeString:
    return markup.join(markup.render_section(each, anchors=anchors) for each in sections)


@register.simple_tag
def show_card(card: Card, role: str = "") -> SafeString:
    return markup.render_card(card, role)


@register.filter
def lower_first(label: str) -> str:
    """Return a label as it reads within a sentence: “summary”, but “ISBN”."""
    return label if label[:2].isupper() else label[:1].lower() + label[1:]


@register.filter
def term_kind(kind: Kind) -> str:
    """Name a kind of term. An individual is a “Value”, since to a cataloguer an individual is a person."""
    return "Value" if kind is Kind.INDIVIDUAL else kind.capitalize()


@register.simple_tag
def term(prefixed: str) -> SafeString:
    """Render a built-in term's prefixed name as a link to its page."""
    path = get_term_path(expand(prefixed), cache.current())
    return format_html('<a href="{}"><code>{}</code></a>', path, prefixed)
