"""Template filters that show the differences between revisions, and who may restore one."""

from dataclasses import replace

from django import template
from django.contrib.auth.models import AnonymousUser
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import Truncator

from accounts.models import User
from catalog.display import markup
from catalog.display.diff.fields import Difference, DifferenceVerb, FieldLocation
from catalog.display.diff.words import TextRun
from catalog.display.names import DisplayName
from catalog.history import access
from catalog.models import Record

from .catalog import isolated, linked, lower_first

register = template.Library()
_MAX_LENGTH = 100
_MAX_NAMES = 4
_PREPOSITIONS = {DifferenceVerb.ADDED: "to", DifferenceVerb.REMOVED: "from"}


@register.filter
def may_restore(user: User | AnonymousUser, record: Record | None) -> bool:
    return record is not None and access.may_restore(user, record)


@register.filter
def sentence(difference: Difference) -> SafeString:
    """Render a difference as a sentence, such as “Added the subject Whaling”."""
    before, after = (
        _render_names(difference, *difference.before),
        _render_names(difference, *difference.after),
    )
    holders = markup.join(map(_render_location, difference.holders), " of ")
    subject = format_html("{} {}", difference.verb, _render_location(difference.place))
    if preposition := _PREPOSITIONS.get(difference.verb):
        said = format_html("{} {}", subject, before or after)
        return format_html("{} {} {}", said, preposition, holders) if holders else said
    if (
        difference.marks
        and max(len(each.text) for each in difference.before + difference.after) > _MAX_LENGTH
    ):
        before = _quote(_excerpt(difference.before[0], difference.marks[0]))
        after = _quote(_excerpt(difference.after[0], difference.marks[1]))
    subject = format_html("{} of {}", subject, holders) if holders else subject
    return format_html("{} from {} to {}", subject, before, after)


@register.filter
def brief(name: DisplayName) -> SafeString:
    """Render a name, truncated."""
    return isolated(replace(name, text=Truncator(name.text[: 2 * _MAX_LENGTH]).chars(_MAX_LENGTH)))


@register.filter
def side(difference: Difference, tag: str) -> SafeString:
    """Render one side of a difference: the old value for the tag ``del``, or the new one for ``ins``."""
    is_new = tag == "ins"
    names = difference.after if is_new else difference.before
    if not difference.marks:
        return format_html_join(" · ", "<{0}>{1}</{0}>", ((tag, linked(each)) for each in names))
    runs = (
        format_html("<{0}>{1}</{0}>", tag, run.text) if run.is_changed else run.text
        for run in difference.marks[is_new]
    )
    language = format_html(' lang="{}"', names[0].language) if names[0].language else ""
    text = markup.join(runs)
    return format_html('<bdi class="wording" dir="{}"{}>{}</bdi>', names[0].direction, language, text)


def _render_location(place: FieldLocation) -> SafeString:
    label = format_html("the {}", lower_first(place.label))
    return format_html("{} {}", label, _quote(place.name)) if place.name else label


def _render_names(difference: Difference, *names: DisplayName) -> SafeString:
    show = isolated if difference.verb is DifferenceVerb.MOVED else _quote
    return markup.join(map(show, names[:_MAX_NAMES]), " · ")


def _quote(name: DisplayName) -> SafeString:
    return format_html('<span class="said">{}</span>', brief(name))


def _excerpt(name: DisplayName, runs: list[TextRun]) -> DisplayName:
    """Return the text from a little before its first change."""
    text = "".join(run.text for run in runs)
    start = 0 if runs and runs[0].is_changed else len(runs[0].text) - _MAX_LENGTH // 3 if runs else 0
    return replace(name, text=f"…{text[start:]}" if start > 0 else text)
