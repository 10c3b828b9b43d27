"""The form for a credits note: a row for each name, and a box for what stays as text."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from catalog.description.kinds import mint_id
from catalog.description.text import clean_text
from catalog.display.cards import build_cards
from catalog.models import Record
from vocab import cache
from vocab.namespaces import FOAF

from .agents import CreditedAgent, UnlinkedHeading, filter_headings, find_unlinked_headings, search_agents
from .fixes import AddCredits, Fix
from .forms import TEXT_BOX, FixForm, RolesField
from .proposals.credits import Credit, find_lost_words, parse_credits
from .proposals.names import is_corporate
from .proposals.roles import parse_typed_roles
from .queue import format_roles

_NEW_AGENT_CLASSES = {"person": FOAF.Person, "organization": FOAF.Organization}
_NEW_CHOICES = [(each, f"A new {each}") for each in _NEW_AGENT_CLASSES]
_MAX_ROWS = 150


class CreditRowForm(forms.Form):
    """One credit: its roles, a name, and the choice of which agent the name refers to."""

    roles = RolesField(required=False)
    name = forms.CharField(required=False, widget=forms.TextInput({"dir": "auto"}))
    agent = forms.CharField(required=False)
    offered_for = forms.CharField(required=False)

    def __init__(self, *args: Any, headings: list[UnlinkedHeading], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.looked_up = clean_text(self["name"].value() or "").strip()
        named = {f"heading {each.name}": each for each in filter_headings(self.looked_up, headings)}
        found = build_cards(search_agents(self.looked_up), cache.current())
        self._offered: dict[str, CreditedAgent | UnlinkedHeading] = {
            **named,
            **{card.record.id: CreditedAgent(card.record.id, card.record.label) for card in found},
        }
        groups = {
            "In the catalog": [
                (card.record.id, " · ".join(each.text for each in (card.name, *card.details)))
                for card in found
            ],
            "Already named in the record": [(token, each.name) for token, each in named.items()],
            "Somebody else": _NEW_CHOICES,
        }
        choices = [("", "Choose…"), *((title, each) for title, each in groups.items() if each)]
        self.fields["agent"].widget = forms.Select(choices=choices if self._offered else _NEW_CHOICES)
        if is_corporate(self.looked_up) and not self._offered:
            self.initial["agent"] = "organization"

    def clean(self) -> None:
        name, roles, agent = (self.cleaned_data.get(each) for each in ("name", "roles", "agent"))
        if roles and not name:
            self.add_error("name", "Give a name, or clear the role.")
        if name and roles == "":
            self.add_error("roles", "Give a role, such as Contributor.")
        # A choice does not count if the name has been retyped since the options were listed.
        is_informed = not self._offered or self.cleaned_data.get("offered_for") == self.looked_up
        if name and not (is_informed and agent in {*_NEW_AGENT_CLASSES, *self._offered}):
            known = "This name is in the catalog already. Choose who is meant."
            self.add_error("agent", known if self._offered else "Choose what kind of Agent this is.")

    @property
    def credit(self) -> Credit:
        return Credit(self.cleaned_data["name"], tuple(parse_typed_roles(self.cleaned_data["roles"])))

    def get_agent(self) -> CreditedAgent | UnlinkedHeading:
        """Return the chosen Agent or heading, or a new Agent of the chosen class."""
        choice = self.cleaned_data["agent"]
        return self._offered.get(choice) or CreditedAgent(
            mint_id(), self.looked_up, _NEW_AGENT_CLASSES[choice]
        )


_CreditFormSet = forms.formset_factory(CreditRowForm, extra=1, max_num=_MAX_ROWS, absolute_max=_MAX_ROWS)


class CreditsNoteForm(FixForm):
    """The form for a whole credits note. It asks for confirmation before any word is lost."""

    template_name = "quality/cleanup/credits.html"

    rest = forms.CharField(
        label="Keep as a credits note",
        required=False,
        widget=TEXT_BOX,
        help_text="Whatever is not in a row above. It goes out as a 508.",
    )
    leave_out = forms.CharField(required=False)

    def __init__(self, text: str, records: list[Record], data: Any = None) -> None:
        self._parsed = parse_credits(text)
        super().__init__(text, records, data)
        proposed = [{"roles": format_roles(each.roles), "name": each.name} for each in self._parsed.credits]
        each_row = {"headings": find_unlinked_headings(records), "empty_permitted": False}
        self.rows = _CreditFormSet(data, initial=proposed, prefix="credit", form_kwargs=each_row)
        self.lost = ""

    def get_initial(self) -> dict[str, str]:
        return {"rest": self._parsed.rest}

    def clean(self) -> None:
        if not self.rows.is_valid():
            raise ValidationError("Nothing was changed yet. See the notes below.")
        if not self._filled_rows():
            raise ValidationError("Give at least one role and name. To keep the note as it is, dismiss it.")
        credited = [row.credit for row in self._filled_rows()]
        self.lost = ", ".join(find_lost_words(self.text, credited, self.cleaned_data.get("rest", "")))
        if self.lost and self.lost != self.cleaned_data.get("leave_out"):
            raise ValidationError(
                "Some words would be lost. Keep them in the note, or agree to leave them out."
            )

    def get_fix(self) -> Fix:
        agents: dict[tuple[str, str], CreditedAgent | UnlinkedHeading] = {}
        credited = tuple(
            (
                agents.setdefault((row.credit.name, row.cleaned_data["agent"]), row.get_agent()),
                row.credit.roles,
            )
            for row in self._filled_rows()
        )
        return AddCredits(credited, self.cleaned_data["rest"])

    def _filled_rows(self) -> list[CreditRowForm]:
        return [row for row in self.rows if row.cleaned_data["name"]]
