"""The views that open the editor on a new, stored or copied record."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from accounts.access import SignedInRequest, cataloguer_required
from accounts.models import Team
from catalog.description import Kind
from catalog.editor.copy_cataloguing.forms import SearchForm
from catalog.editor.editor_page import get_team_choices, render_editor
from catalog.editor.form_records import FormRecord, get_records_edited_together
from catalog.models import Record, queries
from catalog.models.merges import get_survivor
from catalog.models.record import get_editable_teams
from catalog.models.record_templates import Template
from catalog.profiles.materials import materials


@require_safe
@cataloguer_required
def choose_material(request: SignedInRequest) -> HttpResponse:
    """Show the ways to start a record: a material, a template, or another library's record."""
    context = {
        "materials": materials().values(),
        "search": SearchForm(),
        "templates": Template.objects.open_to(request.user),
    }
    return render(request, "editor/choose.html", context)


@require_safe
@cataloguer_required
def new(request: SignedInRequest, material_id: str) -> HttpResponse:
    """Open a new Work and Instance of a material, with an Item if the material describes one."""
    material = materials().get(material_id)
    if material is None:
        raise Http404
    work = FormRecord.blank(Kind.WORK)
    instance = FormRecord.blank(Kind.INSTANCE, work.iri)
    items = [FormRecord.blank(Kind.ITEM, instance.iri)] if material.describes(Kind.ITEM) else []
    return render_editor(
        request, f"New {material.label.lower()}", [work, instance, *items], instance, material
    )


@require_safe
@cataloguer_required
def new_agent(request: SignedInRequest) -> HttpResponse:
    agent = FormRecord.blank(Kind.AGENT)
    return render_editor(request, "New Agent", [agent], agent)


@require_safe
@cataloguer_required
def add_child(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    """Open a new Instance of a Work, or a new Item of an Instance. Any team may add one."""
    parent = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    if kind.child is None:
        raise Http404
    form_record = FormRecord.blank(kind.child, parent.iri)
    return render_editor(request, f"New {kind.child.label} of", [form_record], form_record, about=parent)


@require_safe
@cataloguer_required
def edit(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    record = queries.find_record(kind, record_id)
    if record and (survivor := get_survivor(record)):
        return redirect("editor:edit", survivor.type, survivor.id)
    if record is None or record.deleted:
        raise Http404
    teams = get_team_choices(request.user)
    _check_owner(record, teams)
    form_records = {each: FormRecord.of(each) for each in get_records_edited_together(record, teams)}
    return render_editor(
        request, "Editing", list(form_records.values()), form_records[record], about=record, teams=teams
    )


@require_safe
@cataloguer_required
def copy(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    record = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    form_record = FormRecord.copy_of(record)
    return render_editor(request, f"New {kind.label}, copied from", [form_record], form_record, about=record)


def get_editable_or_404(request: SignedInRequest, kind: Kind, record_id: str) -> Record:
    """Return a live record, or raise PermissionDenied unless one of the user's teams owns it."""
    record = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    _check_owner(record, get_editable_teams(request.user))
    return record


def _check_owner(record: Record, teams: Iterable[Team]) -> None:
    if record.team_id not in {team.pk for team in teams}:
        raise PermissionDenied(
            f"This {record.type.label} belongs to {record.team}. You can annotate or copy it."
        )
