"""The listing of the clean-up queue: one entry for each distinct text, with its proposed fix."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Count, Min, QuerySet

from catalog.description.date_parser import parse_date
from catalog.description.legacy import LegacyKind
from catalog.models import LegacyText
from catalog.models.legacy import LegacyTextQuerySet

from .proposals.credits import parse_credits
from .proposals.roles import CreditRole, parse_roles
from .proposals.sources import find_source_iri


@dataclass(frozen=True, slots=True)
class QueueEntry:
    """A distinct legacy text, and the number of records that have it."""

    text: LegacyText
    records: int

    @property
    def proposal(self) -> list[str]:
        """The proposed fix as lines of text, or none if the rules have no proposal."""
        text = self.text.text
        match self.text.kind:
            case LegacyKind.CREDITS:
                reading = parse_credits(text)
                lines = [f"{format_roles(each.roles)}: {each.name}" for each in reading.credits]
                return [*lines, "The rest stays a note"] if lines and reading.rest else lines
            case LegacyKind.DATE:
                line = parse_date(text)
            case LegacyKind.ROLE:
                line = format_roles(parse_roles(text))
            case LegacyKind.SOURCE if find_source_iri(text):
                line = "A link to this code at the Library of Congress"
            case _:
                line = ""
        return [line] if line else []


def format_roles(roles: Iterable[CreditRole]) -> str:
    return ", ".join(role.label for role in roles)


def count_by_kind(texts: LegacyTextQuerySet) -> dict[LegacyKind, int]:
    found = dict(texts.values_list("kind").annotate(Count("pk")))
    return {kind: found.get(kind, 0) for kind in LegacyKind}


def group_by_text(texts: LegacyTextQuerySet) -> QuerySet[LegacyText, tuple[int, int]]:
    """Return (id of one row, number of records) for each distinct text, commonest first."""
    grouped = texts.values("key").annotate(first=Min("pk"), records=Count("pk")).order_by("-records", "first")
    rows: QuerySet[LegacyText, tuple[int, int]] = grouped.values_list("first", "records")
    return rows


def load_entries(rows: Iterable[tuple[int, int]]) -> list[QueueEntry]:
    """Return the entries for a page of `group_by_text`."""
    records = dict(rows)
    texts = LegacyText.objects.in_bulk(list(records))
    return [QueueEntry(texts[first], count) for first, count in records.items() if first in texts]
