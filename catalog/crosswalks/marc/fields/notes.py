"""037 and 500 to 588: notes."""

import re
from typing import Any

from catalog.crosswalks.marc import joined_text
from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.punctuation import Punctuation
from catalog.crosswalks.marc.read_context import CataloguingPractice, Holder
from catalog.crosswalks.marc.record import DataField
from catalog.crosswalks.marc.rules import IndicatorMap, LiteralRule, Rule
from catalog.crosswalks.marc.subfield_plans import SubfieldCodes
from catalog.crosswalks.marc.subfields import (
    MATERIALS_SPECIFIED,
    CodedTerm,
    JoinedText,
    Link,
    Slot,
    Text,
    via,
)
from catalog.crosswalks.marc.terms import NOTE_TYPES, STATUSES
from catalog.crosswalks.marc.write_context import WriteContext, find_layout
from catalog.description.graph import Node
from vocab.namespaces import BF, BFLC, RDF

_WORK, _INSTANCE = Holder.WORK, Holder.INSTANCE
_CONTENTS_BREAK = re.compile(r"(?<= --) |(?<= /) ")
_split_reproduction = joined_text.build_splitter(
    r"(?P<a>[^.]+\.) (?P<b>[^:]+:) (?P<c>.+?)(?P<d>(?<=,) \[?c?\d[^ ]*)?(?P<e>(?<=\.) \d.+)?"
)
_split_acquisition = joined_text.build_splitter(r"(?P<c>[^;]+;) (?P<a>[^;]+;) (?P<d>[^;]+)")


def _split_contents(text: str) -> list[Subfield]:
    pieces = _CONTENTS_BREAK.split(text)
    return [
        ("r" if before.endswith("/") else "t", piece)
        for before, piece in zip(["", *pieces], pieces, strict=False)
    ]


def _note_slots(
    codes: str = "a", split: joined_text.Splitter | None = None, **others: Slot
) -> dict[str, Slot]:
    return {
        "3": MATERIALS_SPECIFIED,
        codes: JoinedText(split=split),
        **others,
        "5": CodedTerm(BFLC.applicableInstitution),
    }


def _part_rule(
    example: str,
    holder: Holder,
    predicate: str,
    general: str,
    slots: dict[str, Slot] | None = None,
    **options: Any,
) -> Rule:
    """Build a rule for a note field that has a BIBFRAME property of its own."""
    slots = slots or _note_slots()
    options.setdefault("needs", "".join(codes for codes, slot in slots.items() if slot.is_run))
    return Rule(example, holder, predicate, slots, general=general, **options)


def _note(
    example: str, holder: Holder, note_type: str = "", slots: dict[str, Slot] | None = None, **options: Any
) -> Rule:
    """Build a rule for a bf:Note. One with no `note_type` is distinguished from a 500 by its layout."""
    options = {"is_rare": not note_type and not example.startswith("500")} | options
    return _part_rule(
        example, holder, BF.note, BF.Note, slots, kind=NOTE_TYPES[note_type] if note_type else "", **options
    )


def _literal_or_note(example: str, holder: Holder, predicate: str) -> list[Rule]:
    """Build a literal rule, and a note rule to fall back on for a repeated field with more than text."""
    return [LiteralRule(example, holder, predicate, {"a": JoinedText()}), _note(example, holder)]


class _CitationRule(Rule):
    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        return "4 " if BFLC.citation in part.statements else "3 "


class _EnhancedContentsRule(Rule):
    """The rule for an enhanced 505, which has $g, $r and $t in place of $a."""

    def applies_to(self, indicators: str, codes: SubfieldCodes) -> bool:
        return "a" not in codes and super().applies_to(indicators, codes)

    def fits(self, value: Node, out: WriteContext) -> bool:
        layout = find_layout(value, self.tag)
        return isinstance(layout, DataField) and ("a", "") not in layout.subfields


_SLOTS_WITH_URL = _note_slots(u=Link())
_COMPLETENESS = (IndicatorMap(0, BF.status, {"1": STATUSES.incmp, "2": STATUSES.part}, otherwise="0"),)

RULES = (
    Rule(
        "037 ## $a 12-345 $b Harbor Press $c £4.00",
        _INSTANCE,
        BF.acquisitionSource,
        {
            "a": Text(RDF.value, via(BF.identifiedBy, BF.StockNumber), joiner=" ; "),
            "b": Text(joiner=" ; "),
            "c": Text(BF.acquisitionTerms),
            "n": Text(path=via(BF.note, BF.Note)),
        },
        general=BF.AcquisitionSource,
        needs="abc",
    ),
    _note("500 ## $a Title from cover. $5 XxU", _INSTANCE),
    _note("501 ## $a With: Tide tables.", _INSTANCE, "with"),
    Rule(
        "502 ## $b Ph. D. $c Bay University $d 2011",
        _WORK,
        BF.dissertation,
        {
            "a": JoinedText(),
            "b": Text(BF.degree, joiner=", "),
            "c": Text(path=via(BF.grantingInstitution, BF.Agent), joiner=", "),
            "d": Text(BF.date, joiner=", "),
        },
        general=BF.Dissertation,
        needs="abc",
    ),
    _note("504 ## $a Includes bibliographical references.", _INSTANCE, "biblio"),
    _EnhancedContentsRule(
        "505 00 $t Ebb / $r Ada Quill -- $t Flood.",
        _WORK,
        BF.tableOfContents,
        {"grt": JoinedText(split=_split_contents), "u": Link()},
        general=BF.TableOfContents,
        needs="grt",
        meanings=_COMPLETENESS,
        is_rare=True,
    ),
    _part_rule(
        "505 0# $a Ebb -- Flood.",
        _WORK,
        BF.tableOfContents,
        BF.TableOfContents,
        {"agrt": JoinedText(), "u": Link()},
        meanings=_COMPLETENESS,
    ),
    _part_rule(
        "506 ## $a Closed until 2040.",
        _INSTANCE,
        BF.usageAndAccessPolicy,
        "",
        _note_slots("abcdef", u=Link()),
        kind=BF.AccessPolicy,
    ),
    _part_rule("507 ## $a Scale 1:12.", _WORK, BF.scale, BF.Scale, _note_slots("ab"), is_rare=True),
    _note("508 ## $3 Reel 2 $a Editor, Ada Quill.", _WORK, "credits"),
    _CitationRule(
        "510 4# $a Sabin, $c 4412",
        _INSTANCE,
        BF.note,
        _note_slots("ab", c=Text(BFLC.citation, joiner=", "), u=Link()),
        general=BF.Note,
        kind=NOTE_TYPES.refcitation,
        punctuation=Punctuation({"c": ","}),
    ),
    _note("511 0# $a Ada Quill, piano.", _WORK, "participants"),
    _note("513 ## $a Final report; $b 2019.", _INSTANCE, "report", _note_slots("ab")),
    _note("515 ## $a Vol. 3 was never issued.", _INSTANCE, "issuance"),
    _note("516 ## $a Numeric data.", _INSTANCE, "computer"),
    _part_rule("518 ## $a Recorded in Bath, 1972.", _WORK, BF.capture, BF.Capture, _note_slots("adop")),
    _part_rule(
        "520 1# $a A fine guide.", _WORK, BF.review, BF.Review, _note_slots("abc", u=Link()), telling=0
    ),
    _part_rule("520 ## $a Two years by a pond.", _WORK, BF.summary, BF.Summary, _note_slots("abc", u=Link())),
    _part_rule("521 ## $a Ages 8 to 12.", _WORK, BF.intendedAudience, BF.IntendedAudience, _note_slots("ab")),
    _part_rule("522 ## $a Coastal Maine.", _WORK, BF.geographicCoverage, BF.GeographicCoverage),
    _note("524 ## $a Quill papers, Bay Library.", _INSTANCE, "citeas"),
    _part_rule(
        "525 ## $a Has annual supplements.", _INSTANCE, BF.supplementaryContent, BF.SupplementaryContent
    ),
    _note("530 ## $a Also issued online.", _INSTANCE, "addphys", _note_slots("abcd", u=Link())),
    _part_rule("532 1# $a Has captions.", _INSTANCE, BF.contentAccessibility, BF.ContentAccessibility),
    _note(
        "533 ## $a Microfilm. $b Boston : $c Bay Library, $d 1990. $e 1 reel.",
        _INSTANCE,
        "repro",
        _note_slots("abcdefmn", _split_reproduction),
    ),
    _note("534 ## $p Reprint of: $c Boston, 1854.", _INSTANCE, "orig", _note_slots("abcefklmnoptxz")),
    _note("535 1# $a Bay Library; $b Bath, Maine.", _INSTANCE, "loc", _note_slots("abcdg")),
    _note("536 ## $a Funded by the Tide Trust.", _INSTANCE, "fundinfo", _note_slots("abcdefgh")),
    _part_rule(
        "538 ## $a Needs a web browser.",
        _INSTANCE,
        BF.systemRequirement,
        BF.SystemRequirement,
        _SLOTS_WITH_URL,
    ),
    _part_rule(
        "540 ## $a Not to be copied.",
        _INSTANCE,
        BF.usageAndAccessPolicy,
        "",
        _note_slots("abcdf", u=Link()),
        kind=BF.UsePolicy,
    ),
    _part_rule(
        "541 ## $c Gift; $a Ada Quill; $d 1942.",
        _INSTANCE,
        BF.immediateAcquisition,
        BF.ImmediateAcquisition,
        _note_slots("abcdefhno", _split_acquisition),
    ),
    _note("544 ## $a Bay Library has her letters.", _INSTANCE, "related", _note_slots("abcden")),
    _note("545 ## $a Ada Quill was a harbor pilot.", _WORK, "biogdata", _note_slots("ab", u=Link())),
    _note("546 ## $a In English and French.", _WORK, "lang", _note_slots("ab")),
    _note("547 ## $a Title varies.", _INSTANCE),
    _note("550 ## $a Issued by the Tide Trust.", _INSTANCE, "issuing"),
    _note("555 ## $a Indexed every ten years.", _INSTANCE, "index", _note_slots("abcd", u=Link())),
    _note("556 ## $a With a user's guide.", _INSTANCE),
    *_literal_or_note("561 ## $a From the library of Ada Quill.", _INSTANCE, BF.custodialHistory),
    _note("562 ## $a Annotated in pencil.", _INSTANCE, "", _note_slots("abcde")),
    _note("563 ## $a Bound in calf.", _INSTANCE, "binding", _SLOTS_WITH_URL),
    _note("580 ## $a Continues: Tidal notes.", _WORK, "relnote"),
    _note("581 ## $a Discussed in: Charts of Maine.", _INSTANCE),
    _note("583 ## $a Rebound $c 1998", _INSTANCE, "action", _note_slots("abcdefhijklnoz", u=Link())),
    _note("585 ## $a Shown at Bay Library, 2004.", _INSTANCE, "exhibit"),
    *_literal_or_note("586 ## $a Harbor Prize, 2020.", _WORK, BF.awards),
    _note("588 ## $a Description based on: Vol. 2.", _INSTANCE, "descsource"),
)
WRITE_ONLY_RULES = (
    Rule(
        "518 ## $d 1972 $p Bath",
        _WORK,
        BF.capture,
        {"d": Text(BF.date), "p": Text(path=via(BF.place, BF.Place))},
        needs="dp",
    ),
    Rule(
        "541 ## $a Ada Quill $d 1942",
        _INSTANCE,
        BF.immediateAcquisition,
        {"a": Text(path=via(BF.agent, BF.Agent), joiner=" ; "), "d": Text(BF.date, joiner=", ")},
        needs="ad",
    ),
    _part_rule("506 ## $a By appointment.", _INSTANCE, BF.usageAndAccessPolicy, BF.UsageAndAccessPolicy),
    _part_rule("500 ## $a A diary.", _WORK, BF.natureOfContent, ""),
    _part_rule("500 ## $a About 90 minutes.", _WORK, BF.duration, ""),
    _part_rule("513 ## $b 1845-1847", _WORK, BF.temporalCoverage, "", {"b": Text()}, needs="b"),
    _part_rule("524 ## $a Quill papers.", _INSTANCE, BF.preferredCitation, ""),
    _part_rule("545 ## $a Written at sea.", _WORK, BF.historyOfWork, ""),
    _part_rule("546 ## $b Braille", _WORK, BF.notation, "", {"b": Text()}, needs="b"),
    _part_rule("370 ## $g Maine", _WORK, BF.originPlace, "", {"g": Text()}, needs="g"),
    _part_rule("388 1# $a 1854", _WORK, BF.originDate, ""),
)
