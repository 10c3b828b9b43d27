"""The import pages: upload, preview, progress, report and undo."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import SignedInRequest, cataloguer_required
from catalog.exchange.forms import ImportUploadForm, StartImportForm
from catalog.exchange.jobs import dry_run, liveness, tasks, uploads
from catalog.models.imports import Import, ImportResult, ImportState

from .downloads import csv_response

_IMPORTS_PER_PAGE, _LINES_PER_PAGE = 20, 100
_QUIET = timedelta(seconds=30)
_NOTED = "noted"


@cataloguer_required
def index(request: SignedInRequest) -> HttpResponse:
    """List the imports that the user may see, and accept an upload."""
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = ImportUploadForm(*posted, user=request.user)
    if form.is_valid():
        return redirect(
            uploads.create_import(form.uploads(), team=form.cleaned_data["team"], by=request.user)
        )
    jobs = Import.objects.open_to(request.user).select_related("user")
    page = Paginator(jobs, _IMPORTS_PER_PAGE).get_page(request.GET.get("page"))
    for job in page:
        liveness.fail_if_abandoned(job)
    has_team = request.user.is_administrator or request.user.teams.exists()
    return render(request, "exchange/imports.html", {"form": form, "page": page, "has_team": has_team})


@require_safe
@cataloguer_required
def detail(request: SignedInRequest, import_id: int) -> HttpResponse:
    """Show the preview of an import that has not started, or else its report."""
    job = _get_import(request, import_id)
    shown = request.GET.get("show", "")
    if job.state == ImportState.DRAFT:
        preview = dry_run.preview_import(job)
        lines: Any = [
            line for line in preview.lines if shown in {"", line.result} or (shown == _NOTED and line.notes)
        ]
        template, context = "preview", {"preview": preview, "tally": preview.tally, "form": StartImportForm()}
    else:
        lines = job.lines.all()
        if shown in ImportResult.values:
            lines = lines.filter(result=shown)
        elif shown == _NOTED:
            lines = lines.exclude(notes=[])
        template, context = "import", {"tally": job.tally, "is_quiet": _is_quiet(job)}
    page = Paginator(lines, _LINES_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, f"exchange/{template}.html", {**context, "job": job, "shown": shown, "page": page})


@require_safe
@cataloguer_required
def progress(request: SignedInRequest, import_id: int) -> HttpResponse:
    """Return the progress fragment that the page polls, or reload the page once the job has stopped."""
    job = _get_import(request, import_id)
    if not job.is_busy:
        return HttpResponseClientRefresh()
    return render(request, "exchange/import.html#progress", {"job": job, "is_quiet": _is_quiet(job)})


@require_safe
@cataloguer_required
def report(request: SignedInRequest, import_id: int) -> StreamingHttpResponse:
    """Download an import's report as CSV."""
    job = _get_import(request, import_id)
    return csv_response(_report_rows(job), f"import-{job.pk}.csv")


@require_POST
@cataloguer_required
def start(request: SignedInRequest, import_id: int) -> HttpResponse:
    job, form = _get_import(request, import_id), StartImportForm(request.POST)
    if form.is_valid():
        tasks.start(job, overwrite=form.cleaned_data["overwrite"])
    return redirect(job)


@require_POST
@cataloguer_required
def discard(request: SignedInRequest, import_id: int) -> HttpResponse:
    """Delete an import that has not started."""
    Import.objects.open_to(request.user).filter(pk=import_id, state=ImportState.DRAFT).delete()
    return redirect("exchange:imports")


@require_POST
@cataloguer_required
def cancel(request: SignedInRequest, import_id: int) -> HttpResponse:
    tasks.cancel(job := _get_import(request, import_id))
    return redirect(job)


@require_POST
@cataloguer_required
def resume(request: SignedInRequest, import_id: int) -> HttpResponse:
    tasks.resume(job := _get_import(request, import_id))
    return redirect(job)


@cataloguer_required
def undo(request: SignedInRequest, import_id: int) -> HttpResponse:
    """Ask for confirmation and, on POST, queue the undo."""
    job = _get_import(request, import_id)
    if request.method == "POST":
        tasks.start_undo(job, by=request.user)
    elif job.can_undo:
        return render(request, "exchange/undo.html", {"job": job})
    return redirect(job)


def _get_import(request: SignedInRequest, import_id: int) -> Import:
    job = get_object_or_404(Import.objects.open_to(request.user), pk=import_id)
    liveness.fail_if_abandoned(job)
    return job


def _is_quiet(job: Import) -> bool:
    """Return whether the job has recorded no progress lately."""
    return timezone.now() - job.modified > _QUIET


def _report_rows(job: Import) -> Iterator[list[str]]:
    yield ["Result", "Kind", "Name", "Record", "Source IRI", "Found in", "Notes"]
    for line in job.lines.iterator():
        found = (line.record_id or "", line.source_iri, line.position)
        yield [line.get_result_display(), line.kind.capitalize(), line.label, *found, "\n".join(line.notes)]
