"""The rules for what carries over from a record to one that is made from it."""

from dataclasses import dataclass

from catalog.crosswalks.marc.terms import FIELD_LAYOUT, RELATIONSHIPS, UNMAPPED_FIELD
from catalog.description import Description, Kind, Node
from catalog.description.document import copy_description
from catalog.description.normalisers import is_empty_part
from catalog.editor.form_records import strip_identity
from vocab.namespaces import BF, BFLC, BIB, DCTERMS, OA, RDAU, RDF, SKOS

TITLES = frozenset({BIB.hasPreferredTitle, BF.title})
# True of one record only, whatever is made from it.
_NEVER_CARRIED = frozenset(
    {
        BF.instanceOf,
        BF.itemOf,
        BF.otherPhysicalFormat,
        BF.otherEdition,
        BF.electronicLocator,
        BF.seriesEnumeration,
        BFLC.aap,
        BFLC["aap-normalized"],
        SKOS.altLabel,
        FIELD_LAYOUT,
        UNMAPPED_FIELD,
    }
)
# True of one printing only.
_PRINTING_DETAILS = frozenset(
    {
        BF.editionStatement,
        BF.editionEnumeration,
        BF.copyrightDate,
        BF.provisionActivityStatement,
        BF.publicationStatement,
        BF.distributionStatement,
        BF.manufactureStatement,
        BF.productionStatement,
        BFLC.projectedProvisionDate,
        BF.extent,
        BF.firstIssue,
        BF.lastIssue,
    }
)
_DATING = (DCTERMS.date, BFLC.simpleDate, FIELD_LAYOUT)
_STAMPS = (DCTERMS.creator, DCTERMS.created, DCTERMS.modified)
_DATASETS = "http://id.loc.gov/resources/"


@dataclass(frozen=True, slots=True)
class CarryOverRule:
    """What carries over: all but the original's identity, its relationships and those named here."""

    only: frozenset[str] | None = None
    """If given, only these properties carry over."""
    without: frozenset[str] = frozenset()
    notes: frozenset[str] | None = None
    """If given, only annotations with these motivations carry over."""
    without_roles: frozenset[str] = frozenset()

    def apply(self, original: Description, kind: Kind, team_id: int) -> Description:
        """Return a copy of the original with only what carries over. `team_id` is the team that owns it."""
        root = copy_description(original).root
        strip_identity(root, team_id)
        for predicate in [each for each in root.statements if not self._carries(each, root, kind)]:
            root.set(predicate, [])
        root.set(DCTERMS.isPartOf, (each for each in root.nodes(DCTERMS.isPartOf) if not _is_dataset(each)))
        root.set(BF.relation, (each for each in root.nodes(BF.relation) if _is_series(each)))
        root.set(BIB.isTargetOf, (each for each in root.nodes(BIB.isTargetOf) if self._carries_note(each)))
        _clear(root.nodes(BF.relation), BF.seriesEnumeration)
        _clear(root.nodes(BF.classification), BF.itemPortion)
        _clear(root.nodes(BIB.isTargetOf), *_STAMPS)
        if kind is not Kind.WORK:
            _clear(root.nodes(BIB.hasActivity), *_DATING)
        root.set(
            BIB.hasActivity, (each for each in root.nodes(BIB.hasActivity) if self._carries_activity(each))
        )
        return copy_description(Description(root))

    def _carries(self, predicate: str, root: Node, kind: Kind) -> bool:
        is_relationship = predicate in RDAU and bool(root.nodes(predicate))
        is_of_a_printing = kind is Kind.INSTANCE and predicate in _PRINTING_DETAILS
        if is_relationship or is_of_a_printing or predicate in _NEVER_CARRIED | self.without:
            return False
        return self.only is None or predicate in self.only or predicate == RDF.type

    def _carries_note(self, note: Node) -> bool:
        return self.notes is None or not self.notes.isdisjoint(note.iris(OA.motivatedBy))

    def _carries_activity(self, activity: Node) -> bool:
        return self.without_roles.isdisjoint(activity.types) and not is_empty_part(activity)


def _is_dataset(whole: Node) -> bool:
    return whole.id.startswith(_DATASETS) and "/" not in whole.id.removeprefix(_DATASETS).rstrip("/")


def _is_series(relation: Node) -> bool:
    return RELATIONSHIPS.series in relation.iris(BF.relationship)


def _clear(parts: list[Node], *predicates: str) -> None:
    for part in parts:
        for predicate in predicates:
            part.set(predicate, [])
