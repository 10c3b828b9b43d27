"""Suggestions made from the typed text itself: an IRI or a new heading."""

import re

from django.conf import settings

from catalog.description import Node, Value
from catalog.description.iris import IriResolver, repair_iri
from catalog.description.kinds import parse_record_id
from catalog.display.names import DisplayName
from vocab.namespaces import expand

from .base import LookupRequest, LookupSource, Suggestion

_ADDRESS = re.compile(r"(?:[a-z][a-z0-9+.-]*://|(?:urn|info|mailto|doi|tag|ark):)\S+", re.IGNORECASE)


def parse_typed_iri(lookup: LookupRequest) -> str | None:
    """Return the IRI for a pasted address or a known term's prefixed name. “Maine: history” is neither."""
    if expand(lookup.text) in lookup.vocabulary:
        return expand(lookup.text)
    if not (_ADDRESS.fullmatch(lookup.text) and (iri := repair_iri(lookup.text))):
        return None
    iri = IriResolver(settings.BASE_URL).relative(iri)
    # The address of a record's page stands for its thing.
    return f"{iri}#it" if parse_record_id(f"{iri}#it") else iri


class IriSource(LookupSource):
    """A link to the typed address."""

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        iri = parse_typed_iri(lookup)
        return [Suggestion(iri, DisplayName(lookup.text), "Link to this address")] if iri else []

    def pick(self, token: str, lookup: LookupRequest) -> list[Value]:
        is_known = token.startswith("/") or token in lookup.vocabulary
        return [Node(token) if is_known else lookup.add_name(Node(token), "")]

    def accept(self, lookup: LookupRequest) -> list[Value]:
        return [Node(iri)] if (iri := parse_typed_iri(lookup)) else []


class FreeTextSource(LookupSource):
    """A new heading with the typed text as its label."""

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        return (
            [Suggestion("", DisplayName(lookup.text), "Use as typed")]
            if lookup.text and not parse_typed_iri(lookup)
            else []
        )

    def pick(self, token: str, lookup: LookupRequest) -> list[Value]:
        return self.accept(lookup)

    def accept(self, lookup: LookupRequest) -> list[Value]:
        return [lookup.add_name(lookup.field.new_part(), lookup.text)]
