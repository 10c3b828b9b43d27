"""Saving the edits that a request's body describes."""

from accounts.models import Team, User
from catalog import store
from catalog.description import Kind
from catalog.description.authorities import get_agent_iri_variants
from catalog.matching.agents import link_agents
from catalog.models import Record
from vocab.terms import Vocabulary

from .schemas import Finding


def save(
    edits: list[store.RecordEdit], by: User, team: Team, vocabulary: Vocabulary
) -> tuple[list[Record], list[Finding]]:
    """Save all of the edits or none. Return the records that changed, and the warnings."""
    records, warnings = store.validate_and_save(
        edits + _link_new_authorities(edits),
        by=by,
        team=team,
        reason="Saved through the API",
        vocabulary=vocabulary,
    )
    return records, list(map(Finding.of, warnings))


def _link_new_authorities(edits: list[store.RecordEdit]) -> list[store.RecordEdit]:
    """Link newly named authorities to the catalog's Agents, and return edits for the Agents that it lacks."""
    naming = [edit for edit in edits if any(map(get_agent_iri_variants, edit.added_iris))]
    # An Agent in the body is not in the catalog yet, and needs no other to stand for it.
    return link_agents([edit for edit in naming if edit.kind is not Kind.AGENT])
