"""336 to 338: content, media and carrier types, which are worked out for records that lack them."""

import re
from dataclasses import dataclass
from functools import lru_cache

from catalog.crosswalks.bibframe import category_terms
from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.read_context import Holder, Intake
from catalog.crosswalks.marc.record import DataField
from catalog.crosswalks.marc.rules import Rule
from catalog.crosswalks.marc.subfield_plans import Plan
from catalog.crosswalks.marc.subfields import Slot, Text, code_of, via
from catalog.crosswalks.marc.terms import GENRE_SCHEMES
from catalog.crosswalks.marc.write_context import Output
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
def category(aspect: Aspect, words: str) -> Category | None:
    """By its code or its label."""
    return category_terms.known(aspect).get(words.casefold().rstrip(" ."))


def term(each: Category) -> Node:
    return Node(category_terms.MARC_LISTS[each.aspect][each.code])


def codes(holder: Node, aspect: Aspect) -> list[str]:
    found: dict[str, None] = {}
    for value in holder.nodes(category_terms.PROPERTIES[aspect]):
        if meant := category_terms.meant_by(value, aspect) if value.statements else _named(value.id, aspect):
            found[meant.code] = None
    return list(found)


@lru_cache(maxsize=512)
def _named(iri: str, aspect: Aspect) -> Category | None:
    return category_terms.meant_by(Node(iri), aspect)


def state(holder: Node, aspect: Aspect, found_codes: list[str]) -> None:
    for code in dict.fromkeys(found_codes):
        if found := category(aspect, code):
            holder.add(category_terms.PROPERTIES[aspect], term(found))
        elif aspect is Aspect.CARRIER and (media := category(Aspect.MEDIA, code[:1])):
            # No class spells one of MARC's other carriers, so its media type does not follow from it.
            other = describe(BF.Carrier, id=category_terms.MARC_LISTS[aspect][code])
            other.add(RDFS.label, Literal(f"other {media.label.lower()} carrier")).add(BF.code, Literal(code))
            holder.add(BF.carrier, other).add(BF.media, term(media))


def carrier_by_extent(intake: Intake) -> str:
    extent = next((each.first("a") for each in intake.record.data_fields("300")), "")
    match = _EXTENT.match(extent)
    return list(_CARRIERS_BY_EXTENT.values())[match.lastindex - 1] if match and match.lastindex else ""


@dataclass(frozen=True, slots=True)
class _Term(Slot):
    aspect: Aspect = Aspect.CONTENT

    def read(self, node: Node, subfields: list[Subfield], intake: Intake) -> bool:
        if len(dict(subfields)) < len(subfields):
            return False
        for code, text in subfields:
            node.add(
                _PROPERTIES[code],
                describe(BF.Source).add(BF.code, Literal(text)) if code == "2" else Literal(text),
            )
        return True

    def write(self, node: Node, codes: str, out: Output) -> list[Subfield]:
        meant = category_terms.meant_by(node, self.aspect)
        label, code = node.text(RDFS.label), node.text(BF.code)
        source = next((code_of(each, GENRE_SCHEMES) for each in node.nodes(BF.source)), "")
        if meant and not node.is_part:
            label, code, source = meant.label.lower(), meant.code, ""
        if not source and (meant or category_terms.is_listed(node, self.aspect)):
            code = code or (meant.code if meant else node.id.rpartition("/")[2])
            source = _SOURCES[self.aspect]
        return [each for each in zip(codes, (label, code, source), strict=True) if each[1]]


@dataclass(eq=False)
class _Type(Rule):
    aspect: Aspect = Aspect.CONTENT

    def read(self, source: DataField, plan: Plan, intake: Intake) -> bool:
        """RDA's own terms need only their IRIs."""
        if not (iris := _standard_terms(self.aspect, tuple(source.subfields))):
            return super().read(source, plan, intake)
        holder = intake.holder(self.holder)
        known = holder.iris(self.predicate)
        holder.add(self.predicate, *[Node(iri) for iri in iris if iri not in known])
        return True


@lru_cache(maxsize=512)
def _standard_terms(aspect: Aspect, subfields: tuple[Subfield, ...]) -> tuple[str, ...]:
    """Empty, if the field says anything but RDA's own terms."""
    meant = dict.fromkeys(category(aspect, text) for code, text in subfields if code in "ab")
    known = list(filter(None, meant))
    labels = {text.casefold() for code, text in subfields if code == "a"}
    is_standard = len(known) == len(meant) and labels <= {each.label.casefold() for each in known}
    others = [each for each in subfields if each[0] not in "ab"]
    return (
        tuple(term(each).id for each in known)
        if is_standard and others in ([], [("2", _SOURCES[aspect])])
        else ()
    )


def prepare(out: Output) -> None:
    """A type in a catalog's own words is written in those words alone."""
    for aspect, predicate in category_terms.PROPERTIES.items():
        values = out.nodes(predicate)
        said = {category_terms.meant_by(each, aspect) for each in values if each.is_part} - {None}
        out.settle(
            predicate, (v for v in values if not v.is_part and category_terms.meant_by(v, aspect) in said)
        )


def _type(example: str, holder: Holder, aspect: Aspect) -> Rule:
    slots: dict[str, Slot] = {
        "ab2": _Term(aspect=aspect),
        "3": Text(path=via(BFLC.appliesTo, BFLC.AppliesTo)),
    }
    predicate, general = category_terms.PROPERTIES[aspect], category_terms.CLASSES[aspect]
    return _Type(example, holder, predicate, slots, aspect, general=general, needs="ab")


RULES = (
    _type("336 ## $a notated music $b ntm $2 rdacontent", Holder.WORK, Aspect.CONTENT),
    _type("337 ## $a audio $b s $2 rdamedia", Holder.INSTANCE, Aspect.MEDIA),
    _type("338 ## $a audio disc $b sd $2 rdacarrier", Holder.INSTANCE, Aspect.CARRIER),
)
