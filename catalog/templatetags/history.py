from dataclasses import replace

from django import template
from django.contrib.auth.models import AnonymousUser
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import Truncator

from accounts.models import User
from catalog.display.diff.fields import Difference, Place, Verb
from catalog.display.diff.words import Run
from catalog.display.names import Name
from catalog.history import access
from catalog.models import Record

from .catalog import isolated, linked, lower_first

register = template.Library()
_BRIEF = 100
_MOST_NAMES = 4
_LEADS_TO_HOLDER = {Verb.ADDED: "to", Verb.REMOVED: "from"}


@register.filter
def may_restore(user: User | AnonymousUser, record: Record | None) -> bool:
    return record is not None and access.may_restore(user, record)


@register.filter
def sentence(difference: Difference) -> SafeString:
    """“Added the subject Whaling”, “Changed the date of the author Melville from 1850 to 1851”."""
    before, after = _briefly(difference, *difference.before), _briefly(difference, *difference.after)
    holders = [_place(each) for each in difference.holders]
    held = format_html_join(" of ", "{}", ([each] for each in holders))
    subject = format_html("{} {}", difference.verb, _place(difference.place))
    if lead := _LEADS_TO_HOLDER.get(difference.verb):
        said = format_html("{} {}", subject, before or after)
        return format_html("{} {} {}", said, lead, held) if held else said
    if difference.marks and max(len(each.text) for each in difference.before + difference.after) > _BRIEF:
        before = _quoted(_excerpt(difference.before[0], difference.marks[0]))
        after = _quoted(_excerpt(difference.after[0], difference.marks[1]))
    subject = format_html("{} of {}", subject, held) if held else subject
    return format_html("{} from {} to {}", subject, before, after)


@register.filter
def brief(name: Name) -> SafeString:
    return isolated(replace(name, text=Truncator(name.text[: 2 * _BRIEF]).chars(_BRIEF)))


@register.filter
def side(difference: Difference, tag: str) -> SafeString:
    """How it was, for ``del``, or how it became, for ``ins``."""
    is_new = tag == "ins"
    names = difference.after if is_new else difference.before
    if not difference.marks:
        return format_html_join(" · ", "<{0}>{1}</{0}>", ((tag, linked(each)) for each in names))
    runs = (
        format_html("<{0}>{1}</{0}>", tag, run.text) if run.is_changed else conditional_escape(run.text)
        for run in difference.marks[is_new]
    )
    language = format_html(' lang="{}"', names[0].language) if names[0].language else ""
    text = format_html_join("", "{}", ([each] for each in runs))
    return format_html('<bdi class="wording" dir="{}"{}>{}</bdi>', names[0].direction, language, text)


def _place(place: Place) -> SafeString:
    label = format_html("the {}", lower_first(place.label))
    return format_html("{} {}", label, _quoted(place.name)) if place.name else label


def _briefly(difference: Difference, *names: Name) -> SafeString:
    show = isolated if difference.verb is Verb.MOVED else _quoted
    return format_html_join(" · ", "{}", ([show(each)] for each in names[:_MOST_NAMES]))


def _quoted(name: Name) -> SafeString:
    return format_html('<span class="said">{}</span>', brief(name))


def _excerpt(name: Name, runs: list[Run]) -> Name:
    """From a little before its first change."""
    text = "".join(run.text for run in runs)
    start = 0 if runs and runs[0].is_changed else len(runs[0].text) - _BRIEF // 3 if runs else 0
    return replace(name, text=f"…{text[start:]}" if start > 0 else text)
