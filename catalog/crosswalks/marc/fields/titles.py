"""130 to 250: titles and the edition."""

from typing import Any

from msgspec.structs import replace

from catalog.crosswalks.bibframe.titles import ROMANISED_CLASSES, VARIANT_CLASSES, VARIANT_TYPES
from catalog.crosswalks.marc import headings, joined_text
from catalog.crosswalks.marc.alternate_scripts import detect_script, split_by_script
from catalog.crosswalks.marc.authority_ids import AuthorityIds
from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.punctuation import Punctuation
from catalog.crosswalks.marc.read_context import CataloguingPractice, Holder, ReadContext
from catalog.crosswalks.marc.rules import LiteralRule, Rule
from catalog.crosswalks.marc.subfields import JoinedText, Slot, SlotTarget, Text, via
from catalog.crosswalks.marc.write_context import HolderStatement, WriteContext
from catalog.description.graph import Literal, Node, describe
from vocab.namespaces import BF, BFLC, RDF, RDFS

_WORK_TITLE_PROPERTIES = (BF.mainTitle, BF.partNumber, BF.partName, BFLC.nonSortNum)
_MARKS = {"b": " :", "c": " /", "n": ".", "p": ".", "np": ",", "f": ",", "k": " :", "s": ".", "ia": " :"}
_TITLE_SLOTS: dict[str, Slot] = {
    "a": Text(BF.mainTitle, joiner=" ; "),
    "n": Text(BF.partNumber),
    "p": Text(BF.partName),
    "b": Text(BF.subtitle, joiner=" : "),
}


class _TitleProperRule(Rule):
    """The rule for 245. It claims no value, because `write_title_proper` calls it before the other rules."""

    def fits(self, value: Node, out: WriteContext) -> bool:
        return False

    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        return "10" if practice.has_main_entry else "00"

    def attach(self, value: Node, part: Node, layout: Literal | None, intake: ReadContext) -> bool:
        shared = {
            each: list(part.statements[each]) for each in _WORK_TITLE_PROPERTIES if each in part.statements
        }
        if shared:
            intake.work.add(BF.title, Node("", describe(BF.Title).statements | shared))
        return super().attach(value, part, layout, intake)


class _VariantTitleRule(Rule):
    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        return "1 " if subfields[0][0] == "i" and not self.kind else self.sample.indicators


class _UniformTitleRule(Rule):
    """A rule for a uniform title: 240 under a main entry, and 130 otherwise."""

    def is_usual(self, practice: CataloguingPractice) -> bool:
        return practice.has_main_entry == (self.tag == "240")

    def fits(self, value: Node, out: WriteContext) -> bool:
        """Accept a value only until a 130 or 240 is written, as a record can have just one."""
        return not any(pair.regular and pair.regular.tag in ("130", "240") for pair in out.pairs)


def finish_reading(intake: ReadContext) -> None:
    """Make the main entry's agent the creator of the uniform title's Hub."""
    primary = (each for each in intake.work.nodes(BF.contribution) if BF.PrimaryContribution in each.types)
    if (hubs := intake.work.nodes(BF.expressionOf)) and (contribution := next(primary, None)):
        hubs[0].add(BF.contribution, headings.build_primary_contribution(contribution.nodes(BF.agent)[0]))


def write_title_proper(out: WriteContext) -> bool:
    """Write the 245, and return whether there was a title for it.

    If the Work's title differs, it is queued as the uniform title, or as a variant if there is one already.
    """
    own, of_work = _find_title_proper(out.instance, out), _find_title_proper(out.work, out)
    is_written = TITLE_PROPER.write(out.instance, own or of_work or Node(), out)
    same = _get_comparison_key(own or of_work or Node(), BF.subtitle)
    repeated = (each for each in out.nodes(BF.title) if _get_comparison_key(each, BF.subtitle) == same)
    out.settle(BF.title, (each for each in repeated if VARIANT_CLASSES.isdisjoint(each.types)))
    if (
        own
        and of_work
        and _get_comparison_key(of_work)
        not in (_get_comparison_key(own), _get_comparison_key(own, BF.subtitle))
    ):
        if out.work.nodes(BF.expressionOf):
            out.statements[BF.title].append(
                HolderStatement(Holder.WORK, out.work, Node("", of_work.statements))
            )
        else:
            hub = describe(BF.Hub).add(BF.title, of_work)
            out.statements[BF.expressionOf].append(HolderStatement(Holder.WORK, out.work, hub))
    return is_written


def _find_title_proper(resource: Node, out: WriteContext) -> Node | None:
    """Return a Work's or Instance's title proper, merged with its romanised form if that is separate."""
    titles = [each for each in resource.nodes(BF.title) if each.statements]
    if not titles:
        label = resource.literal(BF.title, RDFS.label)
        out.settle(BF.title, resource.literals(BF.title)[:1])
        return Node().add(BF.mainTitle, label) if label else None
    proper = next((each for each in titles if VARIANT_CLASSES.isdisjoint(each.types)), None)
    if proper is None and (resource is out.work or out.is_from_marc):
        return None
    proper = proper or titles[0]
    out.settle(BF.title, [proper])
    if BF.mainTitle not in proper.statements and (whole := proper.literal(RDFS.label, RDF.value)):
        proper = Node("", proper.statements | {BF.mainTitle: [whole]})
    romanised = [each for each in titles if not ROMANISED_CLASSES.isdisjoint(each.types)]
    mains = proper.literals(BF.mainTitle)
    if not (romanised and len(mains) == 1 and detect_script(mains[0].text)):
        return proper
    out.settle(BF.title, romanised[:1])
    both = Node("", {predicate: list(values) for predicate, values in romanised[0].statements.items()})
    for predicate in (*_WORK_TITLE_PROPERTIES, BF.subtitle):
        both.add(predicate, *(replace(each, language="und-zyyy") for each in proper.literals(predicate)))
    return both


def _get_comparison_key(title: Node, *also: str) -> set[str]:
    predicates = (BF.mainTitle, BF.partNumber, BF.partName, *also)
    return {
        each.text.casefold().strip(" .") for p in predicates for each in split_by_script(title.literals(p))[0]
    }


def _variant_title(example: str, holder: Holder, kind: str = "", **options: Any) -> Rule:
    slots: dict[str, Slot] = {
        "i": Text(path=via(BF.note, BF.Note), joiner=" ; "),
        **_TITLE_SLOTS,
        "f": Text(BF.date),
    }
    telling = 1 if kind and example.startswith("246") else None
    punctuation = Punctuation(_MARKS | {"ia": ":", "f": ""})
    return _VariantTitleRule(
        example,
        holder,
        BF.title,
        slots,
        general=BF.VariantTitle,
        kind=kind,
        telling=telling,
        punctuation=punctuation,
        **options,
    )


def _uniform_title(example: str, filing: int, end: str) -> Rule:
    slots = {headings.TITLE_CODES: headings.Heading(), "01": AuthorityIds()}
    return _UniformTitleRule(
        example, Holder.WORK, BF.expressionOf, slots, filing=filing, punctuation=Punctuation(end=end)
    )


_QUALIFIED_SLOTS: dict[str, Slot] = {"a": _TITLE_SLOTS["a"], "b": Text(BF.qualifier, joiner=" ")}

TITLE_PROPER = _TitleProperRule(
    "245 04 $a The coast of Maine. $n Part 2, $p Islands : $b a pilot / $c by Ada Quill.",
    Holder.INSTANCE,
    BF.title,
    {**_TITLE_SLOTS, "c": Text(BF.responsibilityStatement, joiner=" ; ", on=SlotTarget.HOLDER)},
    general=BF.Title,
    needs="abnp",
    filing=1,
    punctuation=Punctuation(_MARKS, end=".", no_end_after=""),
)
RULES = (
    TITLE_PROPER,
    _uniform_title("130 0# $a Beowulf. $l English.", 0, "."),
    _uniform_title("240 10 $a Symphonies, $n no. 4, op. 98, $r E minor", 1, ""),
    Rule(
        "210 0# $a J. tidal res. $b (Halifax)",
        Holder.WORK,
        BF.title,
        _QUALIFIED_SLOTS,
        kind=BF.AbbreviatedTitle,
    ),
    Rule(
        "222 #4 $a The tide $b (Halifax)", Holder.WORK, BF.title, _QUALIFIED_SLOTS, kind=BF.KeyTitle, filing=1
    ),
    _variant_title("246 30 $a Islands", Holder.WORK, VARIANT_TYPES.por),
    _variant_title("246 31 $a Côte du Maine", Holder.WORK, BF.ParallelTitle),
    _variant_title("246 12 $a Lighthouses $f 1998", Holder.WORK, VARIANT_TYPES.dis),
    _variant_title("246 14 $a Maine coast", Holder.INSTANCE, VARIANT_TYPES.cov),
    _variant_title("246 15 $a Pilot for Maine", Holder.INSTANCE, VARIANT_TYPES.atp),
    _variant_title("246 16 $a Sailing directions", Holder.WORK, VARIANT_TYPES.cap),
    _variant_title("246 17 $a Coast pilot", Holder.WORK, VARIANT_TYPES.run),
    _variant_title("246 18 $a Maine", Holder.INSTANCE, VARIANT_TYPES.spi),
    _variant_title("246 3# $a Maine's coast : $b a guide", Holder.WORK),
    _variant_title("242 10 $a Coast of Maine", Holder.WORK, VARIANT_TYPES.tra, filing=1),
    _variant_title("247 10 $a Tidal notes $f 1950-1969", Holder.WORK, VARIANT_TYPES["for"]),
    LiteralRule(
        "250 ## $a Second edition / $b revised by Ada Quill.",
        Holder.INSTANCE,
        BF.editionStatement,
        {"ab": JoinedText(split=joined_text.build_splitter(r"(?P<a>.+? [/=]) (?P<b>.+)"))},
        punctuation=Punctuation(end=".", no_end_after=""),
    ),
)
