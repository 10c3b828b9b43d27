"""The view that derives a translation, an edition or another Instance."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from accounts.access import SignedInRequest, cataloguer_required
from catalog.description import Kind
from catalog.editor.copy_cataloguing.derivations import DERIVATIONS, find_work_and_instance
from catalog.editor.editor_page import render_editor
from catalog.editor.form_records import save_origins
from catalog.models import Record


@require_safe
@cataloguer_required
def derive(request: SignedInRequest, kind: Kind, record_id: str, how: str) -> HttpResponse:
    """Open the editor on records derived from this one. Any team may, since the original is not changed."""
    record = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    derivation = DERIVATIONS.get(how)
    if derivation is None or kind not in {Kind.INSTANCE, Kind.WORK if derivation.work else Kind.INSTANCE}:
        raise Http404
    work, instance = find_work_and_instance(record)
    if derivation.work and work is None:
        messages.error(request, "This Instance has no Work in this catalog to start from. Give it one first.")
        return redirect(record)
    form_records = derivation.build_form_records(work, instance)
    save_origins(form_records)
    return render_editor(
        request, derivation.heading, form_records, form_records[-1], derivation.material, about=record
    )
