"""Making a team's template from records, and new records from a template."""

from collections.abc import Iterable

from catalog.description import Description, Kind, Node
from catalog.description.document import copy_description
from catalog.description.kinds import parse_record_id
from catalog.editor.form_records import FormRecord, first_of_kind
from catalog.models import Record
from catalog.models.record_templates import Template
from catalog.profiles.materials import Material
from vocab.namespaces import BF, BIB, DCTERMS, FOAF, OA, RDF

from .carry_over import TITLES, CarryOverRule

_GENERAL_NOTES = frozenset({OA.describing, BIB.specifyingSystemRequirements, BIB.specifyingNatureOfContent})
_PARTICULARS = TITLES | {
    *(BF.expressionOf, BF.hasExpression, DCTERMS.hasPart, BF.originDate, BF.dissertation, BF.awards),
    *(BF.duration, BF.cartographicAttributes, BF.musicOpusNumber, BF.musicThematicNumber),
    *(BF.responsibilityStatement, BF.enumerationAndChronology),
}
_CARRY_OVER_RULES = {
    Kind.WORK: CarryOverRule(without=_PARTICULARS, notes=_GENERAL_NOTES),
    Kind.INSTANCE: CarryOverRule(without=_PARTICULARS, notes=_GENERAL_NOTES),
    Kind.ITEM: CarryOverRule(
        only=frozenset({BIB.heldBy, BF.sublocation, BF.physicalLocation, BF.usageAndAccessPolicy})
    ),
}
_CORPORATE_CLASSES = frozenset({FOAF.Organization, BF.Jurisdiction})
_OFFERED_FIELDS = (
    *("Work.language", "Work.subject", "Work.summary", "Item.shelfMark", "Item.barcode"),
    *("Instance.responsibility", "Instance.publisher", "Instance.isbn", "Instance.extent"),
)
TEMPLATE_MATERIAL = Material("", "Template", "", dict.fromkeys(_OFFERED_FIELDS, ()))


def extract_template(form_records: list[FormRecord], team_id: int) -> dict[Kind, Description]:
    """Return what similar records would share with the first Work, Instance and Item. `team_id` owns them."""
    unsaved = {form_record.iri: form_record for form_record in form_records if form_record.is_new}
    common = {}
    for kind, rule in _CARRY_OVER_RULES.items():
        if form_record := first_of_kind(form_records, kind):
            description = rule.apply(form_record.description, kind, team_id)
            _unlink_unsaved(description, unsaved)
            if kind is Kind.WORK:
                _drop_personal_agents(description.root.nodes(BIB.hasActivity))
            common[kind] = copy_description(description)
    return common


def build_from_template(template: Template) -> list[FormRecord]:
    """Build a new Work and Instance from a template, and an Item if the template has one."""
    descriptions = template.descriptions()
    form_records: list[FormRecord] = []
    for kind in dict.fromkeys((Kind.WORK, Kind.INSTANCE, *descriptions)):
        form_record = FormRecord.blank(kind, form_records[-1].iri if form_records else "")
        if kind in descriptions:
            descriptions[kind].root.statements = (
                form_record.description.root.statements | descriptions[kind].root.statements
            )
            form_record.description = descriptions[kind]
        form_records.append(form_record)
    return form_records


def _unlink_unsaved(description: Description, unsaved: dict[str, FormRecord]) -> None:
    """Remove the links to unsaved records. An Agent that exists only in the form stays as a name."""
    for node in list(description.walk()):
        if (form_record := unsaved.get(node.id)) and form_record.kind is Kind.AGENT:
            node.id, node.statements = "", copy_description(form_record.description).root.statements
    for node in list(description.walk()):
        node.keep(lambda value: not (isinstance(value, Node) and value.id in unsaved))


def _drop_personal_agents(activities: Iterable[Node]) -> None:
    """Keep corporate bodies, which issue many similar Works. Of a person's Activity keep only the role."""
    for activity in activities:
        activity.set(
            BIB.hasAgent, (each for each in activity.nodes(BIB.hasAgent) if _is_corporate_body(each))
        )
        if not activity.values(BIB.hasAgent):
            activity.statements = {RDF.type: activity.values(RDF.type)}


def _is_corporate_body(agent: Node) -> bool:
    record = Record.objects.live().filter(pk=parse_record_id(agent.id) or "").first()
    return not _CORPORATE_CLASSES.isdisjoint((record.description.root if record else agent).types)
