"""Views for creating, listing and revoking the signed-in user's personal tokens."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts import tokens
from accounts.access import SignedInRequest, sign_in_required
from accounts.forms import TokenForm


@never_cache
@sign_in_required
def index(request: SignedInRequest) -> HttpResponse:
    """List the user's tokens. On POST, create one and show its secret once."""
    form, secret = TokenForm(request.user, request.POST or None), None
    if form.is_valid():
        # There is no redirect, which would mean keeping the secret until the next request.
        form, secret = TokenForm(request.user), tokens.issue(request.user, form.cleaned_data["name"])
    context = {"form": form, "secret": secret, "tokens": request.user.tokens.all()}
    return render(request, "accounts/tokens.html", context)


@require_POST
@sign_in_required
def revoke(request: SignedInRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=token_id)
    token.delete()
    messages.success(request, f"Revoked the token “{token}”.")
    return redirect("accounts:tokens")
