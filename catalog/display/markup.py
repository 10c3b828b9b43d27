"""Names, facts and cards as HTML.

A page has hundreds of these, nested, and Django's templates took ten times as long over them.
Each function escapes the text that it is given and returns markup.
"""

from collections.abc import Iterable
from html import escape

from .cards import Card
from .facts import Fact, Section
from .names import Name


def isolated(name: Name) -> str:
    """Text in its own language and direction, which cannot disturb its neighbours'."""
    language = f' lang="{escape(name.language)}"' if name.language else ""
    return f'<bdi dir="{name.direction}"{language}>{escape(name.text)}</bdi>'


def linked(name: Name) -> str:
    """The same, as a link where there is somewhere to go."""
    return f'<a href="{escape(name.url)}">{isolated(name)}</a>' if name.url else isolated(name)


def of_fact(fact: Fact, *, labelled: bool, anchors: bool) -> str:
    """With `anchors`, each part's IRI leads to its place on the page."""
    anchor = f' id="{escape(fact.anchor)}"' if anchors and fact.anchor else ""
    label = f'<span class="fact-label">{escape(fact.label)}</span>' if labelled and fact.label else ""
    name = f'<span class="fact-name">{linked(fact.name)}</span>' if fact.name else ""
    details = "".join([of_fact(each, labelled=True, anchors=anchors) for each in fact.details])
    return f'<span class="fact {escape(fact.style)}"{anchor}>{label}{name}{details}</span>'


def of_section(section: Section, *, anchors: bool) -> str:
    title = escape(section.title)
    rows = "".join(_row(label, facts, anchors) for label, facts in section.rows)
    listed = f'<dl class="facts" aria-label="{title}">\n{rows}</dl>\n'
    if section.is_folded:
        return f'<details class="fold provenance"><summary>{title}</summary>\n{listed}</details>\n'
    return listed


def of_card(card: Card, role: str = "") -> str:
    kind = card.record.type
    lead = f'<span class="muted">{escape(role)} ·</span>' if role else ""
    details = _within("span", "card-details", (f"<span>{isolated(each)}</span>" for each in card.details))
    return f"""
<li class="card {kind}">
  <div class="card-line">
    <span class="kind">{kind.label}</span>
    <div> {lead} <span class="card-name">{linked(card.name)}</span> {details} </div>
  </div>
  {_within("ul", "cards", map(of_card, card.below))}
</li>
"""


def _row(label: str, facts: list[Fact], anchors: bool) -> str:
    values = "".join([f"<dd>{of_fact(each, labelled=False, anchors=anchors)}</dd>" for each in facts])
    return f"<div>\n<dt>{escape(label)}</dt>\n{values}\n</div>\n"


def _within(tag: str, css_class: str, pieces: Iterable[str]) -> str:
    """Nothing, if there are no pieces."""
    content = "".join(pieces)
    return content and f'<{tag} class="{css_class}">{content}</{tag}>'
