"""The form that chooses two revisions to compare."""

from django import forms
from django.http import QueryDict

from catalog.models import Record


class ComparisonForm(forms.Form):
    """Two of a record's revisions; by default the newest, and the one before it."""

    def __init__(self, record: Record, query: QueryDict) -> None:
        last = query.get("to") or str(record.revision)
        first = query.get("from") or str(max(int(last) - 1, 1) if _is_a_number(last) else 1)
        super().__init__({"from": first, "to": last})
        message = f"Give a revision from 1 to {record.revision}."
        for name in ("from", "to"):
            self.fields[name] = forms.IntegerField(
                label=f"{name.capitalize()} revision",
                min_value=1,
                max_value=record.revision,
                error_messages=dict.fromkeys(("invalid", "min_value", "max_value"), message),
            )


def _is_a_number(text: str) -> bool:
    return text.isdecimal() and len(text) < 10
