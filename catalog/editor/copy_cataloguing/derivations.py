"""Deriving a translation, an edition or another Instance from a record in this catalog."""

from dataclasses import dataclass, field

from catalog.description import Kind, Node, describe
from catalog.editor.form_records import FormRecord
from catalog.models import Record
from catalog.profiles.materials import Material
from vocab.namespaces import BF, BIB, DCTERMS, RDAU

from .carry_over import CarryOverRule

_CONTENT_PREDICATES = frozenset(
    {BIB.hasActivity, BIB.isTargetOf, BIB.covers, DCTERMS.subject}
    | {BF.genreForm, BF.classification, BF.intendedAudience, BF.musicMedium, BF.musicKey}
)
_VERSION_ROLES = frozenset(
    {BIB.TranslatorActivity, BIB.EditorActivity, BIB.NarratorActivity, BIB.PerformerActivity}
)
_INSTANCE_FIELDS = ("responsibility", "edition", "publisher", "isbn", "carrier", "extent")


@dataclass(frozen=True, slots=True)
class DerivedRecordRule:
    """How one new record is derived from its original."""

    carry_over: CarryOverRule = field(default_factory=CarryOverRule)
    relationship: str = ""
    """The property that links the new record to the original."""
    role: str = ""
    """The class of an Activity to offer."""
    fields: tuple[str, ...] = ()
    """The fields to offer empty, where nothing has carried over."""


@dataclass(frozen=True, slots=True)
class Derivation:
    """One way of deriving records, such as a translation. `DERIVATIONS` lists them."""

    heading: str
    instance: DerivedRecordRule
    work: DerivedRecordRule | None = None
    """None where the new Instance is of the same Work."""

    @property
    def material(self) -> Material:
        made = {Kind.WORK: self.work, Kind.INSTANCE: self.instance}
        fields = (f"{kind.label}.{name}" for kind, each in made.items() if each for name in each.fields)
        return Material("", self.heading, "", dict.fromkeys(fields, ()))

    def build_form_records(self, work: Record | None, instance: Record | None) -> list[FormRecord]:
        """Build the new records, with the Instance last."""
        if self.work and work:
            new_work = _derive(Kind.WORK, work, self.work)
            form_records, above = [new_work], [new_work.iri]
        else:
            form_records, above = [], instance.description.root.iris(BF.instanceOf) if instance else []
        new_instance = _derive(Kind.INSTANCE, instance, self.instance)
        new_instance.description.root.set(BF.instanceOf, map(Node, above))
        return [*form_records, new_instance]


DERIVATIONS = {
    "instance": Derivation("New Instance, starting from", DerivedRecordRule(fields=_INSTANCE_FIELDS)),
    "reprint": Derivation(
        "New reprint of", DerivedRecordRule(relationship=RDAU.P60168, fields=_INSTANCE_FIELDS)
    ),
    "edition": Derivation(
        "New edition of",
        DerivedRecordRule(fields=_INSTANCE_FIELDS),
        work=DerivedRecordRule(relationship=RDAU.P60303),
    ),
    "translation": Derivation(
        "New translation of",
        DerivedRecordRule(CarryOverRule(only=frozenset({BF.issuance})), fields=_INSTANCE_FIELDS),
        work=DerivedRecordRule(
            CarryOverRule(
                _CONTENT_PREDICATES, notes=frozenset({BIB.summarizing}), without_roles=_VERSION_ROLES
            ),
            relationship=RDAU.P60244,
            role=BIB.TranslatorActivity,
            fields=("language",),
        ),
    ),
}


def find_work_and_instance(record: Record) -> tuple[Record | None, Record | None]:
    """Return the Work and the Instance that a record belongs to. A Work with several Instances gives none."""
    by_kind = {each.type: each for each in (record, *record.above())}
    if record.type is Kind.WORK and len(instances := Record.objects.below([record.id])[:2]) == 1:
        by_kind[Kind.INSTANCE] = instances[0]
    return by_kind.get(Kind.WORK), by_kind.get(Kind.INSTANCE)


def _derive(kind: Kind, original: Record | None, rule: DerivedRecordRule) -> FormRecord:
    form_record = FormRecord.blank(kind)
    if original:
        form_record.base = original.description
        form_record.description = rule.carry_over.apply(original.description, kind, original.team_id)
        if rule.relationship:
            form_record.description.root.add(rule.relationship, Node(original.iri))
    if rule.role:
        form_record.description.root.add(BIB.hasActivity, describe(BIB.Activity, rule.role))
    return form_record
