"""The form for loading a vocabulary."""

from typing import Any

from django import forms

from . import sources


class LoadForm(forms.Form):
    """A vocabulary to load: an uploaded file or a web address."""

    file = forms.FileField(
        required=False,
        help_text="OWL, RDFS, SKOS or MADS in any RDF syntax, or the RDA Registry’s CSV. It may be gzipped.",
    )
    address = forms.URLField(label="Or its web address", required=False, assume_scheme="https")
    replace = forms.BooleanField(
        label="Replace the files loaded before for this vocabulary",
        required=False,
        help_text="Terms that only they have are withdrawn. A file of the same name is always replaced.",
    )

    def clean(self) -> dict[str, Any]:
        if not self.errors and bool(self.cleaned_data["file"]) == bool(self.cleaned_data["address"]):
            raise forms.ValidationError("Choose a file or give an address, but not both.")
        return self.cleaned_data

    @property
    def source(self) -> str:
        """The file's name or the address, to show in the report."""
        return str(self.cleaned_data["file"] or self.cleaned_data["address"])

    def get_document(self) -> sources.Document:
        """Read the upload, or fetch the address."""
        if file := self.cleaned_data["file"]:
            return sources.Document.of_file(file.name, file.read(sources.MAX_BYTES + 1))
        return sources.from_address(self.cleaned_data["address"])
