"""010 to 088: identifiers and classification."""

import re
from dataclasses import dataclass
from typing import Any

from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.punctuation import Punctuation, strip_end_mark
from catalog.crosswalks.marc.read_context import CataloguingPractice, Holder, ReadContext
from catalog.crosswalks.marc.rules import IndicatorMap, Rule
from catalog.crosswalks.marc.subfields import CodedTerm, Slot, Text, build_term, get_code, via
from catalog.crosswalks.marc.terms import LOC_VOCABULARY, ORGANIZATIONS, STATUSES
from catalog.crosswalks.marc.write_context import WriteContext
from catalog.description.graph import Literal, Node, describe
from vocab.namespaces import BF, RDF, Namespace

SPLIT_TAGS = frozenset({"010", "015", "020", "022", "024", "027", "030", "035", "074", "086", "088"})
MERGED_TAGS = frozenset({"010", "022", "035"})
"""The split tags whose parts the writer merges into one field again."""

_LCCN = re.compile(r"([a-z]{0,3}) *(\d{8}|\d{10})(?!\d) ?(.*)")
_PREFIXED = re.compile(r"\(([^()]+)\) *(.+)")
_QUALIFIED = re.compile(r"(\S+) +\(([^()]+)\)\.?")
_ISBN = r"(?:\d[ ‐‑–-]?){9}(?:(?:\d[ ‐‑–-]?){3})?[\dXx]\b"
_OCLC = "OCoLC"
_SCHEMES = Namespace(LOC_VOCABULARY["classSchemes/"])
_INVALID = {BF.status: STATUSES.cancinv}


def pad_lccn(text: str) -> str:
    """Pad an LCCN with blanks to its fixed MARC form. Return any other text unchanged."""
    if not (match := _LCCN.fullmatch(text)):
        return text
    prefix, digits, suffix = match.groups()
    return f"{prefix:3}{digits} {suffix}" if len(digits) == 8 else f"{prefix:2}{digits}{suffix}"


class _QualifiedNumberSlot(Slot):
    """The slot for a number and its qualifiers, which are in $q or, in older records, after the number."""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        for code, text in subfields:
            if code == "q":
                node.add(BF.qualifier, Literal(strip_end_mark(text).strip("()") or text))
            elif len(subfields) == 1 and (match := _QUALIFIED.fullmatch(text)):
                node.add(RDF.value, Literal(match[1])).add(BF.qualifier, Literal(match[2]))
            else:
                node.add(RDF.value, Literal(text))
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        number, qualifiers = out.text(node, RDF.value), out.texts(node, BF.qualifier)
        if BF.Isbn in node.types and not out.is_from_marc and (isbn := re.match(_ISBN, number)):
            number = re.sub(r"\W", "", isbn[0]).upper() + number[isbn.end() :]
        if not (number and qualifiers):
            return [(codes[0], number)] if number else []
        if out.layout and ("q", "") not in out.layout.subfields:
            return [(codes[0], f"{number} ({' ; '.join(qualifiers)})")]
        texts = [*(f"{each} ;" for each in qualifiers[:-1]), f"{qualifiers[-1]})"]
        return [(codes[0], number), ("q", f"({texts[0]}"), *(("q", each) for each in texts[1:])]


class _IdentifierRule(Rule):
    def needs_layout(self, part: Node, intake: ReadContext) -> bool:
        return self.is_rare or (BF.qualifier in part.statements and not intake.current.first("q"))


@dataclass(frozen=True, slots=True)
class SystemNumber(Slot):
    """The slot for a number after its assigner's code, as in “(OCoLC)123”.

    With a path, each subfield becomes a part of its own.
    """

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        for _, text in subfields:
            match = _PREFIXED.fullmatch(text)
            code, number = match.groups() if match else ("", text)
            part = self.new_end(node).add(RDF.value, Literal(number))
            if not self.path:
                part.add(RDF.type, Node(BF.OclcNumber if code == _OCLC else BF.Local))
            if code and (self.path or code != _OCLC):
                by_iri = build_term(ORGANIZATIONS, code) if code == "DLC" or not self.path else None
                part.add(BF.assigner, by_iri or describe(BF.Agent).add(BF.code, Literal(code)))
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        subfields = []
        for part in self.ends(node, out):
            assigners = (
                get_code(each, ORGANIZATIONS) for each in part.nodes(BF.assigner) + part.nodes(BF.source)
            )
            code = _OCLC if BF.OclcNumber in part.types else next(filter(None, assigners), "")
            if number := part.text(RDF.value).strip():
                number = pad_lccn(number) if code == "DLC" and self.path else number
                subfields.append((codes[0], f"({code}){number}" if code else number))
        return subfields


class _SystemNumberRule(Rule):
    def fits(self, value: Node, out: WriteContext) -> bool:
        return not {BF.Local, BF.OclcNumber}.isdisjoint(value.types) and super().fits(value, out)

    @property
    def precision(self) -> float:
        return super().precision + 1


class _OtherIdentifierRule(Rule):
    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        return "7 " if any(code == "2" for code, _ in subfields) else "8 "


class _IdentifierSourceSlot(CodedTerm):
    """The slot for 024 $2. A source that has a BIBFRAME class, such as ``doi``, maps to that class."""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        if rdf_class := _CLASSES_BY_SOURCE.get(subfields[0][1]):
            node.set(RDF.type, [Node(rdf_class)])
            return True
        return CodedTerm.read(self, node, subfields, intake)

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        named = [(codes, code) for code, rdf_class in _CLASSES_BY_SOURCE.items() if rdf_class in node.types]
        return (named or CodedTerm.write(self, node, codes, out))[:1]


_CLASSES_BY_SOURCE = {
    "ansi": BF.Ansi,
    "doi": BF.Doi,
    "eidr": BF.Eidr,
    "gtin-14": BF.Gtin14Number,
    "hdl": BF.Hdl,
    "isan": BF.Isan,
    "isni": BF.Isni,
    "iso": BF.Iso,
    "istc": BF.Istc,
    "iswc": BF.Iswc,
    "urn": BF.Urn,
}


def _identifiers(example: str, kind: str, slots: dict[str, Slot] | None = None, **options: Any) -> list[Rule]:
    """Build a rule for the valid number in $a, and one for the cancelled or invalid number in $z."""
    rule, number = options.pop("rule", _IdentifierRule), options.pop("number", _QualifiedNumberSlot())
    facts = options.pop("facts", {})
    qualifier = "q" if isinstance(number, _QualifiedNumberSlot) else ""
    return [
        rule(
            example.replace("$a", f"${code}"),
            Holder.INSTANCE,
            BF.identifiedBy,
            {code + qualifier: number, **(slots or {})},
            kind=kind,
            facts=facts | status,
            needs=code,
            **options,
        )
        for code, status in (("a", {}), ("z", _INVALID))
    ]


def _identifier(example: str, kind: str, slots: dict[str, Slot] | None = None, **options: Any) -> Rule:
    """Build a rule for the valid number in $a alone."""
    return _identifiers(example, kind, slots, **options)[0]


def _class_number(example: str, kind: str, slots: dict[str, Slot] | None = None, **options: Any) -> Rule:
    portions: dict[str, Slot] = {"a": Text(BF.classificationPortion), "b": Text(BF.itemPortion, joiner=" ")}
    general = "" if kind else BF.Classification
    return Rule(
        example,
        Holder.WORK,
        BF.classification,
        portions | (slots or {}),
        general=general,
        kind=kind,
        **options,
    )


def _assigned_by(code: str) -> IndicatorMap:
    return IndicatorMap(1, BF.assigner, {"0": ORGANIZATIONS[code]}, otherwise="4")


_VALUE = Text(RDF.value, joiner=" ")
_AVAILABILITY: dict[str, Slot] = {"c": Text(BF.acquisitionTerms, joiner=" ; ")}
_PRICE_MARKS = Punctuation({"c": " :"})
_PUBLISHER: dict[str, Slot] = {
    "b": Text(path=via(BF.assigner, BF.Organization), joiner=" ; "),
    "q": Text(BF.qualifier),
}
_IS_HELD = IndicatorMap(0, BF.status, {"0": STATUSES.uba, "1": STATUSES.nuba})
_EDITION = IndicatorMap(0, BF.edition, {"0": Literal("full"), "1": Literal("abridged")}, otherwise="0")
_EDITION_NUMBER: dict[str, Slot] = {"2": Text(BF.code, via(BF.source, BF.Source), joiner="/")}

RULES = (
    *_identifiers("010 ## $a   2001012345", BF.Lccn, number=Text(RDF.value, shape=pad_lccn)),
    *_identifiers(
        "015 ## $a GB8612345 $2 bnb",
        BF.Nbn,
        {"2": CodedTerm(BF.source, terms=Namespace(LOC_VOCABULARY["nationalbibschemes/"]))},
    ),
    _identifier(
        "016 7# $a 012345678 $2 Uk", BF.Local, {"2": CodedTerm(BF.assigner)}, number=_VALUE, is_rare=True
    ),
    _identifier(
        "017 ## $a PA 1-060-815 $b U.S. Copyright Office",
        BF.CopyrightNumber,
        {"b": _PUBLISHER["b"]},
        number=_VALUE,
    ),
    *_identifiers(
        "020 ## $a 9780306406157 $q (paperback ; $q alk. paper) : $c £9.99",
        BF.Isbn,
        _AVAILABILITY,
        punctuation=_PRICE_MARKS,
    ),
    *_identifiers("022 ## $a 0378-5955", BF.Issn, number=_VALUE),
    Rule("022 ## $l 0378-5955", Holder.WORK, BF.identifiedBy, {"l": _VALUE}, kind=BF.IssnL, needs="l"),
    Rule(
        "022 ## $y 0378-5954",
        Holder.INSTANCE,
        BF.identifiedBy,
        {"y": _VALUE},
        kind=BF.Issn,
        facts={BF.status: STATUSES.incorrect},
        needs="y",
    ),
    *_identifiers("024 0# $a USRC17607839", BF.Isrc, _AVAILABILITY, telling=0),
    *_identifiers("024 1# $a 036000291452", BF.Upc, _AVAILABILITY, telling=0),
    *_identifiers("024 2# $a 9790260000438", BF.Ismn, _AVAILABILITY, telling=0),
    *_identifiers("024 3# $a 4006381333931", BF.Ean, _AVAILABILITY, telling=0),
    *_identifiers("024 4# $a 0095-4403(199502/03)21:3", BF.Sici, _AVAILABILITY, telling=0),
    *_identifiers(
        "024 7# $a 10.1000/182 $2 doi",
        "",
        {
            **_AVAILABILITY,
            "2": _IdentifierSourceSlot(BF.source, terms=Namespace(LOC_VOCABULARY["identifiers/"])),
        },
        general=BF.Identifier,
        rule=_OtherIdentifierRule,
    ),
    _identifier("025 ## $a Ir-P-1234", BF.LcOverseasAcq, number=_VALUE),
    _identifier("026 ## $a dete nkck vess lodo", BF.Fingerprint, number=_VALUE),
    *_identifiers("027 ## $a MPC-387", BF.Strn),
    _identifier(
        "028 02 $a LP 1204 $b Harbor Records", BF.AudioIssueNumber, _PUBLISHER, number=_VALUE, telling=0
    ),
    _identifier("028 12 $a XA 300", BF.MatrixNumber, _PUBLISHER, number=_VALUE, telling=0),
    _identifier("028 22 $a B. 441", BF.MusicPlate, _PUBLISHER, number=_VALUE, telling=0),
    _identifier("028 32 $a 5512", BF.MusicPublisherNumber, _PUBLISHER, number=_VALUE, telling=0),
    _identifier("028 42 $a VM 5108", BF.VideoRecordingNumber, _PUBLISHER, number=_VALUE, telling=0),
    _identifier("028 52 $a P-77", BF.PublisherNumber, _PUBLISHER, number=_VALUE, telling=0),
    _identifier("028 62 $a D 9", BF.MusicDistributorNumber, _PUBLISHER, number=_VALUE, telling=0),
    *_identifiers("030 ## $a JACSAT", BF.Coden, number=_VALUE),
    _identifier("032 ## $a 686310 $b USPS", BF.PostalRegistration, {"b": _PUBLISHER["b"]}, number=_VALUE),
    *_identifiers("035 ## $a (OCoLC)1234567", "", number=SystemNumber(), rule=_SystemNumberRule),
    _identifier("036 ## $a CPS 495441", BF.StudyNumber, number=_VALUE),
    *_identifiers(
        "074 ## $a 0546-D", "", general=BF.Identifier, number=_VALUE, facts={BF.assigner: ORGANIZATIONS.dgpo}
    ),
    *_identifiers("088 ## $a TR-21-367", BF.ReportNumber, number=_VALUE),
    _class_number(
        "050 00 $a QH365 $b .O2 1859", BF.ClassificationLcc, meanings=(_IS_HELD, _assigned_by("dlc"))
    ),
    _class_number("055 #4 $a FC2949 $b .S73", BF.ClassificationLcc, is_rare=True),
    _class_number("060 00 $a WB 100", BF.ClassificationNlm, meanings=(_IS_HELD, _assigned_by("dnlm"))),
    _class_number("070 0# $a SB123 $b .P5", BF.ClassificationNal, meanings=(_IS_HELD,)),
    _class_number("080 ## $a 821.111", BF.ClassificationUdc, _EDITION_NUMBER),
    _class_number(
        "082 04 $a 576.82 $2 23",
        BF.ClassificationDdc,
        _EDITION_NUMBER,
        meanings=(_EDITION, _assigned_by("dlc")),
    ),
    _class_number("084 ## $a HN 1234 $2 rvk", "", {"2": CodedTerm(BF.source, terms=_SCHEMES)}),
    *(
        Rule(
            f"086 0# ${code} I 19.3:1204",
            Holder.WORK,
            BF.classification,
            {code: Text(joiner=" ")},
            general=BF.Classification,
            facts={BF.source: _SCHEMES.sudocs, **status},
            needs=code,
            telling=0,
        )
        for code, status in (("a", {}), ("z", _INVALID))
    ),
)
