"""Records in this catalog."""

from catalog.description import Kind, Node, Value, describe
from catalog.description.kinds import mint_id, record_iri
from catalog.display.cards import cards
from catalog.display.names import Name
from catalog.search.autocomplete import has_agent_called, records_named
from vocab.namespaces import FOAF

from .base import Asking, Source, Suggestion, UnresolvedError
from .free_text import typed_iri

_MOST = 6


class Records(Source):
    def __init__(self, *kinds: Kind) -> None:
        self._kinds = kinds

    def suggest(self, asking: Asking) -> list[Suggestion]:
        return [
            Suggestion(
                card.record.iri,
                card.name,
                " · ".join([card.record.type.label, *(d.text for d in card.details)]),
            )
            for card in cards(records_named(asking.text, self._kinds, _MOST), asking.vocabulary)
        ]


class Agents(Records):
    """A new Agent sits in the form under the IRI it will have, and is stored only with the rest."""

    def __init__(self) -> None:
        super().__init__(Kind.AGENT)

    def suggest(self, asking: Asking) -> list[Suggestion]:
        if not asking.text or typed_iri(asking):
            return []
        new = [
            Suggestion(each, Name(asking.text), f"Create a new {asking.vocabulary.label(each).lower()}")
            for each in (FOAF.Person, FOAF.Organization)
        ]
        return super().suggest(asking) + new

    def pick(self, token: str, asking: Asking) -> list[Value]:
        return [new_agent(asking, token) if token in asking.vocabulary else Node(token)]

    def accept(self, asking: Asking) -> list[Value]:
        if has_agent_called(asking.text):
            raise UnresolvedError(
                f"There is already an Agent called “{asking.text}”. "
                "Pick it from the suggestions, or pick Create if this is a namesake."
            )
        return [new_agent(asking)]


def new_agent(asking: Asking, *classes: str) -> Node:
    return asking.named(describe(FOAF.Agent, *classes, id=record_iri(Kind.AGENT, mint_id())), asking.text)
