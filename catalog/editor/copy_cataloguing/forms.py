"""The forms for searching another catalog and naming a template."""

from typing import Any

from django import forms
from django.conf import settings
from django.db.models import QuerySet
from django.http import QueryDict

from accounts.models import Team
from catalog.description.text import clean_text
from catalog.models.record_templates import Template

from .cql import SearchTerm, parse_search_terms


class SearchForm(forms.Form):
    """A search of another library's catalog."""

    q = forms.CharField(
        label="ISBN, ISSN, LCCN or title",
        max_length=300,
        widget=forms.SearchInput({"dir": "auto", "autocomplete": "off"}),
        error_messages={"required": "Type or scan an ISBN, an ISSN, an LCCN or a title."},
    )
    server = forms.ChoiceField(
        label="Catalog",
        choices=lambda: [(name, name) for name in settings.SRU_SERVERS],
        required=False,
        error_messages={"invalid_choice": "That catalog is not one of those set up here."},
    )
    as_title = forms.BooleanField(required=False)
    start = forms.IntegerField(min_value=1, max_value=10**9, required=False)

    def __init__(self, data: QueryDict | None = None) -> None:
        super().__init__(data)
        # Only while it is empty, or a scanner would type on after the last number.
        self.fields["q"].widget.attrs["autofocus"] = data is None

    @property
    def servers(self) -> list[str]:
        return list(settings.SRU_SERVERS)

    @property
    def terms(self) -> list[SearchTerm]:
        return parse_search_terms(clean_text(self.cleaned_data["q"]), as_title=self.cleaned_data["as_title"])

    def clean_server(self) -> str:
        if not self.servers:
            raise forms.ValidationError("No other catalog is set up here. Ask an administrator.")
        return str(self.cleaned_data["server"] or self.servers[0])

    def clean_start(self) -> int:
        return int(self.cleaned_data["start"] or 1)


class TemplateForm(forms.ModelForm):  # type: ignore[type-arg]
    """A template's name and team."""

    class Meta:
        model = Template
        fields = ("name", "team")
        error_messages = {"name": {"required": "Give the template a name."}}

    def __init__(self, *args: Any, teams: QuerySet[Team], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["team"] = forms.ModelChoiceField(teams, empty_label=None, label="For the team")
        self.fields["name"].widget.attrs.update(autofocus=True, dir="auto")

    def clean(self) -> None:
        name, team = self.cleaned_data.get("name"), self.cleaned_data.get("team")
        others = Template.objects.exclude(pk=self.instance.pk)
        if name and team and others.filter(team=team, name__iexact=name).exists():
            self.add_error("name", f"{team} has a template of that name. Choose another.")
