"""Suggestions of this catalog's records."""

from catalog.description import Kind, Node, Value, describe
from catalog.description.kinds import mint_id, record_iri
from catalog.display.cards import build_cards
from catalog.display.names import DisplayName
from catalog.search.autocomplete import find_records_by_name, has_agent_named
from vocab.namespaces import FOAF

from .base import LookupRequest, LookupSource, Suggestion, UnresolvedError
from .free_text import parse_typed_iri

_MAX_SUGGESTIONS = 6


class RecordSource(LookupSource):
    """This catalog's records of the given kinds, by name."""

    def __init__(self, *kinds: Kind) -> None:
        self._kinds = kinds

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        return [
            Suggestion(
                card.record.iri,
                card.name,
                " · ".join([card.record.type.label, *(d.text for d in card.details)]),
            )
            for card in build_cards(
                find_records_by_name(lookup.text, self._kinds, _MAX_SUGGESTIONS), lookup.vocabulary
            )
        ]


class AgentSource(RecordSource):
    """This catalog's Agents, or a new one.

    A new Agent sits in the form under the IRI that it will have, and is stored only with the rest.
    """

    def __init__(self) -> None:
        super().__init__(Kind.AGENT)

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        if not lookup.text or parse_typed_iri(lookup):
            return []
        new = [
            Suggestion(
                each, DisplayName(lookup.text), f"Create a new {lookup.vocabulary.label(each).lower()}"
            )
            for each in (FOAF.Person, FOAF.Organization)
        ]
        return super().suggest(lookup) + new

    def pick(self, token: str, lookup: LookupRequest) -> list[Value]:
        return [build_new_agent(lookup, token) if token in lookup.vocabulary else Node(token)]

    def accept(self, lookup: LookupRequest) -> list[Value]:
        if has_agent_named(lookup.text):
            raise UnresolvedError(
                f"There is already an Agent called “{lookup.text}”. "
                "Pick it from the suggestions, or pick Create if this is a namesake."
            )
        return [build_new_agent(lookup)]


def build_new_agent(lookup: LookupRequest, *classes: str) -> Node:
    """Build an Agent with a new IRI and the typed text as its name."""
    return lookup.add_name(describe(FOAF.Agent, *classes, id=record_iri(Kind.AGENT, mint_id())), lookup.text)
