"""From records to a team's template, and from a template to new records."""

from collections.abc import Iterable

from catalog.description import Description, Kind, Node
from catalog.description.document import copy
from catalog.description.kinds import record_id_in
from catalog.editor.form_records import Draft, first
from catalog.models import Record
from catalog.models.record_templates import Template
from catalog.profiles.materials import Material
from vocab.namespaces import BF, BIB, DCTERMS, FOAF, OA, RDF

from .carry_over import TITLES, Carrying

_GENERAL_NOTES = frozenset({OA.describing, BIB.specifyingSystemRequirements, BIB.specifyingNatureOfContent})
_PARTICULARS = TITLES | {
    *(BF.expressionOf, BF.hasExpression, DCTERMS.hasPart, BF.originDate, BF.dissertation, BF.awards),
    *(BF.duration, BF.cartographicAttributes, BF.musicOpusNumber, BF.musicThematicNumber),
    *(BF.responsibilityStatement, BF.enumerationAndChronology),
}
_CARRYING = {
    Kind.WORK: Carrying(without=_PARTICULARS, notes=_GENERAL_NOTES),
    Kind.INSTANCE: Carrying(without=_PARTICULARS, notes=_GENERAL_NOTES),
    Kind.ITEM: Carrying(
        only=frozenset({BIB.heldBy, BF.sublocation, BF.physicalLocation, BF.usageAndAccessPolicy})
    ),
}
_BODIES = frozenset({FOAF.Organization, BF.Jurisdiction})
_OFFERED = (
    *("Work.language", "Work.subject", "Work.summary", "Item.shelfMark", "Item.barcode"),
    *("Instance.responsibility", "Instance.publisher", "Instance.isbn", "Instance.extent"),
)
MATERIAL = Material("", "Template", "", dict.fromkeys(_OFFERED, ()))


def in_common(drafts: list[Draft], team_id: int) -> dict[Kind, Description]:
    """What others like the first Work, Instance and Item here would share. `team_id` is of their keeper."""
    unsaved = {draft.iri: draft for draft in drafts if draft.is_new}
    common = {}
    for kind, carrying in _CARRYING.items():
        if draft := first(drafts, kind):
            description = carrying.over(draft.description, kind, team_id)
            _forget_unsaved(description, unsaved)
            if kind is Kind.WORK:
                _leave_roles(description.root.nodes(BIB.hasActivity))
            common[kind] = copy(description)
    return common


def drafts_from(template: Template) -> list[Draft]:
    """Always a Work and an Instance, and an Item if the template has one."""
    descriptions = template.descriptions()
    drafts: list[Draft] = []
    for kind in dict.fromkeys((Kind.WORK, Kind.INSTANCE, *descriptions)):
        draft = Draft.blank(kind, drafts[-1].iri if drafts else "")
        if kind in descriptions:
            descriptions[kind].root.statements = (
                draft.description.root.statements | descriptions[kind].root.statements
            )
            draft.description = descriptions[kind]
        drafts.append(draft)
    return drafts


def _forget_unsaved(description: Description, unsaved: dict[str, Draft]) -> None:
    """An Agent that exists only in the form stays as a name."""
    for node in list(description.walk()):
        if (draft := unsaved.get(node.id)) and draft.kind is Kind.AGENT:
            node.id, node.statements = "", copy(draft.description).root.statements
    for node in list(description.walk()):
        node.keep(lambda value: not (isinstance(value, Node) and value.id in unsaved))


def _leave_roles(activities: Iterable[Node]) -> None:
    """A body issues many Works of a sort. A person's part in one leaves only the role to fill."""
    for activity in activities:
        activity.set(BIB.hasAgent, (each for each in activity.nodes(BIB.hasAgent) if _is_body(each)))
        if not activity.values(BIB.hasAgent):
            activity.statements = {RDF.type: activity.values(RDF.type)}


def _is_body(agent: Node) -> bool:
    record = Record.objects.live().filter(pk=record_id_in(agent.id) or "").first()
    return not _BODIES.isdisjoint((record.description.root if record else agent).types)
