from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST
from django_htmx.http import HttpResponseClientRedirect

from pressmark.accounts.access import SignedInRequest, cataloguer_required
from pressmark.catalog import store
from pressmark.catalog.description import Kind
from pressmark.catalog.display.facts import sections
from pressmark.catalog.display.names import Names
from pressmark.catalog.display.rda import RdaTypes
from pressmark.catalog.editor import saving
from pressmark.catalog.editor.additions import addition
from pressmark.catalog.editor.reading import Fault
from pressmark.catalog.editor.wire import Header, box_id
from pressmark.catalog.models import Record
from pressmark.catalog.profiles.active import in_force
from pressmark.vocab import cache
from pressmark.vocab.namespaces import BIB

from .posting import refusal


@require_http_methods(["GET", "HEAD", "POST"])
@cataloguer_required
def annotate(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    record = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    header = Header(record.id, kind)
    if request.method == "POST":
        return _save(request, record, header)
    vocabulary = cache.current()
    ours = store.withdrawable(record.description, request.user)
    rda = RdaTypes.of(None, None, vocabulary)
    shown = sections(record.description, kind, Names([record.description], vocabulary), rda)
    context = {
        "record": record,
        "header": header,
        "note": addition(in_force().field(f"{kind.label}.note"), header.key, vocabulary),
        "ours": [fact for section in shown for fact in section.facts if f"#{fact.anchor}" in ours],
    }
    return render(request, "editor/annotate.html", context)


@require_POST
@cataloguer_required
def withdraw(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    record = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    store.withdraw_annotation(record, f"#{request.POST.get('annotation')}", by=request.user)
    messages.success(request, "The annotation was withdrawn.")
    return redirect(record)


def _save(request: SignedInRequest, record: Record, header: Header) -> HttpResponse:
    submission = saving.submitted(request.POST, cache.current())
    annotations = submission.drafts[0].description.root.nodes(BIB.isTargetOf)
    # The form holds none of the record's own fields, so they are not missing.
    own_fields = {box_id(header.key, field) for field in in_force().shape_for(record.type).fields}
    faults = [
        fault for fault in saving.faults(submission, cache.current()) if fault.places[0] not in own_fields
    ]
    if faults or not annotations:
        return refusal(request, faults or [Fault((), "Write a note, a quotation or a link first.")])
    try:
        store.annotate(record, annotations, by=request.user)
    except store.RefusedError as error:
        return refusal(request, error=error)
    messages.success(request, "The annotation was added.")
    return HttpResponseClientRedirect(record.get_absolute_url())
