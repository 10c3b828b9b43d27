"""The editor's controls as HTML.

A form has hundreds, and Django's engine is too slow for that, so they are Jinja macros. What is the same
in every record, such as the label and buttons around a field's values, is rendered once and remembered.
"""

import re
from collections.abc import Hashable, Iterable
from functools import cache, lru_cache

from django import template
from django.conf import settings
from jinja2 import Environment, StrictUndefined
from jinja2.runtime import Macro
from markupsafe import Markup, escape

from catalog.editor.controls import Box, Frame, Row
from catalog.editor.form_layout import Section
from catalog.editor.hidden_inputs import new_key
from vocab.namespaces import compact

from .catalog import isolated, lower_first

register = template.Library()

_SOURCE = settings.PACKAGE_DIR / "templates/editor/controls.html.jinja"
_INDENTATION = re.compile(r"^ +", re.MULTILINE)
# Gaps in a remembered frame. They are random, so that no label or help text can hold one.
_HOLDER, _VALUES = new_key(), new_key()


@register.simple_tag
def sections(sections: Iterable[Section]) -> Markup:
    return Markup().join(map(_macro("section"), sections))


@register.simple_tag
def rows(rows: Iterable[Row]) -> Markup:
    return Markup().join(map(_macro("value"), rows))


def _framed(macro: str, boxes: Iterable[Box]) -> Markup:
    html: list[str] = []
    for box in boxes:
        before, after = _around(macro, box.frame)
        # Jinja has escaped the cached pieces, so only the key that goes between them is left to escape.
        key = str(escape(box.holder))
        html += (key.join(before), rows(box.rows), key.join(after))
    return Markup("".join(html))


@lru_cache(maxsize=2048)
def _around(macro: str, frame: Frame) -> tuple[list[str], list[str]]:
    """What comes before and after a box's values, each cut wherever the key of its holder belongs."""
    before, after = str(_macro(macro)(Box(frame, _HOLDER), _VALUES)).split(_VALUES)
    return before.split(_HOLDER), after.split(_HOLDER)


@lru_cache(maxsize=512)
def _remembered(macro: str, *arguments: Hashable) -> str:
    return _macro(macro)(*arguments)


def _macro(name: str) -> Macro:
    return _macros()[name]


@cache
def _macros() -> dict[str, Macro]:
    environment = Environment(autoescape=True, undefined=StrictUndefined)
    # Jinja's own would go on to try an item, which no macro needs and every attribute pays for.
    environment.getattr = getattr  # type: ignore[method-assign, assignment]
    environment.filters |= {"isolated": isolated, "lower_first": lower_first, "prefixed": compact}
    environment.globals |= {"framed": _framed, "remembered": _remembered}
    return vars(environment.from_string(_INDENTATION.sub("", _SOURCE.read_text("utf-8"))).module)
