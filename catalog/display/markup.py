"""Names, facts and cards as HTML.

A page has hundreds of these, nested, and Django's templates took ten times as long over them.
"""

from collections.abc import Iterable

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from .cards import Card
from .facts import Fact, FactSection
from .names import DisplayName

_CARD = """
<li class="card {kind}">
  <div class="card-line">
    <span class="kind">{kind_label}</span>
    <div> {role} <span class="card-name">{name}</span> {details} </div>
  </div>
  {below}
</li>
"""


def render_name(name: DisplayName) -> SafeString:
    """Render a name in a ``<bdi>``, so that its language and direction cannot disturb the text around it."""
    if name.language:
        return format_html('<bdi dir="{}" lang="{}">{}</bdi>', name.direction, name.language, name.text)
    return format_html('<bdi dir="{}">{}</bdi>', name.direction, name.text)


def render_link(name: DisplayName) -> SafeString:
    """Render a name, as a link if it has a URL."""
    return format_html('<a href="{}">{}</a>', name.url, render_name(name)) if name.url else render_name(name)


def render_fact(fact: Fact, *, labelled: bool, anchors: bool) -> SafeString:
    """Render a fact and its details. With `anchors`, each part's IRI leads to its place on the page."""
    anchor = format_html(' id="{}"', fact.anchor) if anchors and fact.anchor else ""
    label = format_html('<span class="fact-label">{}</span>', fact.label) if labelled and fact.label else ""
    name = format_html('<span class="fact-name">{}</span>', render_link(fact.name)) if fact.name else ""
    details = (render_fact(each, labelled=True, anchors=anchors) for each in fact.details)
    content = join(details) if fact.details else ""
    return format_html('<span class="fact {}"{}>{}{}{}</span>', fact.style, anchor, label, name, content)


def render_section(section: FactSection, *, anchors: bool) -> SafeString:
    """Render a section as a definition list, inside a ``<details>`` if it is folded."""
    rows = format_html_join(
        "",
        "<div>\n<dt>{}</dt>\n{}\n</div>\n",
        ((label, _render_values(facts, anchors)) for label, facts in section.rows),
    )
    listed = format_html('<dl class="facts" aria-label="{}">\n{}</dl>\n', section.title, rows)
    if not section.is_folded:
        return listed
    return format_html(
        '<details class="fold provenance"><summary>{}</summary>\n{}</details>\n', section.title, listed
    )


def render_card(card: Card, role: str = "") -> SafeString:
    """Render a card as a list item, with the cards below it nested inside."""
    details = format_html_join("", "<span>{}</span>", ([render_name(each)] for each in card.details))
    return format_html(
        _CARD,
        kind=card.record.type,
        kind_label=card.record.type.label,
        role=format_html('<span class="muted">{} ·</span>', role) if role else "",
        name=render_link(card.name),
        details=format_html('<span class="card-details">{}</span>', details) if details else "",
        below=format_html('<ul class="cards">{}</ul>', join(map(render_card, card.below)))
        if card.below
        else "",
    )


def join(fragments: Iterable[str], separator: str = "") -> SafeString:
    """Join fragments of HTML, escaping any that is not marked as safe."""
    return format_html_join(separator, "{}", ([each] for each in fragments))


def _render_values(facts: list[Fact], anchors: bool) -> SafeString:
    values = ([render_fact(each, labelled=False, anchors=anchors)] for each in facts)
    return format_html_join("", "<dd>{}</dd>", values)
