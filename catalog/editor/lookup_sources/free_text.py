"""Values made from just what was typed."""

import re

from django.conf import settings

from catalog.description import Node, Value
from catalog.description.iris import Site, repaired
from catalog.description.kinds import record_id_in
from catalog.display.names import Name
from vocab.namespaces import expand

from .base import Asking, Source, Suggestion

_ADDRESS = re.compile(r"(?:[a-z][a-z0-9+.-]*://|(?:urn|info|mailto|doi|tag|ark):)\S+", re.IGNORECASE)


def typed_iri(asking: Asking) -> str | None:
    """A pasted address, or a known term's prefixed name. “Maine: history” is neither."""
    if expand(asking.text) in asking.vocabulary:
        return expand(asking.text)
    if not (_ADDRESS.fullmatch(asking.text) and (iri := repaired(asking.text))):
        return None
    iri = Site(settings.BASE_URL).relative(iri)
    # The address of a record's page stands for its thing.
    return f"{iri}#it" if record_id_in(f"{iri}#it") else iri


class Addresses(Source):
    def suggest(self, asking: Asking) -> list[Suggestion]:
        iri = typed_iri(asking)
        return [Suggestion(iri, Name(asking.text), "Link to this address")] if iri else []

    def pick(self, token: str, asking: Asking) -> list[Value]:
        is_known = token.startswith("/") or token in asking.vocabulary
        return [Node(token) if is_known else asking.named(Node(token), "")]

    def accept(self, asking: Asking) -> list[Value]:
        return [Node(iri)] if (iri := typed_iri(asking)) else []


class Headings(Source):
    def suggest(self, asking: Asking) -> list[Suggestion]:
        return (
            [Suggestion("", Name(asking.text), "Use as typed")]
            if asking.text and not typed_iri(asking)
            else []
        )

    def pick(self, token: str, asking: Asking) -> list[Value]:
        return self.accept(asking)

    def accept(self, asking: Asking) -> list[Value]:
        return [asking.named(asking.field.new_part(), asking.text)]
