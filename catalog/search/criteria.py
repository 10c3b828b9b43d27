"""The parameters of a search, parsed from its URL."""

from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlencode

from django.http import QueryDict

from catalog.description import Kind
from catalog.description.text import collapse_whitespace
from catalog.models.search_terms import Facet, SearchField

from .query_parser import FIELDS_BY_NAME, ParsedQuery

FILTER_FACETS = tuple(facet for facet in Facet if facet is not Facet.KIND)
_MAX_TEXT_LENGTH = 1000
_MAX_FILTERS = 20


@dataclass(frozen=True)
class SearchCriteria:
    """What a search asks for: text, a field, a kind of record and facet filters."""

    text: str = ""
    field: SearchField | None = None
    kind: Kind | None = None
    filters: tuple[tuple[Facet, str], ...] = ()

    @classmethod
    def of(cls, params: QueryDict) -> "SearchCriteria":
        """Parse a request's query parameters, ignoring unknown fields, kinds and facets."""
        chosen = (
            (facet, clean_search_text(value)) for facet in FILTER_FACETS for value in params.getlist(facet)
        )
        return cls(
            clean_search_text(params.get("q", "")),
            FIELDS_BY_NAME.get(params.get("in", "")),
            next((kind for kind in Kind if kind == params.get("kind")), None),
            tuple(dict.fromkeys((facet, value) for facet, value in chosen if value))[:_MAX_FILTERS],
        )

    @cached_property
    def query(self) -> ParsedQuery:
        return ParsedQuery.parse(self.text, self.field)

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


def clean_search_text(typed: str) -> str:
    """Truncate typed text and put it on one line.

    Text that is all control characters does not become empty, since an empty search lists everything.
    """
    return collapse_whitespace(typed[:_MAX_TEXT_LENGTH]) or (
        "\N{REPLACEMENT CHARACTER}" if typed.strip() else ""
    )
