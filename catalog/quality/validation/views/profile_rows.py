"""Views that edit a profile one row at a time. A change is saved only if the whole table stays valid."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods, require_POST

from accounts.access import SignedInRequest, administrator_required
from catalog.models.profiles import ProfileUse, StoredProfile
from catalog.profiles.cells import Cells, InvalidTableError
from catalog.quality.validation import profile_upload
from catalog.quality.validation.forms import ProfileRowForm

_STALE = "Somebody changed this profile after you opened the page, so nothing was saved. Open the row again."


@require_http_methods(["GET", "HEAD", "POST"])
@administrator_required
@transaction.atomic
def edit(request: SignedInRequest, profile_id: int, number: int | None = None) -> HttpResponse:
    """Edit a row or, with no number, add one at the end of its shape."""
    stored = get_object_or_404(StoredProfile.objects.select_for_update(), pk=profile_id)
    table = stored.table
    cells = {"shapeID": request.GET.get("shape", "")} if number is None else table[_row_index(table, number)]
    form = ProfileRowForm(
        request.POST if request.method == "POST" else None, cells, ProfileUse(stored.use), str(stored.version)
    )
    if form.is_valid():
        shape = form.cells["shapeID"]
        if number is None:
            index = max((each + 1 for each in _shape_row_indexes(table, shape)), default=len(table))
            table.insert(index, form.cells)
        else:
            index = _row_index(table, number)
            table[index] = form.cells
        if not (errors := _save_table(request, stored, table)):
            messages.success(request, f"Row {index + profile_upload.FIRST_ROW} was saved.")
            return _redirect_to_shape(stored, shape)
        for error in errors:
            form.add_error(None, error)
    context = {"profile": stored, "form": form, "number": number, "shape": cells["shapeID"]}
    return render(request, "quality/validation/row.html", context)


@require_POST
@administrator_required
@transaction.atomic
def rearrange(request: SignedInRequest, profile_id: int, number: int) -> HttpResponse:
    """Move a row up or down within its shape, or remove it."""
    stored = get_object_or_404(StoredProfile.objects.select_for_update(), pk=profile_id)
    table = stored.table
    index = _row_index(table, number)
    shape, action = table[index]["shapeID"], request.POST.get("action")
    if action == "remove":
        del table[index]
    else:
        beyond = [
            each
            for each in _shape_row_indexes(table, shape)
            if (each < index if action == "up" else each > index)
        ]
        other = min(beyond, key=lambda each: abs(each - index), default=index)
        table[index], table[other], index = table[other], table[index], other
    errors = _save_table(request, stored, table) if table else ["A profile needs at least one row."]
    for error in errors:
        messages.error(request, f"Nothing was changed. {error}")
    if action == "remove" and not errors:
        messages.success(request, "The row was removed. Records keep what they say.")
    return _redirect_to_shape(
        stored, shape, "" if errors or action == "remove" else f"#row-{index + profile_upload.FIRST_ROW}"
    )


def _save_table(request: SignedInRequest, stored: StoredProfile, table: list[Cells]) -> list[str]:
    """Save the table unless it is stale or invalid, and return any errors."""
    if request.POST.get("version") != str(stored.version):
        return [_STALE]
    try:
        stored.write(profile_upload.clean_table(table, ProfileUse(stored.use)), by=request.user)
    except InvalidTableError as error:
        return list(map(str, error.faults))
    return []


def _row_index(table: list[Cells], number: int) -> int:
    if not 0 <= number - profile_upload.FIRST_ROW < len(table):
        raise Http404
    return number - profile_upload.FIRST_ROW


def _shape_row_indexes(table: list[Cells], shape: str) -> list[int]:
    return [index for index, cells in enumerate(table) if cells["shapeID"] == shape]


def _redirect_to_shape(stored: StoredProfile, shape: str, anchor: str = "") -> HttpResponse:
    return redirect(f"{stored.get_absolute_url()}?{urlencode({'shape': shape})}{anchor}")
