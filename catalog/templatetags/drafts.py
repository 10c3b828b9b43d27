"""Template tags for a cataloguer's drafts and recent records, and for who else has a record open."""

from django import template

from accounts.models import User
from catalog.display.cards import Card, build_cards
from catalog.editor.drafts import autosave, presence
from catalog.editor.drafts.recent_records import get_recent_records
from catalog.editor.form_layout import Sheet
from catalog.models.drafts import SavedDraft
from vocab import cache

register = template.Library()

_MAX_RECENT = 6


@register.simple_tag
def open_drafts(user: User) -> list[SavedDraft]:
    return [*autosave.get_open_drafts(user)]


@register.simple_tag
def recent_cards(user: User) -> list[Card]:
    """Return cards for the records that the user edited last."""
    return build_cards(get_recent_records(user, _MAX_RECENT), cache.current())


@register.simple_tag
def presence_report(user: User, sheets: list[Sheet]) -> presence.PresenceReport:
    """Return the presence report for a form that is being opened."""
    own_drafts = [sheet.resumed.id for sheet in sheets if sheet.resumed]
    return presence.get_presence_report(
        user, [sheet.header for sheet in sheets], own_drafts, is_fresh=not own_drafts
    )
