"""The views that save, use, rename and delete a team's templates."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.access import SignedInRequest, cataloguer_required
from catalog.description import Kind
from catalog.editor import submissions
from catalog.editor.copy_cataloguing.derivations import find_work_and_instance
from catalog.editor.copy_cataloguing.forms import TemplateForm
from catalog.editor.copy_cataloguing.team_templates import (
    TEMPLATE_MATERIAL,
    build_from_template,
    extract_template,
)
from catalog.editor.editor_page import render_editor
from catalog.editor.form_records import FormRecord
from catalog.models import Record
from catalog.models.record import get_editable_teams
from catalog.models.record_templates import Template
from vocab import cache

_require_get_or_post = require_http_methods(["GET", "HEAD", "POST"])


@_require_get_or_post
@cataloguer_required
def from_record(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    """Save a template from a stored record."""
    record = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    if kind is Kind.AGENT:
        raise Http404
    own = request.user.teams.first()
    form = TemplateForm(request.POST or None, teams=get_editable_teams(request.user), initial={"team": own})
    if form.is_valid():
        records = dict.fromkeys(filter(None, (*find_work_and_instance(record), record)))
        form.instance.set_descriptions(
            extract_template([FormRecord.of(each) for each in records], record.team_id)
        )
        messages.success(request, f"Saved the template “{form.save()}”.")
        return redirect("editor:choose")
    return render(request, "editor/copy_cataloguing/save_template.html", {"form": form, "record": record})


@require_POST
@cataloguer_required
def from_editor(request: SignedInRequest) -> HttpResponse:
    """Save a template from what the form shows. The form itself stays unsaved."""
    data = {"name": request.POST.get("template_name"), "team": request.POST.get("team")}
    form = TemplateForm(data, teams=get_editable_teams(request.user))
    if form.is_valid():
        submission = submissions.parse_submission(request.POST, cache.current())
        for error in submission.errors:
            form.add_error(None, error.message)
        if not submission.errors:
            form.instance.set_descriptions(extract_template(submission.records, form.instance.team_id))
            form.save()
    return render(request, "editor/copy_cataloguing/template_saved.html", {"form": form})


@require_safe
@cataloguer_required
def start(request: SignedInRequest, template_id: int) -> HttpResponse:
    """Open the editor on new records from a template."""
    template = _get_template_or_404(request, template_id)
    form_records = build_from_template(template)
    return render_editor(request, f"New from “{template}”", form_records, form_records[1], TEMPLATE_MATERIAL)


@_require_get_or_post
@cataloguer_required
def rename(request: SignedInRequest, template_id: int) -> HttpResponse:
    template = _get_template_or_404(request, template_id)
    name = template.name
    form = TemplateForm(request.POST or None, instance=template, teams=get_editable_teams(request.user))
    if form.is_valid():
        messages.success(request, f"Saved the template “{form.save()}”.")
        return redirect("editor:choose")
    return render(
        request, "editor/copy_cataloguing/template.html", {"form": form, "template": template, "name": name}
    )


@require_POST
@cataloguer_required
def delete(request: SignedInRequest, template_id: int) -> HttpResponse:
    template = _get_template_or_404(request, template_id)
    template.delete()
    messages.success(request, f"Deleted the template “{template}”.")
    return redirect("editor:choose")


def _get_template_or_404(request: SignedInRequest, template_id: int) -> Template:
    return get_object_or_404(Template.objects.open_to(request.user), pk=template_id)
