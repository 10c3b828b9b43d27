"""The duplicate warning that the editor shows beside a form with new records."""

from dataclasses import dataclass
from http import HTTPStatus

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, cataloguer_required
from catalog.description import Description, Kind
from catalog.description.digests import digest
from catalog.description.labels import get_record_label
from catalog.display.cards import Card, build_cards
from catalog.editor import submissions
from catalog.editor.form_records import FormRecord, first_of_kind
from catalog.matching.duplicates import DuplicateFinder, DuplicateMatch, first_per_record
from vocab import cache
from vocab.namespaces import RDFS
from vocab.terms import Vocabulary

_MAX_FORM_RECORDS = 12
_MAX_SHOWN = 5
_KINDS_BY_CERTAINTY = (Kind.INSTANCE, Kind.WORK, Kind.AGENT)


@dataclass(frozen=True, slots=True)
class DuplicateCard:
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
    found = _find_duplicates(submissions.parse_submission(request.POST, vocabulary).records, vocabulary)[
        :_MAX_SHOWN
    ]
    state = digest(*(each.record.id + each.reason for each in found)) if found else ""
    if state == request.POST.get("duplicates-shown", ""):
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    return render(
        request,
        "quality/duplicates/found.html",
        {"suspects": build_duplicate_cards(found, vocabulary), "state": state},
    )


def build_duplicate_cards(found: list[DuplicateMatch], vocabulary: Vocabulary) -> list[DuplicateCard]:
    shown = build_cards((each.record for each in found), vocabulary)
    return [DuplicateCard(card, each.reason) for card, each in zip(shown, found, strict=True)]


def _find_duplicates(form_records: list[FormRecord], vocabulary: Vocabulary) -> list[DuplicateMatch]:
    finder = DuplicateFinder(vocabulary, excluded=[form_record.header.id for form_record in form_records])
    work = (
        _with_new_agents(form_record, form_records)
        if (form_record := first_of_kind(form_records, Kind.WORK))
        else None
    )
    new = [
        form_record
        for kind in _KINDS_BY_CERTAINTY
        for form_record in form_records
        if form_record.is_new and form_record.kind is kind
    ]
    return first_per_record(
        match
        for each in new[:_MAX_FORM_RECORDS]
        for match in finder.find(_with_new_agents(each, form_records), each.kind, work)
    )


def _with_new_agents(form_record: FormRecord, form_records: list[FormRecord]) -> Description:
    """Copy a description, labelling its links to Agents that are new in this form and so have no record."""
    description, _ = form_record.description.copied()
    new = {each.iri: each for each in form_records if each.is_new and each.kind is Kind.AGENT}
    for node in list(description.walk()):
        if node.id in new:
            node.add(RDFS.label, get_record_label(new[node.id].description.root, Kind.AGENT))
    return description
