"""Template tags that render the editor's controls.

A form has hundreds, and Django's engine is too slow for that, so they are Jinja macros. What is the same
in every record, such as the label and buttons around a field's values, is rendered once and cached.
"""

import re
from collections.abc import Hashable, Iterable
from functools import cache, lru_cache

from django import template
from django.conf import settings
from jinja2 import Environment, StrictUndefined
from jinja2.runtime import Macro
from markupsafe import Markup, escape

from catalog.editor.controls import FieldBox, FieldFrame, ValueRow
from catalog.editor.form_layout import FormSection
from catalog.editor.hidden_inputs import new_key
from vocab.namespaces import compact

from .catalog import isolated, lower_first

register = template.Library()

_SOURCE = settings.PACKAGE_DIR / "templates/editor/controls.html.jinja"
_INDENTATION = re.compile(r"^ +", re.MULTILINE)
# Placeholders in a cached frame. They are random, so that no label or help text can contain one.
_HOLDER, _VALUES = new_key(), new_key()


@register.simple_tag
def sections(sections: Iterable[FormSection]) -> Markup:
    """Render the sections of one record's form."""
    return Markup().join(map(_get_macro("section"), sections))


@register.simple_tag
def rows(rows: Iterable[ValueRow]) -> Markup:
    """Render the controls of these values."""
    return Markup().join(map(_get_macro("value"), rows))


def _render_fields(macro: str, boxes: Iterable[FieldBox]) -> Markup:
    """Render each field's values inside its cached frame."""
    html: list[str] = []
    for box in boxes:
        before, after = _render_frame(macro, box.frame)
        # Jinja has escaped the cached pieces, so only the key that goes between them is left to escape.
        key = str(escape(box.holder))
        html += (key.join(before), rows(box.rows), key.join(after))
    return Markup("".join(html))


@lru_cache(maxsize=2048)
def _render_frame(macro: str, frame: FieldFrame) -> tuple[list[str], list[str]]:
    """Return the HTML before and after a field's values, each split wherever its holder's key belongs."""
    before, after = str(_get_macro(macro)(FieldBox(frame, _HOLDER), _VALUES)).split(_VALUES)
    return before.split(_HOLDER), after.split(_HOLDER)


@lru_cache(maxsize=512)
def _render_cached(macro: str, *arguments: Hashable) -> str:
    return _get_macro(macro)(*arguments)


def _get_macro(name: str) -> Macro:
    return _load_macros()[name]


@cache
def _load_macros() -> dict[str, Macro]:
    environment = Environment(autoescape=True, undefined=StrictUndefined)
    # Jinja's own would go on to try an item, which no macro needs and every attribute pays for.
    environment.getattr = getattr  # type: ignore[method-assign, assignment]
    environment.filters |= {"isolated": isolated, "lower_first": lower_first, "prefixed": compact}
    environment.globals |= {"render_fields": _render_fields, "cached": _render_cached}
    return vars(environment.from_string(_INDENTATION.sub("", _SOURCE.read_text("utf-8"))).module)
