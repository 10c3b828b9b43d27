"""852 and 856: locations of copies, and electronic locations."""

from catalog.crosswalks.marc import joined_text
from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.read_context import CataloguingPractice, Holder, ReadContext
from catalog.crosswalks.marc.record import DataField
from catalog.crosswalks.marc.rules import Rule
from catalog.crosswalks.marc.subfield_plans import SubfieldPlan
from catalog.crosswalks.marc.subfields import MATERIALS_SPECIFIED, JoinedText, Link, Slot, Text, get_code, via
from catalog.crosswalks.marc.terms import ORGANIZATIONS
from catalog.crosswalks.marc.write_context import WriteContext
from catalog.description.graph import Literal, Node
from vocab.namespaces import BF, RDF, RDFS

_SHELVING_SCHEMES = {BF.ShelfMarkLcc: "0", BF.ShelfMarkDdc: "1", BF.ShelfMarkNlm: "2"}
_ACCESS_METHODS = {"mailto": "0", "ftp": "1", "telnet": "2", "http": "4", "https": "4"}


class _ShelfMarkSlot(JoinedText):
    """The slot for a shelf mark, under bf:shelfMark or bf:identifiedBy, with a value or a label."""

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        marks = [
            *node.nodes(BF.shelfMark),
            *(e for e in node.nodes(BF.identifiedBy) if BF.Barcode not in e.types),
        ]
        for mark in marks[:1]:
            out.use(BF.shelfMark, [mark])
            out.use(BF.identifiedBy, [mark])
            if text := out.text(mark, RDF.value) or out.text(mark):
                return joined_text.write(mark, text, codes, _as_class_number)
        return []


def _as_class_number(text: str) -> list[Subfield]:
    return [("h", text)]


class _LocationSlot(Text):
    """The slot for 852 $a. It prefers the holding library's MARC code to its name."""

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        written = Text.write(self, node, codes, out)
        listed = [get_code(each, ORGANIZATIONS) for each in node.nodes(BF.heldBy) if each.id in ORGANIZATIONS]
        return [(codes, listed[0])] if listed else written


class _ItemRule(Rule):
    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        types = (each for mark in part.nodes(BF.shelfMark) for each in mark.types)
        return next(filter(None, map(_SHELVING_SCHEMES.get, types)), " ") + " "


class _UrlRule(Rule):
    """A rule for 856. The URL's scheme gives the first indicator."""

    def fits(self, value: Node, out: WriteContext) -> bool:
        has_other_rule = self.predicate != BF.note and RDFS.label in value.statements
        return BF.electronicLocator in value.statements and not has_other_rule

    @property
    def precision(self) -> float:
        """Higher than a general note's, and lower than that of a note with a type."""
        return 0.5

    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        scheme = dict(subfields).get("u", "").partition(":")[0]
        return _ACCESS_METHODS.get(scheme.lower(), " ") + self.sample.indicators[1]


class _ContentsUrlRule(_UrlRule):
    def read(self, source: DataField, plan: SubfieldPlan, intake: ReadContext) -> bool:
        is_contents = dict(source.subfields).get("3", "").casefold().startswith("table of contents")
        return is_contents and super().read(source, plan, intake)


class _ResourceUrlRule(_UrlRule):
    """The rule for the Instance's own URL. A note with the same URL stores the rest of the field."""

    def fits(self, value: Node, out: WriteContext) -> bool:
        own = {each.id for each in out.nodes(BF.electronicLocator)}
        return not own.isdisjoint(value.iris(BF.electronicLocator))

    def write(self, subject: Node, value: Node, out: WriteContext) -> bool:
        out.settle(BF.electronicLocator, value.values(BF.electronicLocator))
        return super().write(subject, value, out)

    def attach(self, value: Node, part: Node, layout: Literal | None, intake: ReadContext) -> bool:
        known, iris = intake.instance.iris(BF.electronicLocator), part.iris(BF.electronicLocator)
        intake.instance.add(BF.electronicLocator, *(Node(iri) for iri in iris if iri not in known))
        needs_note = layout or len(intake.current.subfields) > 1
        return not needs_note or super().attach(value, part, layout, intake)


_URL_NOTE_SLOTS: dict[str, Slot] = {"3": MATERIALS_SPECIFIED, "u": Link(), "z": Text()}

RULES = (
    _ItemRule(
        "852 ## $a XxU $b Map room $h G3732 .C6 $p 31234000123456 $z Lacks sheet 2.",
        Holder.INSTANCE,
        BF.hasItem,
        {
            "3": MATERIALS_SPECIFIED,
            "a": _LocationSlot(path=via(BF.heldBy, BF.Agent), joiner=" ; "),
            "b": Text(path=via(BF.sublocation, BF.Sublocation)),
            "khijm": _ShelfMarkSlot(RDF.value, via(BF.shelfMark, BF.ShelfMark), split=_as_class_number),
            "p": Text(RDF.value, via(BF.identifiedBy, BF.Barcode, telling=True), joiner=" ; "),
            "z": Text(path=via(BF.note, BF.Note)),
        },
        general=BF.Item,
        needs="abhjp",
    ),
    _ContentsUrlRule(
        "856 41 $3 Table of contents $u https://example.org/contents",
        Holder.WORK,
        BF.tableOfContents,
        {"3": MATERIALS_SPECIFIED, "u": Link()},
        general=BF.TableOfContents,
        needs="u",
    ),
    _UrlRule(
        "856 42 $3 Publisher description $u https://example.org/about",
        Holder.INSTANCE,
        BF.supplementaryContent,
        {"3": Text(path=via(BF.note, BF.Note), joiner=", "), "u": Link()},
        general=BF.SupplementaryContent,
        needs="u",
        telling=1,
    ),
    _ResourceUrlRule(
        "856 40 $u https://example.org/maine $z Free to read",
        Holder.INSTANCE,
        BF.note,
        _URL_NOTE_SLOTS,
        general=BF.Note,
        needs="u",
    ),
)
WRITE_ONLY_RULES = (
    _UrlRule(
        "856 42 $u https://example.org/review $z A review",
        Holder.INSTANCE,
        BF.note,
        _URL_NOTE_SLOTS,
        needs="u",
    ),
    _UrlRule(
        "856 40 $u https://example.org/maine",
        Holder.INSTANCE,
        BF.electronicLocator,
        _URL_NOTE_SLOTS,
        needs="u",
    ),
)
