"""040 to 043: cataloguing source, language codes, authentication code and geographic area codes."""

from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.read_context import CataloguingPractice, Holder, ReadContext
from catalog.crosswalks.marc.rules import HolderRule
from catalog.crosswalks.marc.subfields import CodedTerm, Text, get_code, via
from catalog.crosswalks.marc.terms import CONVENTIONS, LOC_VOCABULARY, ORGANIZATIONS
from catalog.crosswalks.marc.write_context import WriteContext
from catalog.description.graph import Node
from vocab.namespaces import BF, LANGUAGES, Namespace

_RESOURCE_COMPONENTS = {
    "d": "stx",
    "j": "sub",
    "p": "cap",
    "i": "int",
    "q": "aud",
    "r": "vis",
    "t": "tav",
    "k": "itr",
    "h": "otx",
    "b": "sum",
    "e": "lib",
    "n": "olb",
    "f": "toc",
    "g": "amt",
}


class _LanguageCodeRule(HolderRule):
    """The rule for 041. A sole language goes only in the 008, unless the record came with an 041."""

    def needs_layout(self, part: Node, intake: ReadContext) -> bool:
        return len(intake.current.subfields) == 1 or not intake.current.first("a")

    def is_enough(self, subfields: list[Subfield], out: WriteContext) -> bool:
        return bool(subfields) and (bool(out.layout) or len(subfields) > 1)

    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        return "1 " if any(code in "hk" for code, _ in subfields) else "0 "


class _TextLanguageSlot(CodedTerm):
    """The slot for 041 $a. It leaves out ``mul`` if two or more other languages are given."""

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        subfields = CodedTerm.write(self, node, codes, out)
        if out.layout and ("a", "") not in out.layout.subfields and len(subfields) == 1:
            return []
        return [each for each in subfields if each[1] != "mul" or len(subfields) < 3]


class _ConventionsSlot(CodedTerm):
    """The slot for 040 $e. A record not from MARC omits the conventions that leader/18 expresses."""

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        subfields = CodedTerm.write(self, node, codes, out)
        return [each for each in subfields if out.is_from_marc or each[1] not in ("aacr", "isbd", "u")]


class _ModifyingAgencySlot(Text):
    """The slot for 040 $d. It writes one code for each agency, though another source may give several."""

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        agents = node.nodes(BF.descriptionModifier)
        return [(codes, code) for each in agents if (code := get_code(each, ORGANIZATIONS))]


_CATALOGUING_SOURCE = HolderRule(
    "040 ## $a XxU $b eng $e rda $c XxU $d YyU",
    Holder.ADMIN,
    "",
    {
        "a": CodedTerm(BF.source),
        "b": CodedTerm(BF.descriptionLanguage, terms=LANGUAGES, is_checked=True),
        "e": _ConventionsSlot(BF.descriptionConventions, terms=CONVENTIONS),
        "d": _ModifyingAgencySlot(BF.code, via(BF.descriptionModifier, BF.Agent)),
    },
    needs="abde",
)
RULES = (
    _CATALOGUING_SOURCE,
    _LanguageCodeRule(
        "041 1# $a eng $a ger $h rus",
        Holder.WORK,
        "",
        {
            "a": _TextLanguageSlot(BF.language, terms=LANGUAGES, is_checked=True),
            **{
                code: CodedTerm(
                    BF.language,
                    via(BF.note, BF.Note, LOC_VOCABULARY[f"resourceComponents/{component}"], telling=True),
                    terms=LANGUAGES,
                    is_checked=True,
                )
                for code, component in _RESOURCE_COMPONENTS.items()
            },
        },
        needs="a" + "".join(_RESOURCE_COMPONENTS),
    ),
    HolderRule(
        "042 ## $a pcc",
        Holder.ADMIN,
        "",
        {"a": CodedTerm(BF.descriptionAuthentication, terms=Namespace(LOC_VOCABULARY["marcauthen/"]))},
    ),
    HolderRule(
        "043 ## $a n-us-me $a e-fr---",
        Holder.WORK,
        "",
        {
            "a": CodedTerm(
                BF.geographicCoverage, terms=Namespace(LOC_VOCABULARY["geographicAreas/"]), padding=7
            )
        },
    ),
)
