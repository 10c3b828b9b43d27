"""The duplicate warning that the editor shows beside a form with new records."""

from dataclasses import dataclass
from http import HTTPStatus

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, cataloguer_required
from catalog.description import Description, Kind
from catalog.description.digests import digest
from catalog.description.labels import label_of
from catalog.display.cards import Card, cards
from catalog.editor import submissions
from catalog.editor.form_records import Draft, first
from catalog.matching.duplicates import Finder, Likeness, once_each
from vocab import cache
from vocab.namespaces import RDFS
from vocab.terms import Vocabulary

_MAX_DRAFTS = 12
_MAX_SHOWN = 5
_KINDS_BY_CERTAINTY = (Kind.INSTANCE, Kind.WORK, Kind.AGENT)


@dataclass(frozen=True, slots=True)
class Suspect:
    """The card of a likely duplicate, and the reason that it matched."""

    card: Card
    reason: str


@require_POST
@cataloguer_required
def check(request: SignedInRequest) -> HttpResponse:
    """Render the warning for the posted form.

    If it is unchanged, answer 204, so that it stays as the cataloguer left it.
    """
    vocabulary = cache.current()
    found = _find_duplicates(submissions.submitted(request.POST, vocabulary).drafts, vocabulary)[:_MAX_SHOWN]
    state = digest(*(each.record.id + each.reason for each in found)) if found else ""
    if state == request.POST.get("duplicates-shown", ""):
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    return render(
        request, "quality/duplicates/found.html", {"suspects": suspects(found, vocabulary), "state": state}
    )


def suspects(found: list[Likeness], vocabulary: Vocabulary) -> list[Suspect]:
    shown = cards((each.record for each in found), vocabulary)
    return [Suspect(card, each.reason) for card, each in zip(shown, found, strict=True)]


def _find_duplicates(drafts: list[Draft], vocabulary: Vocabulary) -> list[Likeness]:
    finder = Finder(vocabulary, excluded=[draft.header.id for draft in drafts])
    work = _with_new_agents(draft, drafts) if (draft := first(drafts, Kind.WORK)) else None
    new = [draft for kind in _KINDS_BY_CERTAINTY for draft in drafts if draft.is_new and draft.kind is kind]
    return once_each(
        match
        for each in new[:_MAX_DRAFTS]
        for match in finder.like(_with_new_agents(each, drafts), each.kind, work)
    )


def _with_new_agents(draft: Draft, drafts: list[Draft]) -> Description:
    """Copy a description, labelling its links to Agents that are new in this form and so have no record."""
    description, _ = draft.description.copied()
    new = {each.iri: each for each in drafts if each.is_new and each.kind is Kind.AGENT}
    for node in list(description.walk()):
        if node.id in new:
            node.add(RDFS.label, label_of(new[node.id].description.root, Kind.AGENT))
    return description
