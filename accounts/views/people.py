"""Administrators' views for listing, inviting and editing users, and for their password links."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts import administrators, password_links
from accounts.access import SignedInRequest, administrator_required
from accounts.forms import InvitationForm, PersonForm
from accounts.models import Role, Team, User


@require_safe
@administrator_required
def index(request: SignedInRequest) -> HttpResponse:
    people = User.objects.prefetch_related("teams").order_by("-is_active", "username")
    return render(request, "accounts/people.html", {"people": people})


@administrator_required
def invite(request: SignedInRequest) -> HttpResponse:
    person = User(role=Role.CATALOGUER)
    person.set_unusable_password()
    form = InvitationForm(request.POST or None, instance=person, initial={"teams": [Team.objects.default()]})
    if not form.is_valid():
        return render(request, "accounts/invite.html", {"form": form})
    with transaction.atomic():
        password_links.issue(form.save())
    return redirect(person)


@never_cache
@administrator_required
def edit(request: SignedInRequest, user_id: int) -> HttpResponse:
    form = PersonForm(request.POST or None, instance=get_object_or_404(User, pk=user_id))
    if form.is_valid():
        try:
            with administrators.protect_last_administrator():
                form.save()
        except administrators.LastAdministratorError:
            form.add_error(None, "This is the only administrator. Make somebody else one first.")
        else:
            messages.success(request, f"Saved {form.instance}.")
            return redirect("accounts:people" if _is_still_administrator(request.user) else "home")
    # Validation writes the typed values to the form's instance, and the page must show what is stored.
    person = User.objects.get(pk=user_id)
    context = {"form": form, "person": person, "link": password_links.get_outstanding(person)}
    return render(request, "accounts/person.html", context)


@require_POST
@administrator_required
def issue_link(request: SignedInRequest, user_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=user_id, is_active=True)
    password_links.issue(person)
    return redirect(person)


@require_POST
@administrator_required
def withdraw_link(request: SignedInRequest, user_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=user_id)
    password_links.withdraw(person)
    messages.success(request, "The link no longer works.")
    return redirect(person)


def _is_still_administrator(user: User) -> bool:
    return User.objects.administrators().filter(pk=user.pk).exists()
