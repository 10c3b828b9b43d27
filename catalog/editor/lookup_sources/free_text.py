"""Suggestions made from the typed text itself: an IRI or a new heading."""

import re

from django.conf import settings

from catalog.description import Node, Value
from catalog.description.iris import Site, repaired
from catalog.description.kinds import record_id_in
from catalog.display.names import Name
from vocab.namespaces import expand

from .base import Asking, Source, Suggestion

_ADDRESS = re.compile(r"(?:[a-z][a-z0-9+.-]*://|(?:urn|info|mailto|doi|tag|ark):)\S+", re.IGNORECASE)


def typed_iri(lookup: Asking) -> str | None:
    """Return the IRI for a pasted address or a known term's prefixed name. “Maine: history” is neither."""
    if expand(lookup.text) in lookup.vocabulary:
        return expand(lookup.text)
    if not (_ADDRESS.fullmatch(lookup.text) and (iri := repaired(lookup.text))):
        return None
    iri = Site(settings.BASE_URL).relative(iri)
    # The address of a record's page stands for its thing.
    return f"{iri}#it" if record_id_in(f"{iri}#it") else iri


class Addresses(Source):
    """A link to the typed address."""

    def suggest(self, lookup: Asking) -> list[Suggestion]:
        iri = typed_iri(lookup)
        return [Suggestion(iri, Name(lookup.text), "Link to this address")] if iri else []

    def pick(self, token: str, lookup: Asking) -> list[Value]:
        is_known = token.startswith("/") or token in lookup.vocabulary
        return [Node(token) if is_known else lookup.add_name(Node(token), "")]

    def accept(self, lookup: Asking) -> list[Value]:
        return [Node(iri)] if (iri := typed_iri(lookup)) else []


class Headings(Source):
    """A new heading with the typed text as its label."""

    def suggest(self, lookup: Asking) -> list[Suggestion]:
        return (
            [Suggestion("", Name(lookup.text), "Use as typed")]
            if lookup.text and not typed_iri(lookup)
            else []
        )

    def pick(self, token: str, lookup: Asking) -> list[Value]:
        return self.accept(lookup)

    def accept(self, lookup: Asking) -> list[Value]:
        return [lookup.add_name(lookup.field.new_part(), lookup.text)]
