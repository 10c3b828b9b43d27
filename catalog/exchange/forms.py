"""Forms for uploading files, starting an import and choosing an export format."""

from typing import Any

from django import forms
from django.core.files import File
from django.core.files.base import ContentFile
from django.template.defaultfilters import filesizeformat

from accounts.models import Team, User
from catalog.description.files.decoder import MAX_BYTES
from catalog.models.record import get_editable_teams
from catalog.publish.output_models import MODELS, OutputFormat, OutputModel, get_default_model


class MultipleFileInput(forms.FileInput):
    allow_multiple_selected = True


class MultipleFileField(forms.FileField):
    """A field that takes several files, and limits the size of each."""

    widget = MultipleFileInput

    def clean(self, data: Any, initial: Any = None) -> list["File[bytes]"]:
        files = [forms.FileField.clean(self, each) for each in data or ()]
        for file in files:
            if file.size > MAX_BYTES:
                raise forms.ValidationError(f"{file.name} is over {filesizeformat(MAX_BYTES)}. Split it.")
        return files


class ImportUploadForm(forms.Form):
    """The files or pasted text to import, and the team that will own the new records."""

    # An empty file is refused by name in the report, so that it does not stop the others.
    chosen = MultipleFileField(
        label="Files",
        required=False,
        allow_empty_file=True,
        help_text="MARC 21, BIBFRAME, bibliotek-o or RDA, in any format: it is told from the content. "
        "Zip and gzip are opened.",
    )
    text = forms.CharField(label="Or paste records", required=False, strip=False, widget=forms.Textarea)
    team = forms.ModelChoiceField(Team.objects.none(), empty_label=None, help_text="It will own new records.")

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        teams = get_editable_teams(user)
        self.fields["team"].queryset = teams  # type: ignore[attr-defined]  # Fields are typed as Field.
        self.fields["team"].initial = user.teams.order_by("pk").first() or teams.first()
        if len(teams) == 1:
            self.fields["team"].widget = forms.HiddenInput()

    def clean(self) -> dict[str, Any]:
        if not self.errors and not self.uploads():
            raise forms.ValidationError("Choose a file, or paste some records.")
        return self.cleaned_data

    def uploads(self) -> list["File[bytes]"]:
        """Return the uploaded files, with any pasted text as one more."""
        text = self.cleaned_data["text"].lstrip()
        # Pasted XML is no longer in the encoding that it declares.
        pasted = [ContentFile(text.encode("utf-8-sig"), name="Pasted text")] if text else []
        return [*self.cleaned_data["chosen"], *pasted]


class StartImportForm(forms.Form):
    overwrite = forms.BooleanField(
        label="Overwrite records that were edited here",
        required=False,
        help_text="Otherwise, a record that differs from an edited one of ours is held back. "
        "Undoing the import brings overwritten edits back.",
    )


def _output_choices() -> dict[str, tuple[OutputModel, OutputFormat]]:
    return {
        f"{model.name}.{suffix}": (model, syntax)
        for model in MODELS.values()
        for suffix, syntax in model.formats.items()
    }


class ExportForm(forms.Form):
    output = forms.ChoiceField(
        label="Model and format",
        choices=lambda: [
            (key, f"{model.label} in {syntax.name}") for key, (model, syntax) in _output_choices().items()
        ],
        initial=lambda: f"{get_default_model().name}.{get_default_model().format().suffix}",
    )

    def chosen(self) -> tuple[OutputModel, OutputFormat]:
        return _output_choices()[self.cleaned_data["output"]]
