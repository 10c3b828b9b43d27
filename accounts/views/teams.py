"""Administrators' views for listing, adding, renaming and deleting teams."""

from django.contrib import messages
from django.db.models import Count, ProtectedError, Q
from django.db.models.functions import Lower
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, administrator_required
from accounts.forms import TeamForm
from accounts.models import Team


@administrator_required
def index(request: SignedInRequest) -> HttpResponse:
    """List the teams, and add one on POST."""
    form = TeamForm(request.POST or None)
    if form.is_valid():
        messages.success(request, f"Added the team {form.save()}.")
        return redirect("accounts:teams")
    teams = Team.objects.annotate(size=Count("members", filter=Q(members__is_active=True)))
    return render(request, "accounts/teams.html", {"form": form, "teams": teams.order_by(Lower("name"))})


@administrator_required
def edit(request: SignedInRequest, team_id: int) -> HttpResponse:
    team = get_object_or_404(Team, pk=team_id)
    context = {"team": team, "stored_name": team.name, "members": team.members.filter(is_active=True)}
    form = TeamForm(request.POST or None, instance=team)
    if form.is_valid():
        messages.success(request, f"Saved the team {form.save()}.")
        return redirect("accounts:teams")
    return render(request, "accounts/team.html", {"form": form, **context})


@require_POST
@administrator_required
def delete(request: SignedInRequest, team_id: int) -> HttpResponse:
    team = get_object_or_404(Team, pk=team_id)
    try:
        team.delete()
    except ProtectedError:
        messages.error(
            request, f"{team} owns records or imports, so it cannot be deleted. You can rename it instead."
        )
        return redirect(team)
    messages.success(request, f"Deleted the team {team}.")
    return redirect("accounts:teams")
