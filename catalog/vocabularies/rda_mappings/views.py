"""Views that list, upload, download and remove RDA mapping sheets."""

from io import BytesIO

from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_POST, require_safe

from accounts.access import SignedInRequest, administrator_required
from catalog.models import MappingSheet

from .forms import SheetsForm


@administrator_required
def index(request: SignedInRequest) -> HttpResponse:
    """List the sheets in force and the errors in their rules, and accept an upload."""
    form = SheetsForm(request.POST, request.FILES) if request.method == "POST" else SheetsForm()
    if form.is_valid():
        with transaction.atomic():
            new = [MappingSheet.objects.put(*file, by=request.user) for file in form.cleaned_data["sheets"]]
        messages.success(request, f"{len(new)} file{pluralize(new)} uploaded, for imports from now on.")
        return redirect("mappings:index")
    sheets = MappingSheet.objects.in_force()
    mapping = sheets.mapping()
    context = {
        "form": form,
        "sheets": sheets.defer("data").select_related("user"),
        "rule_count": len(mapping or ()),
        "faults": sorted(
            mapping.faults if mapping else [], key=lambda each: (each.row.sheet, each.row.number)
        ),
    }
    return render(request, "vocabularies/rda_mappings/index.html", context)


@require_safe
@administrator_required
def download(request: SignedInRequest, sheet_id: int) -> FileResponse:
    sheet = get_object_or_404(MappingSheet.objects.in_force(), pk=sheet_id)
    return FileResponse(BytesIO(sheet.data), as_attachment=True, filename=sheet.name)


@require_POST
@administrator_required
def remove(request: SignedInRequest, sheet_id: int) -> HttpResponse:
    if MappingSheet.objects.filter(pk=sheet_id).withdraw():
        messages.success(request, "The file is removed. Records that were imported with it stay as they are.")
    return redirect("mappings:index")
