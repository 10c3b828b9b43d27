"""A translation, an edition or another Instance, begun from one that the catalog has."""

from dataclasses import dataclass, field

from catalog.description import Kind, Node, describe
from catalog.editor.form_records import Draft
from catalog.models import Record
from catalog.profiles.materials import Material
from vocab.namespaces import BF, BIB, DCTERMS, RDAU

from .carry_over import Carrying

_WHAT_IT_IS_ABOUT = frozenset(
    {BIB.hasActivity, BIB.isTargetOf, BIB.covers, DCTERMS.subject}
    | {BF.genreForm, BF.classification, BF.intendedAudience, BF.musicMedium, BF.musicKey}
)
_OF_ONE_VERSION = frozenset(
    {BIB.TranslatorActivity, BIB.EditorActivity, BIB.NarratorActivity, BIB.PerformerActivity}
)
_ON_THE_INSTANCE = ("responsibility", "edition", "publisher", "isbn", "carrier", "extent")


@dataclass(frozen=True, slots=True)
class Derived:
    """How one new record follows from its original."""

    carrying: Carrying = field(default_factory=Carrying)
    relationship: str = ""
    """From the new record to the original."""
    role: str = ""
    """The class of an Activity to offer."""
    fields: tuple[str, ...] = ()
    """To offer, empty, where nothing has carried over."""


@dataclass(frozen=True, slots=True)
class Derivation:
    heading: str
    instance: Derived
    work: Derived | None = None
    """None where the new Instance is of the same Work."""

    @property
    def material(self) -> Material:
        made = {Kind.WORK: self.work, Kind.INSTANCE: self.instance}
        fields = (f"{kind.label}.{name}" for kind, each in made.items() if each for name in each.fields)
        return Material("", self.heading, "", dict.fromkeys(fields, ()))

    def drafts(self, work: Record | None, instance: Record | None) -> list[Draft]:
        """The Instance comes last."""
        if self.work and work:
            new_work = _draft(Kind.WORK, work, self.work)
            drafts, above = [new_work], [new_work.iri]
        else:
            drafts, above = [], instance.description.root.iris(BF.instanceOf) if instance else []
        new_instance = _draft(Kind.INSTANCE, instance, self.instance)
        new_instance.description.root.set(BF.instanceOf, map(Node, above))
        return [*drafts, new_instance]


DERIVATIONS = {
    "instance": Derivation("New Instance, starting from", Derived(fields=_ON_THE_INSTANCE)),
    "reprint": Derivation("New reprint of", Derived(relationship=RDAU.P60168, fields=_ON_THE_INSTANCE)),
    "edition": Derivation(
        "New edition of", Derived(fields=_ON_THE_INSTANCE), work=Derived(relationship=RDAU.P60303)
    ),
    "translation": Derivation(
        "New translation of",
        Derived(Carrying(only=frozenset({BF.issuance})), fields=_ON_THE_INSTANCE),
        work=Derived(
            Carrying(_WHAT_IT_IS_ABOUT, notes=frozenset({BIB.summarizing}), without_roles=_OF_ONE_VERSION),
            relationship=RDAU.P60244,
            role=BIB.TranslatorActivity,
            fields=("language",),
        ),
    ),
}


def work_and_instance(record: Record) -> tuple[Record | None, Record | None]:
    """Of a Work with several Instances, no one of them is the thing in hand."""
    line = {each.type: each for each in (record, *record.above())}
    if record.type is Kind.WORK and len(instances := Record.objects.below([record.id])[:2]) == 1:
        line[Kind.INSTANCE] = instances[0]
    return line.get(Kind.WORK), line.get(Kind.INSTANCE)


def _draft(kind: Kind, original: Record | None, derived: Derived) -> Draft:
    draft = Draft.blank(kind)
    if original:
        draft.base = original.description
        draft.description = derived.carrying.over(original.description, kind, original.team_id)
        if derived.relationship:
            draft.description.root.add(derived.relationship, Node(original.iri))
    if derived.role:
        draft.description.root.add(BIB.hasActivity, describe(BIB.Activity, derived.role))
    return draft
