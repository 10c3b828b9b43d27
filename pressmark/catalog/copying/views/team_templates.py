from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from pressmark.accounts.access import SignedInRequest, cataloguer_required
from pressmark.catalog.copying.deriving import work_and_instance
from pressmark.catalog.copying.forms import TemplateForm
from pressmark.catalog.copying.team_templates import MATERIAL, drafts_from, in_common
from pressmark.catalog.description import Kind
from pressmark.catalog.editor import saving
from pressmark.catalog.editor.drafts import Draft
from pressmark.catalog.editor.views.pages import editor_page
from pressmark.catalog.models import Record
from pressmark.catalog.models.record import teams_open_to
from pressmark.catalog.models.starters import Template
from pressmark.vocab import cache

_shown_or_posted = require_http_methods(["GET", "HEAD", "POST"])


@_shown_or_posted
@cataloguer_required
def from_record(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    record = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    if kind is Kind.AGENT:
        raise Http404
    own = request.user.teams.first()
    form = TemplateForm(request.POST or None, teams=teams_open_to(request.user), initial={"team": own})
    if form.is_valid():
        records = dict.fromkeys(filter(None, (*work_and_instance(record), record)))
        form.instance.hold(in_common([Draft.of(each) for each in records], record.team_id))
        messages.success(request, f"Saved the template “{form.save()}”.")
        return redirect("editor:choose")
    return render(request, "copying/save_template.html", {"form": form, "record": record})


@require_POST
@cataloguer_required
def from_editor(request: SignedInRequest) -> HttpResponse:
    """From what the form now shows, which stays unsaved."""
    data = {"name": request.POST.get("template_name"), "team": request.POST.get("team")}
    form = TemplateForm(data, teams=teams_open_to(request.user))
    if form.is_valid():
        submission = saving.submitted(request.POST, cache.current())
        for fault in submission.faults:
            form.add_error(None, fault.message)
        if not submission.faults:
            form.instance.hold(in_common(submission.drafts, form.instance.team_id))
            form.save()
    return render(request, "copying/template_saved.html", {"form": form})


@require_safe
@cataloguer_required
def start(request: SignedInRequest, template_id: int) -> HttpResponse:
    template = _template(request, template_id)
    drafts = drafts_from(template)
    return editor_page(request, f"New from “{template}”", drafts, drafts[1], MATERIAL)


@_shown_or_posted
@cataloguer_required
def rename(request: SignedInRequest, template_id: int) -> HttpResponse:
    template = _template(request, template_id)
    name = template.name
    form = TemplateForm(request.POST or None, instance=template, teams=teams_open_to(request.user))
    if form.is_valid():
        messages.success(request, f"Saved the template “{form.save()}”.")
        return redirect("editor:choose")
    return render(request, "copying/template.html", {"form": form, "template": template, "name": name})


@require_POST
@cataloguer_required
def delete(request: SignedInRequest, template_id: int) -> HttpResponse:
    template = _template(request, template_id)
    template.delete()
    messages.success(request, f"Deleted the template “{template}”.")
    return redirect("editor:choose")


def _template(request: SignedInRequest, template_id: int) -> Template:
    return get_object_or_404(Template.objects.open_to(request.user), pk=template_id)
