"""Rendering the editor's page, for every view that opens it."""

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest
from accounts.models import Team, User
from catalog.description import Kind
from catalog.models import Record
from catalog.models.record import get_editable_teams
from catalog.profiles.materials import Material, materials
from vocab import cache

from .form_layout import build_sheets
from .form_records import FormRecord, first_of_kind
from .preview import TABS

# Offered in every language box. Any other tag can be typed.
_COMMON_LANGUAGES = (
    "en fr de es it la pt nl sv pl ru ru-Latn el ar ar-Latn he he-Latn zh zh-Latn ja ja-Latn ko"
)


def render_editor(
    request: SignedInRequest,
    heading: str,
    form_records: list[FormRecord],
    focus: FormRecord,
    material: Material | None = None,
    about: Record | None = None,
    teams: list[Team] | None = None,
) -> HttpResponse:
    """Render the editor on these records.

    Saving leads to the page of `focus`. `about` is the stored record that the heading names.
    """
    teams = teams or get_team_choices(request.user)
    if not teams:
        raise PermissionDenied("You are in no team yet. Ask an administrator to add you to one.")
    context = {
        "heading": heading,
        "about": about,
        "focus": focus.header,
        "sheets": build_sheets(form_records, cache.current(), material),
        "instance": first_of_kind(form_records, Kind.INSTANCE),
        "material": material,
        "materials": materials().values()
        if first_of_kind(form_records, Kind.WORK) or first_of_kind(form_records, Kind.INSTANCE)
        else [],
        "teams": teams,
        "tabs": TABS,
        "languages": _COMMON_LANGUAGES.split(),
    }
    return render(request, "editor/editor.html", context)


def get_team_choices(user: User) -> list[Team]:
    """Return the teams that the user may catalogue for, their own first."""
    teams = [*get_editable_teams(user)]
    own = set(user.teams.all()) if user.is_administrator and len(teams) > 1 else set(teams)
    return sorted(teams, key=lambda team: team not in own)
