"""440, 490 and 700 to 830: series, related works and linking entries."""

from dataclasses import dataclass, replace
from typing import Any

from catalog.crosswalks.marc import headings
from catalog.crosswalks.marc.authority_ids import AuthorityIds, is_public_iri
from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.punctuation import Punctuation
from catalog.crosswalks.marc.read_context import CataloguingPractice, Holder, ReadContext
from catalog.crosswalks.marc.record import DataField
from catalog.crosswalks.marc.rules import IndicatorMap, LiteralRule, Rule
from catalog.crosswalks.marc.subfield_plans import SubfieldCodes
from catalog.crosswalks.marc.subfields import MATERIALS_SPECIFIED, JoinedText, Slot, SlotTarget, Text, via
from catalog.crosswalks.marc.terms import RELATIONSHIPS, STATUSES
from catalog.crosswalks.marc.write_context import WriteContext, get_identity
from catalog.description.graph import Literal, Node, describe
from vocab.namespaces import BF, BFLC, RDF, RDFS

from .numbers import SystemNumber

_RELATED = RELATIONSHIPS.relatedwork
_PART = RELATIONSHIPS.part
_SERIES = RELATIONSHIPS.series
# These may lead to a Work, Instance or Item, but not as a related one.
_NOT_LINKS = frozenset(
    {BF.subject, BF.genreForm, BF.expressionOf, BF.instanceOf, BF.hasInstance, BF.hasItem, BF.itemOf}
)


@dataclass(eq=False)
class _RelationRule(Rule):
    """A rule whose part is the related resource, and whose value is the bf:Relation that leads to it."""

    relationship: str = _RELATED

    def new_relation(self, source: DataField, part: Node) -> Node:
        relation = describe(BF.Relation).add(BF.relationship, Node(self.relationship))
        return relation.add(BF.associatedResource, part)

    def part_of(self, value: Node) -> Node:
        return next(iter(value.nodes(BF.associatedResource)), value)

    def fits(self, value: Node, out: WriteContext) -> bool:
        is_catch_all = self.relationship == _RELATED
        return (is_catch_all or self.relationship in value.iris(BF.relationship)) and super().fits(value, out)

    @property
    def precision(self) -> float:
        return super().precision + 2 * (self.relationship != _RELATED)


class _AddedEntryRule(_RelationRule):
    """A rule for a name-title or uniform title added entry, which maps to a Hub."""

    def applies_to(self, indicators: str, codes: SubfieldCodes) -> bool:
        return (self.tag.endswith(headings.TITLE) or "t" in codes) and super().applies_to(indicators, codes)

    def fits(self, value: Node, out: WriteContext) -> bool:
        part = self.part_of(value)
        is_entry = BF.Hub in part.types or self.relationship == _SERIES
        return (
            is_entry
            and (headings.get_tag_family(part) or headings.TITLE) == self.tag[1:]
            and super().fits(value, out)
        )

    @property
    def precision(self) -> float:
        return super().precision + 1

    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        if self.tag.endswith(headings.TITLE):
            return self.sample.indicators
        return headings.get_first_indicator(part, self.tag[1:], subfields) + self.sample.indicators[1]


@dataclass(frozen=True, slots=True)
class _RelationshipSlot(Slot):
    """The slot for $i, which is written for any relationship that the tag does not imply."""

    implied: str = ""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        node.add(
            BF.relationship,
            *(describe(BF.Relationship).add(RDFS.label, Literal(text)) for _, text in subfields),
        )
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        kinds = [each for each in node.nodes(BF.relationship) if each.id not in (self.implied, _RELATED)]
        own = [text for each in kinds if each.is_part for text in out.texts(each)[:1]]
        listed = (
            each.text(RDFS.label) or out.vocabulary.label(each.id) for each in kinds if not each.is_part
        )
        return [(codes, text) for text in own or [label[:1].upper() + label[1:] for label in listed]]


class _CitedTitleSlot(Text):
    """The slot for a linking entry's title, which may have parts or be only a label."""

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        text = headings.build_full_title(next(iter(node.nodes(BF.title)), node), out)
        return [(codes, text)] if text else []


class _CreatorSlot(Slot):
    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        if len(subfields) == 1:
            agent = describe(BF.Agent).add(RDFS.label, Literal(subfields[0][1]))
            node.add(BF.contribution, describe(BF.PrimaryContribution).add(BF.agent, agent))
        return len(subfields) == 1

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        creator = headings.find_creator(node)
        return [(codes, text) for text in out.texts(creator)[:1]] if creator else []


class _ResourceIriSlot(Slot):
    """The write-only slot for the related resource's IRI."""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        return False

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        return [(codes, node.id)] if is_public_iri(node.id) else []


class _LinkingEntryRule(_RelationRule):
    """A rule for a linking entry, 760 to 787."""

    def part_of(self, value: Node) -> Node:
        """Merge the cited Work and its Instance, between which the Library of Congress divides an entry."""
        part = super().part_of(value)
        instances = part.nodes(BF.hasInstance)
        if len(instances) != 1 or BF.adminMetadata in instances[0].statements:
            return part
        numbers = {BF.identifiedBy: part.values(BF.identifiedBy) + instances[0].values(BF.identifiedBy)}
        return Node(part.id, instances[0].statements | part.statements | numbers)

    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        has_words = self.telling is None and subfields[0][0] == "i"
        return "08" if has_words else self.sample.indicators


def prepare(out: WriteContext) -> None:
    """Before writing, turn direct links to related resources into bf:Relations, and skip duplicates.

    A relationship may be stated as a bf:Relation, by its own property, or both.
    """
    related = [target for each in out.nodes(BF.relation) for target in each.nodes(BF.associatedResource)]
    targets = {get_identity(each) for each in related}
    for predicate in out.statements.keys() - _NOT_LINKS:
        out.settle(predicate, [each for each in out.nodes(predicate) if get_identity(each) in targets])
    hubs = {get_identity(each) for each in out.nodes(BF.expressionOf)[:1]}
    for relation in out.nodes(BF.relation):
        if any(get_identity(each) in hubs for each in relation.nodes(BF.associatedResource)):
            out.settle(BF.relation, [relation])
    for predicate in [each for each in out.statements if each not in _NOT_LINKS]:
        for each in list(out.unwritten(predicate)):
            if isinstance(each.value, Node) and headings.is_work(each.value):
                relation = Node().add(BF.relationship, Node(predicate)).add(BF.associatedResource, each.value)
                out.statements[BF.relation].append(replace(each, value=relation))
                out.settle(predicate, [each.value])


def _identifier_slot(rdf_class: str) -> Slot:
    return Text(RDF.value, via(BF.identifiedBy, rdf_class, telling=True))


_TITLE = _CitedTitleSlot(BF.mainTitle, via(BF.title, BF.Title))
_VOLUME = Text(BF.seriesEnumeration, on=SlotTarget.RELATION)
_SERIES_MARKS = {"v": " ;", "x": ",", "a": "."}


def _series_rule(example: str, codes: str, **options: Any) -> Rule:
    slots: dict[str, Slot] = {
        "3": MATERIALS_SPECIFIED,
        codes: JoinedText(BF.mainTitle, via(BF.title, BF.Title))
        if codes != "a"
        else Text(BF.mainTitle, via(BF.title, BF.Title)),
        "x": _identifier_slot(BF.Issn),
        "v": _VOLUME,
    }
    return _RelationRule(
        example,
        Holder.WORK,
        BF.relation,
        slots,
        _SERIES,
        kind=BF.Series,
        facts={BF.status: STATUSES.t},
        punctuation=Punctuation(_SERIES_MARKS),
        **options,
    )


def _added_entry(example: str, relationship: str = _RELATED) -> Rule:
    family = example[1:3]
    slots: dict[str, Slot] = {
        "i": _RelationshipSlot(on=SlotTarget.RELATION, implied=relationship),
        headings.get_subfield_codes(family): headings.Heading(family=family),
        "x": _identifier_slot(BF.Issn),
        "v": _VOLUME,
        "01": AuthorityIds(),
    }
    marks = {"v": " ;", "x": ",", "ia": ":", headings.ROLE_CODES[family]: ","}
    return _AddedEntryRule(
        example,
        Holder.WORK,
        BF.relation,
        slots,
        relationship,
        telling=1 if relationship == _PART else None,
        filing={"730": 0, "830": 1}.get(example[:3]),
        punctuation=Punctuation(marks, end="."),
    )


def _uncontrolled_title(example: str, relationship: str) -> Rule:
    slots = {"anp": JoinedText(BF.mainTitle, via(BF.title, BF.Title))}
    telling = 1 if relationship == _PART else None
    return _RelationRule(
        example,
        Holder.WORK,
        BF.relation,
        slots,
        relationship,
        general=BF.Work,
        kind=BFLC.Uncontrolled,
        telling=telling,
        filing=0,
        punctuation=Punctuation(end="."),
    )


def _linking_entry(example: str, code: str, **options: Any) -> Rule:
    slots: dict[str, Slot] = {
        "i": _RelationshipSlot(on=SlotTarget.RELATION, implied=RELATIONSHIPS[code]),
        "a": _CreatorSlot(),
        "t": _TITLE,
        "b": Text(BF.editionStatement, joiner=", "),
        "d": Text(BF.provisionActivityStatement, joiner=" ; "),
        "g": Text(BF.part),
        "h": Text(path=via(BF.extent, BF.Extent), joiner=" + "),
        "k": Text(BF.seriesStatement),
        "n": Text(path=via(BF.note, BF.Note)),
        "x": _identifier_slot(BF.Issn),
        "z": _identifier_slot(BF.Isbn),
        "w": SystemNumber(path=via(BF.identifiedBy, BF.Identifier, telling=True)),
        "o": _ResourceIriSlot(),
    }
    return _LinkingEntryRule(
        example,
        Holder.WORK,
        BF.relation,
        slots,
        RELATIONSHIPS[code],
        general=BF.Instance,
        needs="atxzwo",
        telling=1 if example.startswith(("780", "785")) else None,
        punctuation=Punctuation({"ia": ":", "it": ":", "is": ":", "at": ".", "as": ".", "b": ".", "d": "."}),
        **options,
    )


RULES = (
    _series_rule(
        "490 1# $a Harbor guides, $x 0378-5955 ; $v no. 7",
        "a",
        meanings=(IndicatorMap(0, BF.status, {"1": STATUSES.tr}, "0"),),
    ),
    _series_rule("440 #4 $a The harbor guides. $p Maine ; $v 7", "anp", filing=1, is_rare=True),
    _added_entry("700 12 $i Container of (work): $a Quill, Ada. $t Songs. $k Selections.", _PART),
    _added_entry("710 22 $a Tide Trust. $t Charter.", _PART),
    _added_entry("711 22 $a Festival of Maps. $t Papers.", _PART),
    _added_entry("730 02 $a Beowulf. $l English.", _PART),
    _added_entry("700 1# $a Quill, Ada, $d 1901-1980. $t Sonatas, $m piano, $n no. 2."),
    _added_entry("710 1# $a Maine. $t Constitution."),
    _added_entry("711 2# $a Festival of Maps. $t Catalog."),
    _added_entry("730 4# $a The tide (Radio program)"),
    _uncontrolled_title("740 02 $a Ebb.", _PART),
    _uncontrolled_title("740 4# $a The flood. $n Part 2.", _RELATED),
    _added_entry("800 1# $a Quill, Ada. $t Works ; $v 3.", _SERIES),
    _added_entry("810 2# $a Tide Trust. $t Bulletin ; $v 12.", _SERIES),
    _added_entry("811 2# $a Festival of Maps. $t Papers ; $v 2.", _SERIES),
    _added_entry("830 #0 $a Harbor guides ; $v no. 7.", _SERIES),
    _linking_entry("760 0# $t Harbor guides $x 0378-5955", "series", is_rare=True),
    _linking_entry("762 0# $t Island guides", "subseries"),
    _linking_entry("765 0# $a Quill, Ada. $t Côte du Maine", "translationof"),
    _linking_entry("767 0# $t Küste von Maine", "translatedas"),
    _linking_entry("770 0# $t Tide tables", "supplement"),
    _linking_entry("772 0# $t Coast pilot", "supplementto"),
    _linking_entry("773 0# $t Tidal notes $g Vol. 2, p. 4-9 $w (OCoLC)1234567", "partof"),
    _linking_entry("774 0# $t Ebb", "part"),
    _linking_entry("775 0# $t Coast of Maine. $b 2nd ed.", "otheredition"),
    _linking_entry(
        "776 08 $i Print version: $t Coast of Maine $z 9780306406157 $w (DLC)  2001012345",
        "otherphysicalformat",
    ),
    _linking_entry("777 0# $t Tide tables", "issuedwith"),
    _linking_entry("780 00 $t Tidal notes", "continuationof"),
    _linking_entry("780 01 $t Tidal notes", "continuationinpartof"),
    _linking_entry("780 02 $t Tidal notes", "precededby"),
    _linking_entry("780 04 $t Tidal notes", "mergerof"),
    _linking_entry("780 05 $t Tidal notes", "absorptionof"),
    _linking_entry("780 07 $t Tidal notes", "separatedfrom"),
    _linking_entry("785 00 $t Tides", "continuedby"),
    _linking_entry("785 01 $t Tides", "continuedinpartby"),
    _linking_entry("785 02 $t Tides", "succeededby"),
    _linking_entry("785 04 $t Tides", "absorbedby"),
    _linking_entry("785 06 $t Tides", "splitinto"),
    _linking_entry("785 07 $t Tides", "mergedtoform"),
    _linking_entry("786 0# $t Tide gauge readings", "datasource"),
    _linking_entry("787 08 $i Reviewed in: $t Tidal notes", "relatedwork"),
)
WRITE_ONLY_RULES = (
    LiteralRule(
        "490 0# $a Harbor guides ; $v 7",
        Holder.INSTANCE,
        BF.seriesStatement,
        {"a": Text(), "v": Text(BF.seriesEnumeration, on=SlotTarget.HOLDER)},
        punctuation=Punctuation(_SERIES_MARKS),
    ),
)
