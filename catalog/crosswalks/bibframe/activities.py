"""Converting Activities: contributions, provision, captures, acquisitions, copyright and origin."""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count, filterfalse, pairwise

from catalog.description.graph import Literal, Node, Value, describe
from catalog.description.kinds import Kind
from catalog.description.ranks import build_rank, get_rank, sort_by_rank
from vocab.namespaces import BF, BFLC, BIB, BIBDT, DCTERMS, FOAF, RDF, VIVO
from vocab.terms import Vocabulary

from . import imprints, roles
from .graph_edits import (
    GraphIndex,
    TwoWay,
    add_missing,
    has_only,
    move_values,
    pop_literals,
    pop_parts,
    pop_values,
    retype,
)


@dataclass(frozen=True, slots=True, eq=False)
class _Form:
    """One of the ways in which BIBFRAME expresses an Activity: a property and a class."""

    predicate: str
    rdf_class: str
    """Kept on an Activity that would otherwise be written back in another form."""
    general: str
    """The Activity class that the form implies by itself."""
    narrower: TwoWay = field(default_factory=lambda: TwoWay({}))

    @property
    def classes(self) -> tuple[str, ...]:
        return (self.general, *self.narrower.by_bibliotek_o)


_CONTRIBUTION = _Form(BF.contribution, BF.Contribution, BIB.ContributorActivity)
_PROVISION = _Form(
    BF.provisionActivity,
    BF.ProvisionActivity,
    BIB.ProviderActivity,
    TwoWay(
        {
            BF.Publication: BIB.PublisherActivity,
            BF.Production: BIB.ProductionActivity,
            BF.Manufacture: BIB.ManufacturerActivity,
            BF.Distribution: BIB.DistributorActivity,
        }
    ),
)
_CAPTURE = _Form(BF.capture, BF.Capture, BIB.CaptureActivity)
_ACQUISITION = _Form(BF.immediateAcquisition, BF.ImmediateAcquisition, BIB.AcquisitionActivity)
_OFFER = _Form(BF.acquisitionSource, BF.AcquisitionSource, BIB.OfferActivity)
# In the order that unranked Activities take.
_FORMS = (_CONTRIBUTION, _PROVISION, _CAPTURE, _ACQUISITION, _OFFER)

# With no agent, an Activity of one of these classes is written as plain statements about the resource.
_AGENTLESS = {
    BIB.CopyrightHolderActivity: TwoWay({BF.copyrightDate: DCTERMS.date}),
    BIB.CreatorActivity: TwoWay({BF.originDate: DCTERMS.date, BF.originPlace: BIB.atLocation}),
}
# A Work's first contribution is the primary one if it has one of these roles.
_CREATOR_CLASSES = frozenset(
    BIB[f"{role}Activity"]
    for role in (
        *("Architect", "Artist", "Author", "Cartographer", "Choreographer", "Compiler", "Composer"),
        *("Creator", "Interviewee", "Inventor", "Photographer", "Programmer", "Sculptor"),
    )
)
PRIMARY_CLASSES = frozenset({BF.PrimaryContribution, BFLC.PrimaryContribution})
_PLAIN_PROPERTIES = tuple(predicate for table in _AGENTLESS.values() for predicate in table.by_bibframe)
PROPERTIES = (*(form.predicate for form in _FORMS), *_PLAIN_PROPERTIES)


def read(graph: GraphIndex) -> None:
    """Convert each BIBFRAME form, and dates of copyright and origin, into ranked Activities."""
    done: set[Node] = set()
    for holder in graph.having(*PROPERTIES):
        kind = graph.kind(holder)
        forms: dict[Node, _Form] = {}
        for form in _FORMS:
            if form.predicate in holder.statements:
                for part in pop_parts(holder, form.predicate):
                    forms[part] = form
        for part, form in forms.items():
            if part not in done:
                done.add(part)
                _read_part(part, form, graph)
            if _choose_form(part, kind) is not form:
                retype(part, adding=[form.rdf_class])
        parts = list(forms)
        if len(parts) > 1:
            parts.sort(key=lambda part: _precedence(part, forms[part]))
        if not holder.statements.keys().isdisjoint(_PLAIN_PROPERTIES):
            parts += _read_agentless(holder, parts)
        if parts:
            add_missing(holder, BIB.hasActivity, parts)
            _assign_ranks(holder, parts)
            _read_primary(holder, kind, parts)


def write(graph: GraphIndex) -> None:
    """Convert each Activity into a BIBFRAME form, keeping ranks only where the order needs them."""
    forms: dict[Node, _Form] = {}
    primaries: list[Node] = []
    for holder in graph.having(BIB.hasActivity):
        kind = graph.kind(holder)
        primary = find_implied_primary(holder, kind)
        primaries += [primary] if primary else []
        holder.set(BIB.hasActivity, sort_by_rank(holder.values(BIB.hasActivity)))
        order = []
        for part in pop_parts(holder, BIB.hasActivity):
            if BIB.CopyrightHolderActivity in part.types:
                add_missing(holder, BF.copyrightDate, part.literals(DCTERMS.date))
            if form := _choose_form(part, kind):
                holder.add(form.predicate, part)
                forms[part] = form
            else:
                _write_plain(holder, part)
            order.append((_precedence(part, form, primary), part))
        if all(before < after for (before, _), (after, _) in pairwise(order)):
            for _, part in order:
                pop_values(part, VIVO.rank)
    for part, form in forms.items():
        _write_part(part, form, graph)
    for part in forms:
        if part in primaries or BFLC.PrimaryContribution in part.types:
            retype(part, adding=[BF.PrimaryContribution])


def _choose_form(activity: Node, kind: Kind | None) -> _Form | None:
    """Return the form in which to write an Activity, or None for plain statements with no node."""
    types, has_agent = tuple(activity.types), bool(activity.statements.get(BIB.hasAgent))
    if marked := _marked_form(types):
        return marked
    is_plain = _legacy_credits(activity) if has_agent else _agentless_table(activity)
    return None if is_plain else _usual_form(types, kind, has_agent)


@lru_cache(maxsize=1024)
def _marked_form(types: tuple[str, ...]) -> _Form | None:
    """Return the form that a BIBFRAME class among these requires, if any."""
    if not PRIMARY_CLASSES.isdisjoint(types):
        return _CONTRIBUTION
    return next((form for form in _FORMS if form.rdf_class in types), None)


@lru_cache(maxsize=1024)
def _usual_form(types: tuple[str, ...], kind: Kind | None, has_agent: bool) -> _Form:
    if kind is not Kind.WORK and not set(types).isdisjoint(_PROVISION.classes):
        return _PROVISION
    if kind is Kind.INSTANCE and BIB.PrinterActivity in types:
        return _PROVISION
    unnamed = () if has_agent else (_OFFER,)
    return next((form for form in (_CAPTURE, _ACQUISITION, *unnamed) if form.general in types), _CONTRIBUTION)


def _read_part(part: Node, form: _Form, graph: GraphIndex) -> None:
    types = part.types
    narrower = list(filter(form.narrower.by_bibframe.__contains__, types))
    retype(
        part,
        without=[form.rdf_class, *narrower],
        adding=[BIB.Activity, *map(form.narrower.by_bibframe.__getitem__, narrower)],
    )
    if BF.role in part.statements:
        roles.read(part, graph, excluding=() if form is _CONTRIBUTION else form.classes)
    if form is _PROVISION:
        imprints.read(part)
        if narrower == [BF.Manufacture] and BIB.PrinterActivity in part.types:
            retype(part, without=[BIB.ManufacturerActivity])
    else:
        move_values(part, BF.date, DCTERMS.date)
    move_values(part, BF.agent, BIB.hasAgent)
    move_values(part, BF.place, BIB.atLocation)
    if form not in (_CONTRIBUTION, _PROVISION) or not (
        BIB.Activity in types or part.values(BF.role) or _activity_classes(graph.vocabulary, *part.types)
    ):
        retype(part, adding=[form.general])


def _write_part(part: Node, form: _Form, graph: GraphIndex) -> None:
    types = part.types
    roles.write(part, graph, excluding=() if form is _CONTRIBUTION else form.classes)
    narrower = [theirs for ours, theirs in form.narrower.by_bibliotek_o.items() if ours in types]
    if form is _PROVISION:
        imprints.write(part)
        if BIB.PrinterActivity in types and not narrower:
            narrower = [BF.Manufacture]
    # An Activity with no role keeps bib:Activity, or it would be read back with the form's general role.
    roleless = set(types) <= {BIB.Activity, form.rdf_class, *PRIMARY_CLASSES} and not part.values(BF.role)
    implied = {*form.classes, *([] if roleless else [BIB.Activity])}
    if form is _PROVISION and (len(_activity_classes(graph.vocabulary, *types)) > 1 or part.values(BF.role)):
        implied.remove(form.general)
    retype(part, without=implied, adding=[form.rdf_class, *narrower])


@lru_cache(maxsize=1024)
def _activity_classes(vocabulary: Vocabulary, *classes: str) -> tuple[str, ...]:
    return tuple(each for each in classes if BIB.Activity in vocabulary.ancestors(each))


def _agentless_table(activity: Node) -> TwoWay | None:
    """Return the properties by which an Activity can be written as plain statements, if it can be."""
    roles_stated = [each for each in activity.types if each != BIB.Activity]
    table = _AGENTLESS.get(roles_stated[0]) if len(roles_stated) == 1 else None
    if table and has_only(activity, RDF.type, VIVO.rank, *table.by_bibliotek_o):
        return table if any(map(activity.values, table.by_bibliotek_o)) else None
    return None


def _legacy_credits(activity: Node) -> list[Value]:
    """Return the text of a credits note that a converter could only attach to a general Activity."""
    if not (
        {BIB.Activity}.issuperset(activity.types) and has_only(activity, RDF.type, VIVO.rank, BIB.hasAgent)
    ):
        return []
    names = [agent.literal(FOAF.name) for agent in activity.nodes(BIB.hasAgent)]
    legacy: list[Value] = [Literal(n.text) for n in names if n and n.datatype == BIBDT.legacySourceData]
    return legacy if len(legacy) == len(names) else []


def _read_agentless(holder: Node, parts: list[Node]) -> list[Node]:
    holders_of_copyright = [part for part in parts if BIB.CopyrightHolderActivity in part.types]
    known = [date for part in holders_of_copyright for date in part.values(DCTERMS.date)]
    made = [
        describe(BIB.Activity, BIB.CopyrightHolderActivity).add(DCTERMS.date, date)
        for date in pop_literals(holder, BF.copyrightDate)
        if date not in known
    ]
    origin = describe(BIB.Activity, BIB.CreatorActivity)
    for theirs, ours in _AGENTLESS[BIB.CreatorActivity].by_bibframe.items():
        origin.add(ours, *pop_values(holder, theirs))
    return [*made, origin] if _agentless_table(origin) else made


def _write_plain(holder: Node, activity: Node) -> None:
    add_missing(holder, BF.credits, _legacy_credits(activity))
    if table := _agentless_table(activity):
        for ours, theirs in table.by_bibliotek_o.items():
            add_missing(holder, theirs, activity.values(ours))


def _precedence(part: Node, form: _Form | None, primary: Node | None = None) -> tuple[int, bool]:
    """Return the sort key that orders unranked Activities: by form, with the primary one first."""
    if form is None:
        return len(_FORMS), BIB.CopyrightHolderActivity not in part.types
    return _FORMS.index(form), part is not primary and PRIMARY_CLASSES.isdisjoint(part.types)


def _assign_ranks(holder: Node, parts: list[Node]) -> None:
    """Give each unranked part the lowest free rank, and sort the holder's Activities."""
    activities = holder.values(BIB.hasActivity)
    taken = set(map(get_rank, activities))
    free = filterfalse(taken.__contains__, count(1))
    for part in parts:
        if not part.values(VIVO.rank):
            part.add(VIVO.rank, build_rank(next(free)))
    holder.set(BIB.hasActivity, sort_by_rank(activities))


def _first_creator(ranked: list[Value], kind: Kind | None) -> Node | None:
    for part in ranked if kind is Kind.WORK else ():
        if isinstance(part, Node) and part.values(BIB.hasAgent):
            creates = (
                not _CREATOR_CLASSES.isdisjoint(part.types) and _choose_form(part, kind) is _CONTRIBUTION
            )
            return part if creates else None
    return None


def _marked_primary(holder: Node) -> list[Node]:
    return [part for part in holder.nodes(BIB.hasActivity) if not PRIMARY_CLASSES.isdisjoint(part.types)]


def find_implied_primary(holder: Node, kind: Kind | None) -> Node | None:
    """Return the Activity that is primary by its role and rank alone, if none is marked as primary."""
    first = _first_creator(sort_by_rank(holder.values(BIB.hasActivity)), kind)
    return first if first and BF.Contribution not in first.types and not _marked_primary(holder) else None


def _read_primary(holder: Node, kind: Kind | None, arrived: list[Node]) -> None:
    """Mark whether a contribution is primary only where its role and rank would imply otherwise."""
    first = _first_creator(holder.values(BIB.hasActivity), kind)
    if first and first in arrived:
        marked = _marked_primary(holder)
        if marked == [first]:
            retype(first, without=[BF.PrimaryContribution])
        elif not marked:
            retype(first, adding=[BF.Contribution])
