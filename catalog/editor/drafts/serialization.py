"""What a draft holds, and the JSON that it is kept as.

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
from catalog.description.labels import label_of
from catalog.description.text import cleaned
from catalog.editor.derived_values import complete
from catalog.editor.form_parser import Submission, bases_of, read_as_typed
from catalog.editor.form_records import Draft
from catalog.editor.form_state import Pending, Resumption, Unfinished
from catalog.editor.hidden_inputs import Header
from catalog.models.drafts import SavedDraft
from catalog.profiles.active import in_force
from vocab.terms import Vocabulary

FORMAT = 1
# Nodes that have no id yet bear such a label only while they are kept, so it is never taken for a stored one.
_UNSAVED = "_:unsaved"


@dataclass(frozen=True, slots=True)
class Page:
    """One page of the editor."""

    drafts: list[Unfinished]
    focus: Unfinished
    heading: str
    about: str
    """The id of the record that the heading names."""
    material: str
    team: str

    @classmethod
    def posted(cls, data: QueryDict, vocabulary: Vocabulary) -> "Page":
        drafts = read_as_typed(data, in_force(), vocabulary)
        said = (cleaned(data.get(name, "")) for name in ("heading", "about", "material", "team"))
        return cls(drafts, _focus(drafts, Header.unpack(data.get("focus", "")).id), *said)

    @classmethod
    def kept_in(cls, saved: SavedDraft) -> "Page":
        content = saved.content
        if content["format"] != FORMAT:
            raise UnknownFormatError(f"This draft is in format {content['format']}: upgrade Pressmark.")
        resumed = Resumption(saved.id, saved.version, content["team"])
        drafts = [_opened(each, resumed) for each in content["records"]]
        said = (content[name] for name in ("heading", "about", "material", "team"))
        return cls(drafts, _focus(drafts, content["focus"]), *said)

    def content(self) -> dict[str, object]:
        return {
            "format": FORMAT,
            "heading": self.heading,
            "focus": self.focus.header.id,
            "about": self.about,
            "material": self.material,
            "team": self.team,
            "records": [*map(_kept, self.drafts)],
        }

    def label(self) -> str:
        """What the record would be called if it were saved now."""
        finished = [*map(_without_pending, self.drafts)]
        focus = finished[self.drafts.index(self.focus)]
        complete(Submission(finished))
        return label_of(focus.description.root, focus.kind).text


def _focus(drafts: list[Unfinished], record_id: str) -> Unfinished:
    if len({draft.header.id for draft in drafts}) < len(drafts):
        raise BadRequest("The form is damaged.")
    # The record that the page was opened on can be a new Item that was discarded since.
    return next((draft for draft in drafts if draft.header.id == record_id), drafts[0])


def _kept(draft: Unfinished) -> dict[str, object]:
    description, copies = draft.description.copied()
    for number, node in enumerate(description.walk()):
        node.id = node.id or f"{_UNSAVED}{number}"
    pending = {copies[node].id: asdict(box) for node, box in draft.pending.items() if node in copies}
    return asdict(draft.header) | {"document": to_document(description), "pending": pending}


def _opened(kept: dict[str, Any], resumed: Resumption) -> Unfinished:
    header = Header(
        kept["id"], Kind(kept["kind"]), kept["revision"], kept["copy_of"], kept["copied_revision"]
    )
    description = from_document(kept["document"])
    nodes = description.by_id()
    pending = {nodes[label]: Pending(**box) for label, box in kept["pending"].items()}
    for label, node in nodes.items():
        node.id = "" if label.startswith(_UNSAVED) else label
    [(_, base)] = bases_of([header])
    return Unfinished(header, description, base, pending=pending, resumed=resumed)


def _without_pending(draft: Unfinished) -> Draft:
    description, copies = draft.description.copied()
    stand_ins = {copies.get(node) for node in draft.pending}
    for node in copies.values():
        node.keep(lambda value: value not in stand_ins)
    return Draft(draft.header, description, draft.base)
