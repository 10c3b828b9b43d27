"""Views that list, upload, preview, download, activate, copy and delete profiles."""

from collections import Counter
from dataclasses import dataclass
from io import BytesIO

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_POST, require_safe

from accounts.access import SignedInRequest, administrator_required
from catalog.description import Kind
from catalog.editor.form_layout import build_sheets
from catalog.editor.form_records import FormRecord
from catalog.models.profiles import ProfileUse, StoredProfile
from catalog.profiles import dctap_files, shacl
from catalog.profiles.active import get_active_profile, override_profile, parse_stored_profile
from catalog.profiles.cells import Cells, DctapRow, RowParser
from catalog.profiles.dctap import standard_profile
from catalog.profiles.fields import Profile
from catalog.profiles.materials import Material, materials
from catalog.quality.validation import profile_upload
from catalog.quality.validation.forms import MAX_NAME_LENGTH, ProfileNameForm, ProfileUploadForm
from vocab import cache

_EVERY_FIELD = "all"


@dataclass(frozen=True, slots=True)
class SelectedProfile:
    """A stored profile, or the built-in one if `stored` is None."""

    stored: StoredProfile | None

    @classmethod
    def get_or_404(cls, profile_id: int | None) -> "SelectedProfile":
        return cls(None if profile_id is None else get_object_or_404(StoredProfile, pk=profile_id))

    @property
    def name(self) -> str:
        return self.stored.name if self.stored else "Built-in profile"

    @property
    def url(self) -> str:
        return self.stored.get_absolute_url() if self.stored else reverse("conformance:profile")

    @property
    def table(self) -> list[Cells]:
        return self.stored.table if self.stored else profile_upload.get_built_in_table()

    @property
    def is_for_forms(self) -> bool:
        return not self.stored or self.stored.use == ProfileUse.FORM

    @property
    def is_in_force(self) -> bool:
        return self.stored.is_in_force if self.stored else get_active_profile() is standard_profile()

    @property
    def profile(self) -> Profile:
        if not self.is_for_forms:
            raise Http404
        return parse_stored_profile(self.stored) if self.stored else standard_profile()


@dataclass(frozen=True, slots=True)
class ProfileTableRow:
    """One row of a profile, as its page lists it."""

    number: int
    cells: Cells
    is_mandatory: bool
    is_repeatable: bool
    is_warning: bool

    @classmethod
    def from_cells(cls, number: int, cells: Cells) -> "ProfileTableRow":
        reader = RowParser(DctapRow("", cells), [])
        is_mandatory = reader.truth("mandatory", default=False)
        return cls(number, cells, is_mandatory, reader.truth("repeatable", default=True), reader.is_warning())


@administrator_required
def index(request: SignedInRequest) -> HttpResponse:
    """List the profiles, and accept an upload."""
    form = ProfileUploadForm(request.POST, request.FILES) if request.method == "POST" else ProfileUploadForm()
    if form.is_valid():
        stored = StoredProfile(name=form.cleaned_data["name"], use=form.cleaned_data["use"])
        stored.write(form.cleaned_data["table"], by=request.user)
        is_for_forms = stored.use == ProfileUse.FORM
        then = "It is not in force yet." if is_for_forms else "Each record’s Check page now offers it."
        messages.success(request, f"Uploaded, with no faults. {then}")
        return redirect(stored)
    listed = StoredProfile.objects.defer("document").select_related("user")
    context = {
        "form": form,
        "profiles": [SelectedProfile(None), *map(SelectedProfile, listed.for_forms())],
        "standards": list(map(SelectedProfile, listed.for_bibframe())),
    }
    return render(request, "quality/validation/index.html", context)


@require_safe
@administrator_required
def detail(request: SignedInRequest, profile_id: int | None = None) -> HttpResponse:
    """Show the rows of one of a profile's shapes."""
    chosen = SelectedProfile.get_or_404(profile_id)
    table = chosen.table
    shapes = Counter(cells["shapeID"] for cells in table)
    shape = request.GET.get("shape", "")
    shape = shape if shape in shapes else next(iter(shapes))
    rows = [
        ProfileTableRow.from_cells(number, cells)
        for number, cells in enumerate(table, profile_upload.FIRST_ROW)
        if cells["shapeID"] == shape
    ]
    context = {
        "chosen": chosen,
        "shapes": shapes.items(),
        "shape": shape,
        "rows": rows,
        "suffixes": dctap_files.MEDIA_TYPES,
    }
    return render(request, "quality/validation/profile.html", context)


@require_safe
@administrator_required
def preview(request: SignedInRequest, profile_id: int | None = None) -> HttpResponse:
    """Show the blank form that a profile would give."""
    chosen = SelectedProfile.get_or_404(profile_id)
    profile = chosen.profile
    every_field = Material(_EVERY_FIELD, "Every field", "", {field.id: () for field in profile})
    offered = {**materials(), _EVERY_FIELD: every_field}
    material = offered.get(request.GET.get("material", "")) or next(iter(offered.values()))
    form_records = [FormRecord.blank(Kind.WORK)]
    for kind in (Kind.INSTANCE, Kind.ITEM):
        form_records.append(FormRecord.blank(kind, form_records[-1].iri))
    context = {"chosen": chosen, "material": material, "materials": offered.values()}
    with override_profile(profile):
        context["sheets"] = build_sheets(
            [*form_records, FormRecord.blank(Kind.AGENT)], cache.current(), material
        )
        return render(request, "quality/validation/preview.html", context)


@require_safe
@administrator_required
def download(request: SignedInRequest, suffix: str, profile_id: int | None = None) -> FileResponse:
    """Download a profile as a DCTAP table, or as SHACL in Turtle."""
    chosen = SelectedProfile.get_or_404(profile_id)
    if suffix == "ttl":
        data, media_type = _serialise_shacl(chosen.profile), "text/turtle; charset=utf-8"
    elif suffix in dctap_files.MEDIA_TYPES:
        data, media_type = dctap_files.serialise_table(chosen.table, suffix), dctap_files.MEDIA_TYPES[suffix]
    else:
        raise Http404
    name = f"{slugify(chosen.name, allow_unicode=True) or 'profile'}.{suffix}"
    return FileResponse(BytesIO(data), as_attachment=True, filename=name, content_type=media_type)


@require_safe
def shapes_in_force(request: HttpRequest) -> HttpResponse:
    """Serve the active profile as SHACL. Whoever may read the records may use it to validate them."""
    return HttpResponse(_serialise_shacl(get_active_profile()), content_type="text/turtle; charset=utf-8")


@require_POST
@administrator_required
def put_in_force(request: SignedInRequest, profile_id: int | None = None) -> HttpResponse:
    """Make a profile the active one."""
    chosen = SelectedProfile.get_or_404(profile_id)
    if not chosen.is_for_forms:
        raise Http404
    StoredProfile.objects.put_in_force(chosen.stored)
    messages.success(request, f"“{chosen.name}” is in force. No record was changed.")
    return redirect(chosen.url)


@require_POST
@administrator_required
def copy(request: SignedInRequest, profile_id: int | None = None) -> HttpResponse:
    chosen = SelectedProfile.get_or_404(profile_id)
    stored = StoredProfile(
        name=f"Copy of {chosen.name}"[:MAX_NAME_LENGTH],
        use=ProfileUse.FORM if chosen.is_for_forms else ProfileUse.BIBFRAME,
    )
    stored.write(chosen.table, by=request.user)
    messages.success(request, "This is your copy. Choose a row to change it.")
    return redirect(stored)


@require_POST
@administrator_required
def rename(request: SignedInRequest, profile_id: int) -> HttpResponse:
    stored, form = get_object_or_404(StoredProfile, pk=profile_id), ProfileNameForm(request.POST)
    if form.is_valid():
        StoredProfile.objects.filter(pk=stored.pk).update(name=form.cleaned_data["name"])
    else:
        messages.error(request, f"The name was not changed. {form.errors['name'][0]}")
    return redirect(stored)


@require_POST
@administrator_required
@transaction.atomic
def delete(request: SignedInRequest, profile_id: int) -> HttpResponse:
    stored = get_object_or_404(StoredProfile.objects.select_for_update(), pk=profile_id)
    if stored.is_in_force:
        messages.error(request, "This profile is in force. Put another in force first.")
        return redirect(stored)
    stored.delete()
    messages.success(request, f"“{stored}” was deleted.")
    return redirect("conformance:index")


def _serialise_shacl(profile: Profile) -> bytes:
    return shacl.to_turtle(profile, cache.current(), settings.BASE_URL).encode()
