"""The view that confirms and deletes a record."""

from http import HTTPStatus

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.views.decorators.http import require_http_methods

from accounts.access import SignedInRequest, cataloguer_required
from catalog import store
from catalog.description import Kind
from catalog.models import Record

from .pages import get_editable_or_404


class RevisionForm(forms.Form):
    """The revision that a record had when its page was opened."""

    revision = forms.IntegerField(widget=forms.HiddenInput)


@require_http_methods(["GET", "HEAD", "POST"])
@cataloguer_required
def delete(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    record = get_editable_or_404(request, kind, record_id)
    form, refused = RevisionForm(request.POST or None), None
    if form.is_valid():
        try:
            store.delete(record, form.cleaned_data["revision"], by=request.user)
        except store.RefusedError as error:
            refused = error
        else:
            messages.success(request, _deleted_message(record))
            return redirect(next(iter(record.above()), "home"))
    along = store.find_cascade(record)
    ids = [each.id for each in (record, *along)]
    context = {
        "record": record,
        "along": along,
        "mentions": Record.objects.linking_to(ids).exclude(pk__in=ids).count(),
        "refused": refused,
    }
    return render(
        request, "editor/delete.html", context, status=HTTPStatus.CONFLICT if refused else HTTPStatus.OK
    )


def _deleted_message(record: Record) -> SafeString:
    return format_html(
        'The {} “<bdi>{}</bdi>” was deleted. <a href="{}">Bring it back</a>',
        record.type.label,
        record.label,
        reverse("history:undelete", args=[record.kind, record.id]),
    )
