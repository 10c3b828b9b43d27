"""The live preview beside the form: card, RDF, MARC, graph, warnings and outline."""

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
    """A section's line in the outline."""

    id: str
    title: str
    count: int
    needs_attention: bool


class Preview:
    """The preview of a submission. Each part is computed only if the template asks for it."""

    def __init__(self, submission: Submission, vocabulary: Vocabulary, shown: set[str]) -> None:
        """Preview the records whose ids are `shown`: those with a sheet of their own, unlike new Agents."""
        self._submission, self._vocabulary = submission, vocabulary
        self._records = [form_record for form_record in submission.records if form_record.header.id in shown]
        roots = {form_record.kind: form_record.description.root for form_record in self._records}
        self._rda = RdaTypes.among(roots, vocabulary)
        self._names = Names((form_record.description for form_record in submission.records), vocabulary)
        for form_record in submission.records:
            label = label_of(form_record.description.root, form_record.kind)
            self._names.local[form_record.iri] = Name(label.text, label.language, kind=form_record.kind)

    @cached_property
    def _validation(self) -> Review:
        return Review.of(self._submission, self._vocabulary)

    def warnings(self) -> list[Advice]:
        return [each for each in self._validation.warnings if each.form_record in self._records]

    def card(self) -> list[tuple[Kind, list[facts.Section]]]:
        return [
            (
                form_record.kind,
                facts.sections(form_record.description, form_record.kind, self._names, self._rda),
            )
            for form_record in self._records
        ]

    def graph(self) -> Picture:
        return picture(
            ((form_record.kind, form_record.description) for form_record in self._records), self._names
        )

    def turtle(self) -> list[list[str]]:
        return _to_turtle(self._as_saved())

    def bibframe(self) -> list[list[str]]:
        """Return the lines of BIBFRAME Turtle. A new Agent is described where it is named, like any other."""
        unsaved = {form_record.iri: description for form_record, description in self._as_saved()}
        shown = [each for each in self._as_saved() if each[0] in self._records]
        for form_record, description in shown:
            for downward, upward in UPWARD_LINKS.items():
                below = (iri for iri, each in unsaved.items() if form_record.iri in each.root.iris(upward))
                description.root.add(downward, *map(Node, below))
        recast([description for _, description in shown], self._vocabulary, unsaved)
        return _to_turtle(shown)

    def marc(self) -> list[Marc]:
        return marc_of_unsaved(
            {form_record.iri: each for form_record, each in self._as_saved()}, self._vocabulary
        )

    def _as_saved(self) -> list[tuple[Draft, Description]]:
        """Return each record with its normalised description, leaving out any that is malformed."""
        normal = (
            (form_record, normalised(form_record.description, form_record.kind))
            for form_record in self._submission.records
        )
        return [
            (form_record, description)
            for form_record, description in normal
            if not Contents.of(to_document(description)).malformation()
        ]

    def derived_types(self) -> list[tuple[str, str]]:
        """Return the line of RDA types for each content or carrier field, with the field's element id."""
        return [
            (box_id(form_record.header.key, field), line)
            for form_record in self._records
            for field in in_force().shape_for(form_record.kind).fields
            if (line := derived_line(field, self._rda))
        ]

    def type_misfits(self) -> list[tuple[str, list[Misfit]]]:
        """Return, for each carrier field, the content types that do not go with it."""
        found = misfits(self._rda.content, self._rda.carriers)
        return [
            (box_id(form_record.header.key, field), found)
            for form_record in self._records
            for field in in_force().shape_for(form_record.kind).fields
            if "carriers" in field.sources
        ]

    def outline(self) -> list[tuple[Header, list[SectionState]]]:
        """Return each record's sections, with their value counts and whether they have errors."""
        with_errors = {place for error in self._validation.errors for place in error.places}
        return [
            (form_record.header, self._section_states(form_record, with_errors))
            for form_record in self._records
        ]

    def _section_states(self, form_record: Draft, with_errors: set[str]) -> list[SectionState]:
        counts: dict[str, int] = {}
        needing_attention, offered = set(), set()
        for group in (
            ReadingArranger(in_force(), self._vocabulary)
            .record(form_record.description, form_record.kind)
            .groups
        ):
            title = group.field.section
            counts[title] = counts.get(title, 0) + len(group.entries)
            if group.field.display & (Display.OFFER | Display.ALWAYS):
                offered.add(title)
            keys = {self._submission.key_of(each.value) for entry in group.entries for each in entry.walk()}
            if with_errors & {box_id(form_record.header.key, group.field), *keys}:
                needing_attention.add(title)
        return [
            SectionState(section_id(form_record.header, title), title, count, title in needing_attention)
            for title, count in counts.items()
            if title and (count or title in offered | needing_attention)
        ]


def _to_turtle(records: list[tuple[Draft, Description]]) -> list[list[str]]:
    for form_record, description in records:
        description.rename(
            Site(settings.BASE_URL, record_path(form_record.kind, form_record.header.id)).absolute
        )
    return turtle_lines((description for _, description in records), f"{settings.BASE_URL}/")
