"""The live preview beside the form: card, RDF, MARC, graph, warnings and outline."""

from dataclasses import dataclass
from functools import cached_property

from django.conf import settings

from catalog.description import Description, Kind, Node
from catalog.description.document import to_document
from catalog.description.document_scan import Mentions
from catalog.description.iris import IriResolver
from catalog.description.kinds import UPWARD_LINKS, record_path
from catalog.description.labels import get_record_label
from catalog.description.normalisers import normalise_copy
from catalog.display import facts
from catalog.display.graph_diagram import GraphDiagram, build_diagram
from catalog.display.names import DisplayName, NameResolver
from catalog.display.rda_types import RdaTypes
from catalog.display.turtle import build_turtle_lines
from catalog.profiles.active import get_active_profile
from catalog.profiles.arrangement import ReadOnlyArranger
from catalog.profiles.fields import Display
from catalog.publish.bibframe import convert_to_bibframe
from catalog.publish.marc import BuiltMarc, build_unsaved_marc
from vocab.categories import Misfit, misfits
from vocab.terms import Vocabulary

from .form_layout import describe_derived_types, section_id
from .form_parser import Submission
from .form_records import FormRecord
from .form_validation import FormValidation, FormWarning
from .hidden_inputs import RecordHeader, box_id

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
        self._names = NameResolver(
            (form_record.description for form_record in submission.records), vocabulary
        )
        for form_record in submission.records:
            label = get_record_label(form_record.description.root, form_record.kind)
            self._names.local[form_record.iri] = DisplayName(
                label.text, label.language, kind=form_record.kind
            )

    @cached_property
    def _validation(self) -> FormValidation:
        return FormValidation.of(self._submission, self._vocabulary)

    def warnings(self) -> list[FormWarning]:
        return [each for each in self._validation.warnings if each.form_record in self._records]

    def card(self) -> list[tuple[Kind, list[facts.FactSection]]]:
        return [
            (
                form_record.kind,
                facts.build_sections(form_record.description, form_record.kind, self._names, self._rda),
            )
            for form_record in self._records
        ]

    def graph(self) -> GraphDiagram:
        return build_diagram(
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
        convert_to_bibframe([description for _, description in shown], self._vocabulary, unsaved)
        return _to_turtle(shown)

    def marc(self) -> list[BuiltMarc]:
        return build_unsaved_marc(
            {form_record.iri: each for form_record, each in self._as_saved()}, self._vocabulary
        )

    def _as_saved(self) -> list[tuple[FormRecord, Description]]:
        """Return each record with its normalised description, leaving out any that is malformed."""
        normal = (
            (form_record, normalise_copy(form_record.description, form_record.kind))
            for form_record in self._submission.records
        )
        return [
            (form_record, description)
            for form_record, description in normal
            if not Mentions.of(to_document(description)).malformation()
        ]

    def derived_types(self) -> list[tuple[str, str]]:
        """Return the line of RDA types for each content or carrier field, with the field's element id."""
        return [
            (box_id(form_record.header.key, field), line)
            for form_record in self._records
            for field in get_active_profile().shape_for(form_record.kind).fields
            if (line := describe_derived_types(field, self._rda))
        ]

    def type_misfits(self) -> list[tuple[str, list[Misfit]]]:
        """Return, for each carrier field, the content types that do not go with it."""
        found = misfits(self._rda.content, self._rda.carriers)
        return [
            (box_id(form_record.header.key, field), found)
            for form_record in self._records
            for field in get_active_profile().shape_for(form_record.kind).fields
            if "carriers" in field.sources
        ]

    def outline(self) -> list[tuple[RecordHeader, list[SectionState]]]:
        """Return each record's sections, with their value counts and whether they have errors."""
        with_errors = {place for error in self._validation.errors for place in error.places}
        return [
            (form_record.header, self._section_states(form_record, with_errors))
            for form_record in self._records
        ]

    def _section_states(self, form_record: FormRecord, with_errors: set[str]) -> list[SectionState]:
        counts: dict[str, int] = {}
        needing_attention, offered = set(), set()
        for group in (
            ReadOnlyArranger(get_active_profile(), self._vocabulary)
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


def _to_turtle(records: list[tuple[FormRecord, Description]]) -> list[list[str]]:
    for form_record, description in records:
        description.rename(
            IriResolver(settings.BASE_URL, record_path(form_record.kind, form_record.header.id)).absolute
        )
    return build_turtle_lines((description for _, description in records), f"{settings.BASE_URL}/")
