"""The records that one page of the editor works on."""

from collections.abc import Iterable
from dataclasses import dataclass

from accounts.models import Team
from catalog.description import SUBJECT, Description, Kind, Node, describe
from catalog.description.document import to_document
from catalog.description.kinds import get_annotating_team_ids, mint_id, record_iri
from catalog.models import Record, queries
from catalog.models.record_templates import RecordOrigin
from catalog.store import RecordEdit
from vocab.namespaces import BF, BIB, OWL

from .hidden_inputs import RecordHeader

# An Instance with more copies than this is edited alone, and its Items one by one.
MAX_ITEMS = 12
# These single out the original, so a copy starts without them.
_NOT_COPIED = (BF.identifiedBy, BF.adminMetadata, OWL.sameAs, BF.hasInstance, BF.hasItem)


@dataclass(slots=True)
class FormRecord:
    """A record as the form has it, whether new or stored."""

    header: RecordHeader
    description: Description
    base: Description | None = None
    """The description that the form started from."""
    source_iri: str = ""
    """Set while it is an unsaved copy of another library's record."""

    @property
    def kind(self) -> Kind:
        return self.header.kind

    @property
    def iri(self) -> str:
        return record_iri(self.kind, self.header.id)

    @property
    def is_new(self) -> bool:
        return not self.header.revision

    def to_edit(self) -> RecordEdit:
        """Return this record as the save service takes it. The two share one description."""
        copied = self.base if self.source_iri else None
        header = self.header
        return RecordEdit(
            header.id, header.kind, self.description, header.revision, self.base, self.source_iri, copied
        )

    @classmethod
    def from_edit(cls, edit: RecordEdit) -> "FormRecord":
        return cls(
            RecordHeader(edit.record_id, edit.kind, edit.revision),
            edit.description,
            edit.base,
            edit.source_iri,
        )

    @classmethod
    def blank(cls, kind: Kind, parent_iri: str = "") -> "FormRecord":
        root = describe(kind.rdf_class, id=SUBJECT)
        if kind.parent_link and parent_iri:
            root.add(kind.parent_link, Node(parent_iri))
        return cls(RecordHeader(mint_id(), kind), Description(root))

    @classmethod
    def of(cls, record: Record) -> "FormRecord":
        return cls(RecordHeader(record.id, record.type, record.revision), record.fresh_description())

    @classmethod
    def copy_of(cls, record: Record) -> "FormRecord":
        description = record.fresh_description()
        strip_identity(description.root, record.team_id)
        return cls(RecordHeader(mint_id(), record.type, 0, record.id, record.revision), description)


def strip_identity(root: Node, team_id: int) -> None:
    """Remove what identifies a record of this team's, and other teams' annotations on it."""
    for predicate in _NOT_COPIED:
        root.set(predicate, [])
    theirs = {each for each in root.nodes(BIB.isTargetOf) if get_annotating_team_ids(each) - {team_id}}
    root.keep(lambda value: value not in theirs)


def save_origins(form_records: Iterable[FormRecord]) -> None:
    """Store the bases of new records, for `find_origin` to find when their form is posted."""
    RecordOrigin.objects.expired().delete()
    RecordOrigin.objects.bulk_create(
        RecordOrigin(form_record.header.id, to_document(form_record.base), form_record.source_iri)
        for form_record in form_records
        if form_record.base
    )


def find_origin(header: RecordHeader) -> RecordOrigin | None:
    """Return the stored base of a new record that was copied or derived, if it has one."""
    return None if header.revision else RecordOrigin.objects.filter(pk=header.id).first()


def get_records_edited_together(record: Record, teams: Iterable[Team]) -> list[Record]:
    """Return a record with the Work, Instance and Items that share its page, if these teams own them."""
    team_ids = {team.pk for team in teams}
    family = [record, *record.above()][::-1]
    if record.type is Kind.WORK and len(instances := Record.objects.below([record.id])[:2]) == 1:
        family += instances
    if family[-1].type is Kind.INSTANCE and (item_ids := queries.get_child_ids(family[-1].id)):
        items = list(Record.objects.filter(pk__in=item_ids, team__in=team_ids)[: MAX_ITEMS + 1])
        family += items if len(items) <= MAX_ITEMS else []
    return [each for each in dict.fromkeys(family) if each.team_id in team_ids]


def first_of_kind(form_records: list[FormRecord], kind: Kind) -> FormRecord | None:
    return next((form_record for form_record in form_records if form_record.kind is kind), None)
