"""260 to 264: publication, production, distribution, manufacture and copyright statements."""

import re
from typing import Any

from catalog.crosswalks.marc import joined_text
from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.punctuation import Punctuation
from catalog.crosswalks.marc.read_context import CataloguingPractice, Holder, ReadContext
from catalog.crosswalks.marc.rules import LiteralRule, Rule
from catalog.crosswalks.marc.subfields import MATERIALS_SPECIFIED, JoinedText, Slot, Text
from catalog.crosswalks.marc.write_context import WriteContext, find_layout
from catalog.description.dates import format_edtf
from catalog.description.graph import Literal, Node
from vocab.namespaces import BF, BFLC

_YEAR = re.compile(r"\d{4}")
_UNCERTAIN_RANGE = re.compile(r"(\d[\dX]{2}X|[\dX]{4}(?=~/))(?:~/([\dX]{4})~)?")
_PUNCTUATION = Punctuation(
    {"a": " ;", "b": " :", "c": ",", "f": " :", "g": ","}, end=".", ending_codes="c", no_end_after=")]>"
)
_STATEMENT_INDICATORS = {
    BF.publicationStatement: "1",
    BF.provisionActivityStatement: "1",
    BF.productionStatement: "0",
    BF.distributionStatement: "2",
    BF.manufactureStatement: "3",
}
_TRANSCRIBED = (BFLC.simplePlace, BFLC.simpleAgent, BFLC.simpleDate)


class _DateSlot(Text):
    """The slot for an imprint's date. The EDTF date replaces a missing one, unless the layout has none."""

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        coded = {format_edtf(each.text): each.text for each in node.literals(BF.date)}
        texts = out.texts(node, self.predicate) if self.predicate in node.statements else list(coded)
        if out.layout and (codes, "") not in out.layout.subfields:
            texts = [text for text in texts if text not in coded]
        return [(codes, _format_edtf(coded[text]) if text in coded else text) for text in texts]


def _format_edtf(edtf: str) -> str:
    """Return an EDTF date as a cataloguer would supply it, such as ``[between 1850 and 1859]``."""
    if match := _UNCERTAIN_RANGE.fullmatch(edtf):
        return f"[between {match[1].replace('X', '0')} and {(match[2] or match[1]).replace('X', '9')}]"
    text = format_edtf(edtf, year_only=True).replace("–", "-")
    return f"[{text.removeprefix('c. ').removesuffix('?')}?]" if edtf.endswith(("~", "?", "%")) else text


class _ImprintRule(Rule):
    """A rule for a provision activity. Publication is usually 264 under RDA, and 260 otherwise."""

    def is_usual(self, practice: CataloguingPractice) -> bool:
        return not self.is_rare and (self.kind != BF.Publication or practice.is_rda == (self.tag == "264"))

    def needs_layout(self, part: Node, intake: ReadContext) -> bool:
        return BFLC.simpleDate not in part.statements or super().needs_layout(part, intake)


def finish_reading(intake: ReadContext) -> None:
    """Copy to bf:date, for clean-up, a transcribed date that has no coded form and contains no year."""
    for activity in intake.instance.nodes(BF.provisionActivity):
        dates = activity.literals(BFLC.simpleDate)
        if len(dates) == 1 and BF.date not in activity.statements and not _YEAR.search(dates[0].text):
            activity.add(BF.date, Literal(dates[0].text))


def prepare(out: WriteContext) -> None:
    """Before writing, skip the imprint statements and activities that need no field.

    A whole statement is written only if no activity has a transcribed place or agent. A country or date alone
    is in the 008.
    """
    activities = out.nodes(BF.provisionActivity)
    has_place_or_agent = {each: any(map(each.values, _TRANSCRIBED[:2])) for each in activities}
    has_statement = any(out.statements.get(predicate) for predicate in _STATEMENT_INDICATORS)
    for predicate in _STATEMENT_INDICATORS if any(has_place_or_agent.values()) else ():
        out.settle(predicate, (each.value for each in out.statements.get(predicate, ())))
    for activity in activities:
        is_dated = any(map(activity.values, (BF.date, BFLC.simpleDate)))
        is_coded_only = find_layout(activity, "008") and not has_place_or_agent[activity]
        if is_coded_only or not (has_place_or_agent[activity] or (is_dated and not has_statement)):
            out.settle(BF.provisionActivity, [activity])


def _imprint_rule(example: str, kind: str, slots: dict[str, Slot] | None = None, **options: Any) -> Rule:
    slots = slots or {
        "3": MATERIALS_SPECIFIED,
        "a": Text(BFLC.simplePlace),
        "b": Text(BFLC.simpleAgent),
        "c": _DateSlot(BFLC.simpleDate),
    }
    options = {"telling": 1 if example.startswith("264") else None, "punctuation": _PUNCTUATION} | options
    needs = "".join(filter(str.isalpha, slots))
    return _ImprintRule(
        example,
        Holder.INSTANCE,
        BF.provisionActivity,
        slots,
        general=BF.ProvisionActivity,
        kind=kind,
        needs=needs,
        **options,
    )


def _add_copyright_symbol(date: str) -> str:
    return f"©{date}" if date[:1].isdigit() else date


_FILM_SLOTS: dict[str, Slot] = {
    "a": Text(BFLC.simpleAgent),
    "d": _DateSlot(BFLC.simpleDate),
    "f": Text(BFLC.simplePlace),
}
_split_statement = joined_text.build_splitter(
    r"(?P<a>[^:]+:)?(?P<b>.+?)??(?P<c>(?:^|(?<=,) )[^,:]*\d{4}[^,]*)?"
)

RULES = (
    _imprint_rule("264 #1 $a Portland : $b Harbor Press ; $a London : $b Quill, $c 2019.", BF.Publication),
    _imprint_rule("264 #0 $a [Bath, Me.], $c 1887.", BF.Production),
    _imprint_rule("264 #2 $a Boston : $b Bay Books", BF.Distribution),
    _imprint_rule("264 #3 $a Leeds : $b Aire Printing, $c [2019]", BF.Manufacture),
    _imprint_rule("260 ## $a Boston : $b Ticknor and Fields, $c 1854.", BF.Publication),
    _imprint_rule(
        "261 ## $a Harbor Films, $d 1961.",
        BF.Publication,
        _FILM_SLOTS,
        is_rare=True,
        punctuation=Punctuation({"d": ","}, end="."),
    ),
    _imprint_rule(
        "262 ## $b Harbor Records, $c 1958.",
        BF.Publication,
        is_rare=True,
        punctuation=Punctuation({"b": ",", "c": ",", "d": ","}, end="."),
    ),
    LiteralRule("263 ## $a 202611", Holder.INSTANCE, BFLC.projectedProvisionDate, {"a": JoinedText()}),
    LiteralRule(
        "264 #4 $c ©2019",
        Holder.INSTANCE,
        BF.copyrightDate,
        {"c": Text(shape=_add_copyright_symbol)},
        needs="c",
        telling=1,
    ),
)
WRITE_ONLY_RULES = (
    _imprint_rule("264 #1 $a Portland : $b Harbor Press, $c 2019.", ""),
    *(
        LiteralRule(
            f"264 #{indicator} $a Portland : $b Harbor Press, $c 2019.",
            Holder.INSTANCE,
            predicate,
            {"abc": JoinedText(split=_split_statement)},
            punctuation=_PUNCTUATION,
        )
        for predicate, indicator in _STATEMENT_INDICATORS.items()
    ),
)
