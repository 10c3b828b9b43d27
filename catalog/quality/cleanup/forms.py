"""A form for each kind of legacy text, prefilled with the proposed fix."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from catalog.description import Literal
from catalog.description.date_parser import parse_date
from catalog.description.dates import is_edtf
from catalog.description.iris import is_iri, is_web_address
from catalog.models import Record
from vocab.namespaces import EDTF

from .fixes import AssignRoles, Fix, LinkSource, ReplaceLiteral
from .proposals.roles import parse_roles, parse_typed_roles
from .proposals.sources import find_source_iri
from .queue import format_roles

TEXT_BOX = forms.Textarea({"dir": "auto", "rows": 2})


class FixForm(forms.Form):
    """The base class of the forms that build a fix for one legacy text."""

    def __init__(self, text: str, records: list[Record], data: Any = None) -> None:
        """Take the text, and some of the records that have it."""
        self.text = text
        # Dismiss is in the same form, and needs nothing filled in.
        super().__init__(data, initial=self.get_initial(), use_required_attribute=False)

    def get_initial(self) -> dict[str, str]:
        """Return the proposal, as initial field values."""
        raise NotImplementedError

    def get_fix(self) -> Fix:
        """Return the fix that the valid form describes."""
        raise NotImplementedError


class TextForm(FixForm):
    wording = forms.CharField(label="Text", widget=TEXT_BOX)

    def get_initial(self) -> dict[str, str]:
        return {"wording": self.text}

    def get_fix(self) -> Fix:
        return ReplaceLiteral(Literal(self.cleaned_data["wording"]))


class DateForm(FixForm):
    date = forms.CharField(
        help_text="1887, 1887-05-21, 1887~ (about), 188X (the decade), 1887/1890 (a span)."
    )

    def get_initial(self) -> dict[str, str]:
        return {"date": parse_date(self.text)}

    def clean_date(self) -> str:
        date: str = self.cleaned_data["date"]
        if not is_edtf(date):
            raise ValidationError(f"“{date}” cannot be read as a date. Write it in one of the forms above.")
        return date

    def get_fix(self) -> Fix:
        return ReplaceLiteral(Literal(self.cleaned_data["date"], datatype=EDTF))


class SourceForm(FixForm):
    name = forms.CharField(label="Name or code")
    iri = forms.CharField(label="Link", required=False, help_text="The source’s IRI, if it has one.")

    def get_initial(self) -> dict[str, str]:
        return {"name": self.text, "iri": find_source_iri(self.text)}

    def clean_iri(self) -> str:
        iri: str = self.cleaned_data["iri"]
        if iri and not (is_web_address(iri) and is_iri(iri)):
            raise ValidationError(
                "Give a whole address, starting with http:// or https://, or leave it empty."
            )
        return iri

    def get_fix(self) -> Fix:
        return LinkSource(self.cleaned_data["name"], self.cleaned_data["iri"])


class RolesField(forms.CharField):
    """A comma-separated list of roles."""

    widget = forms.TextInput({"list": "roles", "dir": "auto"})

    def validate(self, value: str) -> None:
        super().validate(value)
        if value and not parse_typed_roles(value):
            raise ValidationError("Name a role, such as Editor.")


class RoleForm(FixForm):
    roles = RolesField(
        help_text="Put commas between several. One that is not in the list stays in your words."
    )

    def get_initial(self) -> dict[str, str]:
        return {"roles": format_roles(parse_roles(self.text))}

    def get_fix(self) -> Fix:
        return AssignRoles(tuple(parse_typed_roles(self.cleaned_data["roles"])))
