"""The parameters of a search, parsed from its URL."""

from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlencode

from django.http import QueryDict

from catalog.description import Kind
from catalog.description.text import one_line
from catalog.models.search_terms import Facet, Field

from .query import FIELDS, Query

FILTERS = tuple(facet for facet in Facet if facet is not Facet.KIND)
_MAX_TEXT_LENGTH = 1000
_MAX_FILTERS = 20


@dataclass(frozen=True)
class Criteria:
    """What a search asks for: text, a field, a kind of record and facet filters."""

    text: str = ""
    field: Field | None = None
    kind: Kind | None = None
    filters: tuple[tuple[Facet, str], ...] = ()

    @classmethod
    def of(cls, params: QueryDict) -> "Criteria":
        """Parse a request's query parameters, ignoring unknown fields, kinds and facets."""
        chosen = ((facet, tidy(value)) for facet in FILTERS for value in params.getlist(facet))
        return cls(
            tidy(params.get("q", "")),
            FIELDS.get(params.get("in", "")),
            next((kind for kind in Kind if kind == params.get("kind")), None),
            tuple(dict.fromkeys((facet, value) for facet, value in chosen if value))[:_MAX_FILTERS],
        )

    @cached_property
    def query(self) -> Query:
        return Query.parse(self.text, self.field)

    @property
    def is_grouped(self) -> bool:
        """Whether a hit on an Instance or an Item counts for its Work."""
        return self.kind in {None, Kind.WORK}

    @property
    def parameters(self) -> list[tuple[str, str]]:
        stated = [("q", self.text), ("in", self.field), ("kind", self.kind), *self.filters]
        return [(name, value) for name, value in stated if value]

    @cached_property
    def query_string(self) -> str:
        return urlencode(self.parameters)


def tidy(typed: str) -> str:
    """Truncate typed text and put it on one line.

    Text that is all control characters does not become empty, since an empty search lists everything.
    """
    return one_line(typed[:_MAX_TEXT_LENGTH]) or ("\N{REPLACEMENT CHARACTER}" if typed.strip() else "")
