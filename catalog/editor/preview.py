"""What the editor shows beside the form while one types."""

from dataclasses import dataclass
from functools import cached_property

from django.conf import settings

from catalog.description import Description, Kind, Node
from catalog.description.document import to_document
from catalog.description.iris import Site
from catalog.description.kinds import UPWARD_LINKS, record_path
from catalog.description.labels import label_of
from catalog.description.mentions import Contents
from catalog.description.normalisers import normalised
from catalog.display import facts
from catalog.display.graph_diagram import Picture, picture
from catalog.display.names import Name, Names
from catalog.display.rda_types import RdaTypes
from catalog.display.turtle import turtle_lines
from catalog.profiles.active import in_force
from catalog.profiles.arrangement import ReadingArranger
from catalog.profiles.fields import Display
from catalog.publish.bibframe import recast
from catalog.publish.marc import Marc, marc_of_unsaved
from vocab.categories import Misfit, misfits
from vocab.terms import Vocabulary

from .form_layout import derived_line, section_id
from .form_parser import Submission
from .form_records import Draft
from .form_validation import Advice, Review
from .hidden_inputs import Header, box_id

TABS = {
    "card": "Card",
    "bibliotek-o": "bibliotek-o",
    "bibframe": "BIBFRAME",
    "marc": "MARC",
    "graph": "Graph",
}


@dataclass(frozen=True, slots=True)
class SectionState:
    id: str
    title: str
    count: int
    needs_attention: bool


class Preview:
    """Each part is worked out only if the template asks for it."""

    def __init__(self, submission: Submission, vocabulary: Vocabulary, shown: set[str]) -> None:
        """`shown` are the ids of the records with a sheet of their own, unlike new Agents."""
        self._submission, self._vocabulary = submission, vocabulary
        self._drafts = [draft for draft in submission.drafts if draft.header.id in shown]
        things = {draft.kind: draft.description.root for draft in self._drafts}
        self._rda = RdaTypes.among(things, vocabulary)
        self._names = Names((draft.description for draft in submission.drafts), vocabulary)
        for draft in submission.drafts:
            label = label_of(draft.description.root, draft.kind)
            self._names.local[draft.iri] = Name(label.text, label.language, kind=draft.kind)

    @cached_property
    def _review(self) -> Review:
        return Review.of(self._submission, self._vocabulary)

    def advice(self) -> list[Advice]:
        return [each for each in self._review.advice if each.draft in self._drafts]

    def card(self) -> list[tuple[Kind, list[facts.Section]]]:
        return [
            (draft.kind, facts.sections(draft.description, draft.kind, self._names, self._rda))
            for draft in self._drafts
        ]

    def graph(self) -> Picture:
        return picture(((draft.kind, draft.description) for draft in self._drafts), self._names)

    def turtle(self) -> list[list[str]]:
        return _source(self._as_saved())

    def bibframe(self) -> list[list[str]]:
        """A new Agent is described where it is named, as every Agent is."""
        unsaved = {draft.iri: description for draft, description in self._as_saved()}
        shown = [each for each in self._as_saved() if each[0] in self._drafts]
        for draft, description in shown:
            for downward, upward in UPWARD_LINKS.items():
                below = (iri for iri, each in unsaved.items() if draft.iri in each.root.iris(upward))
                description.root.add(downward, *map(Node, below))
        recast([description for _, description in shown], self._vocabulary, unsaved)
        return _source(shown)

    def marc(self) -> list[Marc]:
        return marc_of_unsaved({draft.iri: each for draft, each in self._as_saved()}, self._vocabulary)

    def _as_saved(self) -> list[tuple[Draft, Description]]:
        tidy = ((draft, normalised(draft.description, draft.kind)) for draft in self._submission.drafts)
        return [
            (draft, description)
            for draft, description in tidy
            if not Contents.of(to_document(description)).malformation()
        ]

    def derived(self) -> list[tuple[str, str]]:
        return [
            (box_id(draft.header.key, field), line)
            for draft in self._drafts
            for field in in_force().shape_for(draft.kind).fields
            if (line := derived_line(field, self._rda))
        ]

    def fit(self) -> list[tuple[str, list[Misfit]]]:
        """For each carrier field, the content types that do not go with it."""
        found = misfits(self._rda.content, self._rda.carriers)
        return [
            (box_id(draft.header.key, field), found)
            for draft in self._drafts
            for field in in_force().shape_for(draft.kind).fields
            if "carriers" in field.sources
        ]

    def outline(self) -> list[tuple[Header, list[SectionState]]]:
        faulty = {place for fault in self._review.faults for place in fault.places}
        return [(draft.header, self._states(draft, faulty)) for draft in self._drafts]

    def _states(self, draft: Draft, faulty: set[str]) -> list[SectionState]:
        counts: dict[str, int] = {}
        troubled, offered = set(), set()
        for group in (
            ReadingArranger(in_force(), self._vocabulary).record(draft.description, draft.kind).groups
        ):
            title = group.field.section
            counts[title] = counts.get(title, 0) + len(group.entries)
            if group.field.display & (Display.OFFER | Display.ALWAYS):
                offered.add(title)
            keys = {self._submission.key_of(each.value) for entry in group.entries for each in entry.walk()}
            if faulty & {box_id(draft.header.key, group.field), *keys}:
                troubled.add(title)
        return [
            SectionState(section_id(draft.header, title), title, count, title in troubled)
            for title, count in counts.items()
            if title and (count or title in offered | troubled)
        ]


def _source(records: list[tuple[Draft, Description]]) -> list[list[str]]:
    for draft, description in records:
        description.rename(Site(settings.BASE_URL, record_path(draft.kind, draft.header.id)).absolute)
    return turtle_lines((description for _, description in records), f"{settings.BASE_URL}/")
