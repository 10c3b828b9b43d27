"""The form for uploading RDA mapping sheets."""

from django import forms
from django.template.defaultfilters import filesizeformat

from catalog.crosswalks.rda import read_sheets
from catalog.description.files.decoder import UnreadableError
from catalog.description.text import clean_text
from catalog.exchange.forms import MultipleFileField

MAX_BYTES = 20 * 1024 * 1024


class SheetsForm(forms.Form):
    """An upload of one or more RDA mapping sheets."""

    sheets = MultipleFileField(
        help_text="CSV or xlsx, with the columns “RDA IRI” and “Kiegel syntax”. "
        "A file replaces an earlier one of the same name."
    )

    def clean_sheets(self) -> list[tuple[str, bytes]]:
        """Accept all the files or none, so that half a mapping is never in force."""
        files = [(clean_text(file.name), file.read(MAX_BYTES + 1)) for file in self.cleaned_data["sheets"]]
        if not files:
            raise forms.ValidationError("Choose one or more sheets.")
        if refusals := [refusal for name, data in files if (refusal := _check_sheet(name, data))]:
            raise forms.ValidationError([*refusals, "Nothing was changed."])
        return files


def _check_sheet(name: str, data: bytes) -> str:
    """Return the reason that a file cannot be used, or an empty string."""
    if len(data) > MAX_BYTES:
        return f"{name} is over {filesizeformat(MAX_BYTES)}."
    try:
        read_sheets([(name, data)])
    except UnreadableError as error:
        return f"{error}." if name in str(error) else f"{name}: {error}."
    return ""
