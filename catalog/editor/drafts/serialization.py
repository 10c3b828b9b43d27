"""The contents of a draft, and the JSON that they are stored as.

Each record is a document like any other, so a draft opens under a later release or another profile. A box
that holds no value yet is a blank node in the document, explained beside it::

    {"format": 1, "heading": "Editing", "focus": "7k2m9x", "about": "7k2m9x", "material": "", "team": "1",
     "records": [{"id": "7k2m9x", "kind": "work", "revision": 3, "copy_of": "", "copied_revision": 0,
                  "document": {…}, "pending": {"_:unsaved1": {"field": "Activity.agent", …}}}]}
"""

from dataclasses import asdict, dataclass
from typing import Any

from django.core.exceptions import BadRequest
from django.http import QueryDict

from catalog.description import Kind
from catalog.description.document import UnknownFormatError, from_document, to_document
from catalog.description.labels import get_record_label
from catalog.description.text import clean_text
from catalog.editor.derived_values import fill_derived_values
from catalog.editor.form_parser import Submission, load_bases, parse_form_verbatim
from catalog.editor.form_records import FormRecord
from catalog.editor.form_state import PendingInput, ResumedDraft, UnfinishedRecord
from catalog.editor.hidden_inputs import RecordHeader
from catalog.models.drafts import SavedDraft
from catalog.profiles.active import get_active_profile
from vocab.terms import Vocabulary

FORMAT = 1
# Nodes that have no id yet have such a label only within a draft, so it is never taken for a stored id.
_UNSAVED = "_:unsaved"


@dataclass(frozen=True, slots=True)
class DraftContents:
    """One page of the editor, as a draft stores it."""

    records: list[UnfinishedRecord]
    focus: UnfinishedRecord
    heading: str
    about: str
    """The id of the record that the heading names."""
    material: str
    team: str

    @classmethod
    def from_form(cls, data: QueryDict, vocabulary: Vocabulary) -> "DraftContents":
        form_records = parse_form_verbatim(data, get_active_profile(), vocabulary)
        texts = (clean_text(data.get(name, "")) for name in ("heading", "about", "material", "team"))
        return cls(
            form_records, _find_focus(form_records, RecordHeader.unpack(data.get("focus", "")).id), *texts
        )

    @classmethod
    def from_saved(cls, saved: SavedDraft) -> "DraftContents":
        content = saved.content
        if content["format"] != FORMAT:
            raise UnknownFormatError(f"This draft is in format {content['format']}: upgrade Pressmark.")
        resumed = ResumedDraft(saved.id, saved.version, content["team"])
        form_records = [_deserialise_record(each, resumed) for each in content["records"]]
        texts = (content[name] for name in ("heading", "about", "material", "team"))
        return cls(form_records, _find_focus(form_records, content["focus"]), *texts)

    def to_json(self) -> dict[str, object]:
        return {
            "format": FORMAT,
            "heading": self.heading,
            "focus": self.focus.header.id,
            "about": self.about,
            "material": self.material,
            "team": self.team,
            "records": [*map(_serialise_record, self.records)],
        }

    def label(self) -> str:
        """Return the label that the record would have if it were saved now."""
        finished = [*map(_without_pending, self.records)]
        focus = finished[self.records.index(self.focus)]
        fill_derived_values(Submission(finished))
        return get_record_label(focus.description.root, focus.kind).text


def _find_focus(form_records: list[UnfinishedRecord], record_id: str) -> UnfinishedRecord:
    if len({form_record.header.id for form_record in form_records}) < len(form_records):
        raise BadRequest("The form is damaged.")
    # The record that the page was opened on can be a new Item that was discarded since.
    return next(
        (form_record for form_record in form_records if form_record.header.id == record_id), form_records[0]
    )


def _serialise_record(form_record: UnfinishedRecord) -> dict[str, object]:
    description, copies = form_record.description.copied()
    for number, node in enumerate(description.walk()):
        node.id = node.id or f"{_UNSAVED}{number}"
    pending = {copies[node].id: asdict(box) for node, box in form_record.pending.items() if node in copies}
    return asdict(form_record.header) | {"document": to_document(description), "pending": pending}


def _deserialise_record(stored: dict[str, Any], resumed: ResumedDraft) -> UnfinishedRecord:
    header = RecordHeader(
        stored["id"], Kind(stored["kind"]), stored["revision"], stored["copy_of"], stored["copied_revision"]
    )
    description = from_document(stored["document"])
    nodes = description.by_id()
    pending = {nodes[label]: PendingInput(**box) for label, box in stored["pending"].items()}
    for label, node in nodes.items():
        node.id = "" if label.startswith(_UNSAVED) else label
    [(_, base)] = load_bases([header])
    return UnfinishedRecord(header, description, base, pending=pending, resumed=resumed)


def _without_pending(form_record: UnfinishedRecord) -> FormRecord:
    description, copies = form_record.description.copied()
    placeholders = {copies.get(node) for node in form_record.pending}
    for node in copies.values():
        node.keep(lambda value: value not in placeholders)
    return FormRecord(form_record.header, description, form_record.base)
