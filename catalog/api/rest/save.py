"""Holding what a program sends to the rules of the forms, and storing it."""

from collections.abc import Iterator

from django.conf import settings

from accounts.models import Team, User
from catalog import store
from catalog.description import SUBJECT, Description, Kind, Node
from catalog.description.authorities import spellings
from catalog.description.kinds import annotating_teams, record_id_in
from catalog.description.labels import label_of
from catalog.description.normalisers import normalised
from catalog.editor.form_records import Draft
from catalog.matching.agents import link_agents
from catalog.models import Record
from catalog.models.merges import survivor_of
from catalog.profiles.active import in_force
from catalog.profiles.validation import problems
from vocab.namespaces import BIB, DCTERMS
from vocab.terms import Vocabulary

from .problem_details import unprocessable
from .schemas import Finding

_ABOVE = {kind.child: kind for kind in Kind if kind.child}


def save(
    drafts: list[Draft], by: User, team: Team, vocabulary: Vocabulary
) -> tuple[list[Record], list[Finding]]:
    """All or none. Returns the records that now differ, and the warnings."""
    drafts = drafts + _agents_for(drafts)
    for draft in drafts:
        draft.description = normalised(draft.description, draft.kind)
    violations = list(_broken_links(drafts))
    warnings: list[Finding] = []
    for draft in drafts:
        for finding, blocks in _findings(draft, vocabulary):
            (violations if blocks else warnings).append(finding)
    if violations:
        raise unprocessable(" ".join(f"{each.record}: {each.message}" for each in violations[:5]), violations)
    return store.save(list(map(_change, drafts)), by=by, team=team, reason="Saved through the API"), warnings


def _agents_for(drafts: list[Draft]) -> list[Draft]:
    """Link newly named authorities to the catalog's Agents, and return those that it lacks."""
    naming = [draft for draft in drafts if any(map(spellings, _new_iris(draft)))]
    # An Agent in the body is not in the catalog yet, and needs no other to stand for it.
    return link_agents([draft for draft in naming if draft.kind is not Kind.AGENT])


def _new_iris(draft: Draft) -> set[str]:
    return draft.description.by_id().keys() - (draft.base.by_id() if draft.base else ())


def _findings(draft: Draft, vocabulary: Vocabulary) -> Iterator[tuple[Finding, bool]]:
    """Each with whether it blocks, which a fault that the record came with never does."""
    profile = in_force()
    old = problems(draft.base, draft.kind, profile, vocabulary) if draft.base else []
    excused = {problem.signature for problem in old}
    for problem in problems(draft.description, draft.kind, profile, vocabulary):
        finding = Finding(str(problem), _name(draft), problem.field.label, problem.field.predicate)
        yield finding, not problem.is_warning and problem.signature not in excused


def _broken_links(drafts: list[Draft]) -> Iterator[Finding]:
    """A form can link only to a record that is there, and keeps each Instance and Item below another."""
    added = {iri: draft for draft in drafts for iri in sorted(_new_iris(draft)) if record_id_in(iri)}
    found = Record.objects.filter(pk__in=list(map(record_id_in, added))).defer("document")
    there = {each.iri for each in found if not (survivor_of(each) or each).deleted}
    there.update(draft.iri for draft in drafts)
    for iri, draft in added.items():
        if iri not in there:
            yield Finding(f"There is no record <{settings.BASE_URL}{iri}> to link to.", _name(draft))
    for draft in drafts:
        above, link = _ABOVE.get(draft.kind), draft.kind.parent_link or ""
        is_due = above and (draft.base is None or _is_below(draft.base, link, above))
        if above and is_due and not _is_below(draft.description, link, above):
            message = f"Link it to its {above.label} in this catalog, with <{link}>."
            yield Finding(message, _name(draft), above.label, link)


def _is_below(description: Description, link: str, kind: Kind) -> bool:
    return any(
        record_id_in(iri) and iri.startswith(f"/{kind.plural}/") for iri in description.root.iris(link)
    )


def _name(draft: Draft) -> str:
    return f"{draft.kind.label} “{label_of(draft.description.root, draft.kind).text}”"


def _change(draft: Draft) -> store.Change:
    source = store.Source(draft.source_iri, key=draft.source_iri) if draft.source_iri else None
    # A note that names its creator keeps it, as in a copy of another library's record.
    notes = draft.description.root.nodes(BIB.isTargetOf)
    signed = [note for note in notes if note.values(DCTERMS.creator) and not annotating_teams(note)]
    copied = Description(Node(SUBJECT).add(BIB.isTargetOf, *signed))
    return store.Change(draft.header.id, draft.kind, draft.description, draft.header.revision, source, copied)
