from django import template

from accounts.models import User
from catalog.display.cards import Card, cards
from catalog.editor.drafts import autosave, presence
from catalog.editor.drafts.recent_records import recent_records
from catalog.editor.form_layout import Sheet
from catalog.models.drafts import SavedDraft
from vocab import cache

register = template.Library()

_MOST_RECENT = 6


@register.simple_tag
def drafts_of(user: User) -> list[SavedDraft]:
    return [*autosave.drafts_of(user)]


@register.simple_tag
def recent_cards(user: User) -> list[Card]:
    return cards(recent_records(user, _MOST_RECENT), cache.current())


@register.simple_tag
def news_for(user: User, sheets: list[Sheet]) -> presence.News:
    own_drafts = [sheet.resumed.id for sheet in sheets if sheet.resumed]
    return presence.news(user, [sheet.header for sheet in sheets], own_drafts, is_fresh=not own_drafts)
