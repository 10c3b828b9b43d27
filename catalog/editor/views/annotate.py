"""Views that add an annotation to any team's record, and withdraw one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST
from django_htmx.http import HttpResponseClientRedirect

from accounts.access import SignedInRequest, cataloguer_required
from catalog import store
from catalog.description import Kind
from catalog.display.facts import build_sections
from catalog.display.names import NameResolver
from catalog.display.rda_types import RdaTypes
from catalog.editor import submissions
from catalog.editor.additions import build_addition
from catalog.editor.form_parser import FormError
from catalog.editor.hidden_inputs import RecordHeader, box_id
from catalog.models import Record
from catalog.profiles.active import get_active_profile
from vocab import cache
from vocab.namespaces import BIB

from .submit import render_refusal


@require_http_methods(["GET", "HEAD", "POST"])
@cataloguer_required
def annotate(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    record = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    header = RecordHeader(record.id, kind)
    if request.method == "POST":
        return _save(request, record, header)
    vocabulary = cache.current()
    ours = store.get_withdrawable_ids(record.description, request.user)
    rda = RdaTypes.of(None, None, vocabulary)
    shown = build_sections(record.description, kind, NameResolver([record.description], vocabulary), rda)
    context = {
        "record": record,
        "header": header,
        "note": build_addition(get_active_profile().field(f"{kind.label}.note"), header.key, vocabulary),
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


def _save(request: SignedInRequest, record: Record, header: RecordHeader) -> HttpResponse:
    submission = submissions.parse_submission(request.POST, cache.current())
    annotations = submission.records[0].description.root.nodes(BIB.isTargetOf)
    # The form holds none of the record's own fields, so they are not missing.
    own_fields = {box_id(header.key, field) for field in get_active_profile().shape_for(record.type).fields}
    errors = [
        each
        for each in submissions.find_errors(submission, cache.current())
        if each.places[0] not in own_fields
    ]
    if errors or not annotations:
        return render_refusal(
            request, errors or [FormError((), "Write a note, a quotation or a link first.")]
        )
    try:
        store.annotate(record, annotations, by=request.user)
    except store.RefusedError as error:
        return render_refusal(request, refused=error)
    messages.success(request, "The annotation was added.")
    return HttpResponseClientRedirect(record.get_absolute_url())
