"""Forms for uploading, renaming and editing profiles."""

from pathlib import PurePath
from typing import Any

from django import forms
from django.template.defaultfilters import filesizeformat

from catalog.description.text import clean_text
from catalog.editor.lookup_sources import SOURCES
from catalog.exchange.forms import MultipleFileField
from catalog.models.profiles import ProfileUse
from catalog.profiles.cells import COLUMNS, Cells, DctapRow, InvalidTableError, RowParser, fold_keyword
from catalog.profiles.fields import Constraint, Display, Widget

from . import profile_upload

MAX_UPLOAD_BYTES = 5 * 1024 * 1024
MAX_NAME_LENGTH = 200
_FORM_COLUMNS = ("field", "section", "widget", "lookup", "default", "match", "display", "marc")
_FLAGS = ", ".join(str(flag.name).lower() for flag in Display)
_LABELS_AND_HELP = {
    "shapeID": ("Shape", "Work, Instance, Item, Agent, or the name of a kind of part."),
    "target": ("Target class", "The classes that the row is for, such as bf:Text."),
    "propertyID": ("Property", "A prefixed name such as bf:editionStatement, or a whole IRI."),
    "propertyLabel": ("Label", ""),
    "note": ("Line of help", ""),
    "mandatory": ("Mandatory", ""),
    "repeatable": ("Repeatable", ""),
    "severity": ("Severity", "A violation stops a save; a warning only advises."),
    "valueNodeType": ("Kind of value", "literal, IRI or bnode."),
    "valueDataType": ("Datatype", "Such as xsd:integer."),
    "valueConstraintType": ("Type of constraint", ""),
    "valueConstraint": ("Constraint", "The terms, texts, number or pattern that the type needs."),
    "valueShape": ("Shape of its values", "Where each value is a part with fields of its own."),
    "field": ("Name", "Unique within the shape. Left empty, it is made from the property."),
    "section": ("Section", "The heading that it stands under in a record."),
    "widget": ("Widget", "Left empty, it is worked out from the rest of the row."),
    "lookup": ("Sources of suggestions", "Any of: {sources}."),
    "default": ("Default", "Terms, or property=term for a new part."),
    "match": ("Match", "What a part must say to belong here, as property=term."),
    "display": ("Display", f"Any of: {_FLAGS}."),
    "marc": ("MARC tags", "By which Add field finds it."),
}
_CHOICES = {
    "severity": ("violation", "warning"),
    "valueConstraintType": tuple(each.value for each in Constraint if each),
    "widget": tuple(each.value for each in Widget),
}
_BOOLEAN_DEFAULTS = {"mandatory": False, "repeatable": True}


class ProfileUploadForm(forms.Form):
    """The DCTAP files of one profile. It cleans to the profile's table, use and name."""

    chosen = MultipleFileField(
        label="Files",
        help_text="DCTAP as TSV, CSV or xlsx. Files chosen together make one profile, "
        "and one of them may list prefixes.",
    )
    name = forms.CharField(required=False, max_length=MAX_NAME_LENGTH, help_text="By default, the file’s.")
    use = forms.ChoiceField(
        label="Use for", required=False, choices=[("", "Tell from the table"), *ProfileUse.choices]
    )

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        files = [
            (clean_text(file.name), file.read(MAX_UPLOAD_BYTES + 1)) for file in self.cleaned_data["chosen"]
        ]
        if not files:
            raise forms.ValidationError("Choose one or more tables.")
        if large := [name for name, data in files if len(data) > MAX_UPLOAD_BYTES]:
            raise forms.ValidationError(f"{large[0]} is over {filesizeformat(MAX_UPLOAD_BYTES)}.")
        chosen = self.cleaned_data["use"]
        try:
            table, use = profile_upload.parse_upload(files, ProfileUse(chosen) if chosen else None)
        except InvalidTableError as error:
            raise forms.ValidationError([*map(str, error.faults), "Nothing was stored."]) from None
        name = self.cleaned_data["name"] or PurePath(files[0][0]).stem[:MAX_NAME_LENGTH]
        return {"table": table, "use": use, "name": name}


class ProfileNameForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME_LENGTH)


class ProfileRowForm(forms.Form):
    """One row of a profile. Columns that Pressmark does not read are kept as they are."""

    version = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, data: Any, cells: Cells, use: ProfileUse, version: str) -> None:
        super().__init__(data, initial=cells | {"version": version})
        self._cells = cells
        reader = RowParser(DctapRow("", cells), [])
        for column, (label, advice) in _LABELS_AND_HELP.items():
            if column in ({"target"} if use is ProfileUse.FORM else _FORM_COLUMNS):
                continue
            options: dict[str, Any] = {
                "label": label,
                "help_text": advice.format(sources=", ".join(SOURCES)),
                "required": column == "shapeID",
            }
            if column in _BOOLEAN_DEFAULTS:
                self.fields[column] = forms.BooleanField(**options)
                self.initial[column] = reader.truth(column, default=_BOOLEAN_DEFAULTS[column])
            elif column in _CHOICES:
                cell = cells.get(column, "")
                known = next(
                    (each for each in _CHOICES[column] if fold_keyword(each) == fold_keyword(cell)), cell
                )
                offered = dict.fromkeys(["", *_CHOICES[column], known])
                self.fields[column] = forms.ChoiceField(
                    choices=[(each, each or "—") for each in offered], **options
                )
                self.initial[column] = known
            else:
                # A one-line box would drop the line ends.
                widget = forms.Textarea if "\n" in cells.get(column, "") else forms.TextInput
                self.fields[column] = forms.CharField(widget=widget, **options)

    @property
    def cells(self) -> Cells:
        given = ((column, self.cleaned_data[column]) for column in COLUMNS if column in self.fields)
        return self._cells | {
            column: str(value).lower() if column in _BOOLEAN_DEFAULTS else clean_text(value)
            for column, value in given
        }
