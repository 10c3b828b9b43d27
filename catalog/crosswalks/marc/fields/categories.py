"""336 to 338: content, media and carrier types, which are inferred for records that lack these fields."""

import re
from dataclasses import dataclass
from functools import lru_cache

from catalog.crosswalks.bibframe import category_terms
from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.read_context import Holder, ReadContext
from catalog.crosswalks.marc.record import DataField
from catalog.crosswalks.marc.rules import Rule
from catalog.crosswalks.marc.subfield_plans import SubfieldPlan
from catalog.crosswalks.marc.subfields import Slot, Text, get_code, via
from catalog.crosswalks.marc.terms import GENRE_SCHEMES
from catalog.crosswalks.marc.write_context import WriteContext
from catalog.description.graph import Literal, Node, describe
from vocab.categories import Aspect, Category
from vocab.namespaces import BF, BFLC, RDFS

_SOURCES = {Aspect.CONTENT: "rdacontent", Aspect.MEDIA: "rdamedia", Aspect.CARRIER: "rdacarrier"}
_PROPERTIES = {"a": RDFS.label, "b": BF.code, "2": BF.source}
_CARRIERS_BY_EXTENT = {
    "online resource": "cr",
    "(?:sound|audio) disc": "sd",
    "(?:sound |audio)cassette": "ss",
    "(?:sound |audio)tape reel": "st",
    "videodisc": "vd",
    "videocassette": "vf",
    "film reel": "mr",
    "filmstrip": "gf",
    "slide": "gs",
    "transparenc": "gt",
    "microfiche": "he",
    "microfilm": "hd",
    "computer (?:optical |laser optical )?dis[ck]": "cd",
    "CD-ROM": "cd",
    "atlas": "nc",
    "score": "nc",
    "(?:map|sheet|poster|print|photograph|broadside)": "nb",
}
_EXTENT = re.compile(r"[\d\s]*+(?:{})".format("|".join(f"({words})" for words in _CARRIERS_BY_EXTENT)))


@lru_cache(maxsize=512)
def find_category(aspect: Aspect, words: str) -> Category | None:
    """Return the content, media or carrier type with this code or label, or None."""
    return category_terms.get_categories_by_name(aspect).get(words.casefold().rstrip(" ."))


def build_category_term(each: Category) -> Node:
    return Node(category_terms.MARC_LISTS[each.aspect][each.code])


def get_codes(holder: Node, aspect: Aspect) -> list[str]:
    """Return the distinct codes of a Work's or Instance's content, media or carrier types."""
    found: dict[str, None] = {}
    for value in holder.nodes(category_terms.PROPERTIES[aspect]):
        if (
            meant := category_terms.find_category(value, aspect)
            if value.statements
            else _find_category_by_iri(value.id, aspect)
        ):
            found[meant.code] = None
    return list(found)


@lru_cache(maxsize=512)
def _find_category_by_iri(iri: str, aspect: Aspect) -> Category | None:
    return category_terms.find_category(Node(iri), aspect)


def add_categories(holder: Node, aspect: Aspect, found_codes: list[str]) -> None:
    """Add the content, media or carrier types with these codes to a Work or Instance."""
    for code in dict.fromkeys(found_codes):
        if found := find_category(aspect, code):
            holder.add(category_terms.PROPERTIES[aspect], build_category_term(found))
        elif aspect is Aspect.CARRIER and (media := find_category(Aspect.MEDIA, code[:1])):
            # MARC's "other" carriers have no class to imply their media type, so it is stated too.
            other = describe(BF.Carrier, id=category_terms.MARC_LISTS[aspect][code])
            other.add(RDFS.label, Literal(f"other {media.label.lower()} carrier")).add(BF.code, Literal(code))
            holder.add(BF.carrier, other).add(BF.media, build_category_term(media))


def infer_carrier_from_extent(intake: ReadContext) -> str:
    """Return the carrier code that the first 300 $a implies, or ""."""
    extent = next((each.first("a") for each in intake.record.data_fields("300")), "")
    match = _EXTENT.match(extent)
    return list(_CARRIERS_BY_EXTENT.values())[match.lastindex - 1] if match and match.lastindex else ""


@dataclass(frozen=True, slots=True)
class _CategorySlot(Slot):
    """The slot for a type's term ($a), code ($b) and source ($2)."""

    aspect: Aspect = Aspect.CONTENT

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        if len(dict(subfields)) < len(subfields):
            return False
        for code, text in subfields:
            node.add(
                _PROPERTIES[code],
                describe(BF.Source).add(BF.code, Literal(text)) if code == "2" else Literal(text),
            )
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        meant = category_terms.find_category(node, self.aspect)
        label, code = node.text(RDFS.label), node.text(BF.code)
        source = next((get_code(each, GENRE_SCHEMES) for each in node.nodes(BF.source)), "")
        if meant and not node.is_part:
            label, code, source = meant.label.lower(), meant.code, ""
        if not source and (meant or category_terms.is_listed(node, self.aspect)):
            code = code or (meant.code if meant else node.id.rpartition("/")[2])
            source = _SOURCES[self.aspect]
        return [each for each in zip(codes, (label, code, source), strict=True) if each[1]]


@dataclass(eq=False)
class _CategoryRule(Rule):
    aspect: Aspect = Aspect.CONTENT

    def read(self, source: DataField, plan: SubfieldPlan, intake: ReadContext) -> bool:
        """Read standard RDA terms as bare IRIs, and any other field as a part."""
        if not (iris := _find_standard_terms(self.aspect, tuple(source.subfields))):
            return super().read(source, plan, intake)
        holder = intake.holder(self.holder)
        known = holder.iris(self.predicate)
        holder.add(self.predicate, *[Node(iri) for iri in iris if iri not in known])
        return True


@lru_cache(maxsize=512)
def _find_standard_terms(aspect: Aspect, subfields: tuple[Subfield, ...]) -> tuple[str, ...]:
    """Return the IRIs of the field's RDA terms, or () if it contains anything else."""
    meant = dict.fromkeys(find_category(aspect, text) for code, text in subfields if code in "ab")
    known = list(filter(None, meant))
    labels = {text.casefold() for code, text in subfields if code == "a"}
    is_standard = len(known) == len(meant) and labels <= {each.label.casefold() for each in known}
    others = [each for each in subfields if each[0] not in "ab"]
    return (
        tuple(build_category_term(each).id for each in known)
        if is_standard and others in ([], [("2", _SOURCES[aspect])])
        else ()
    )


def prepare(out: WriteContext) -> None:
    """Before writing, skip each standard type that the record also has in a catalog's own words."""
    for aspect, predicate in category_terms.PROPERTIES.items():
        values = out.nodes(predicate)
        local = {category_terms.find_category(each, aspect) for each in values if each.is_part} - {None}
        out.settle(
            predicate,
            (v for v in values if not v.is_part and category_terms.find_category(v, aspect) in local),
        )


def _category_rule(example: str, holder: Holder, aspect: Aspect) -> Rule:
    slots: dict[str, Slot] = {
        "ab2": _CategorySlot(aspect=aspect),
        "3": Text(path=via(BFLC.appliesTo, BFLC.AppliesTo)),
    }
    predicate, general = category_terms.PROPERTIES[aspect], category_terms.CLASSES[aspect]
    return _CategoryRule(example, holder, predicate, slots, aspect, general=general, needs="ab")


RULES = (
    _category_rule("336 ## $a notated music $b ntm $2 rdacontent", Holder.WORK, Aspect.CONTENT),
    _category_rule("337 ## $a audio $b s $2 rdamedia", Holder.INSTANCE, Aspect.MEDIA),
    _category_rule("338 ## $a audio disc $b sd $2 rdacarrier", Holder.INSTANCE, Aspect.CARRIER),
)
