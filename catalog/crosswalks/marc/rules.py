"""Mapping rules. Each reads a data field into a part, and writes such a part as a data field."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field

from catalog.description.graph import Literal, Node, Value, describe
from vocab.namespaces import BF, BFLC, LANGUAGES, MADS, RDFS

from .articles import count_non_filing
from .field_layout import DERIVED, fill_layout, mask, unmask
from .notation import Subfield, format_field, parse_field
from .punctuation import Punctuation, strip_punctuation
from .read_context import CataloguingPractice, Holder, ReadContext
from .record import DataField
from .subfield_plans import SubfieldCodes, SubfieldPlan
from .subfields import Slot, SlotTarget, get_code
from .terms import FIELD_LAYOUT
from .write_context import WriteContext, find_layout

_NO_MARKS: Mapping[int, str] = {}
_ON_THE_PART = SlotTarget.PART


@dataclass(frozen=True, slots=True)
class IndicatorMap:
    """A mapping between the values of one indicator (`position` 0 or 1) and IRIs or literals."""

    position: int
    predicate: str
    values: Mapping[str, str | Literal]
    otherwise: str = " "
    """The indicator to write if the part has none of the values."""

    def read(self, part: Node, indicators: str) -> None:
        if value := self.values.get(indicators[self.position]):
            part.add(self.predicate, value if isinstance(value, Literal) else Node(value))

    def write(self, part: Node) -> str:
        stated = [each.id if isinstance(each, Node) else each for each in part.values(self.predicate)]
        return next((code for code, value in self.values.items() if value in stated), self.otherwise)


@dataclass(eq=False)
class Rule:
    """A two-way mapping between a data field and a part, which `predicate` links to its `holder`."""

    example: str
    """A field that survives a round trip unchanged. It also gives the tag and the usual indicators."""
    holder: Holder
    predicate: str
    slots: Mapping[str, Slot]
    """The slots, keyed by the subfield codes that each maps, in the usual subfield order."""
    _: KW_ONLY
    general: str = ""
    """A class that the reader gives the part, and the writer does not require."""
    kind: str = ""
    """A class that the reader gives the part, and the writer requires."""
    facts: Mapping[str, str] = field(default_factory=dict)
    """IRIs, by property, that the reader gives the part, and the writer requires."""
    needs: str = "a"
    """Subfield codes, of which at least one must be mapped."""
    telling: int | None = None
    """The indicator (0 or 1) that must be as in the example for this rule to read a field."""
    meanings: tuple[IndicatorMap, ...] = ()
    filing: int | None = None
    """The indicator (0 or 1) that counts non-filing characters."""
    punctuation: Punctuation | None = None
    is_rare: bool = False
    """Whether the writer prefers another rule, and uses this one only if the part's layout has its tag."""

    sample: DataField = field(init=False)
    tag: str = field(init=False)

    def __post_init__(self) -> None:
        sample = parse_field(self.example)
        if not isinstance(sample, DataField):
            raise ValueError(f"“{self.example}” is not a data field.")
        self.sample, self.tag = sample, sample.tag
        self._slot_of = {code: codes for codes in self.slots for code in codes}
        self._runs = {code: codes for code, codes in self._slot_of.items() if self.slots[codes].is_run}
        self._classes = tuple(filter(None, (self.general, self.kind)))
        self._needed = frozenset(self.needs)

    def read(self, source: DataField, plan: SubfieldPlan, intake: ReadContext) -> bool:
        """Read the field into the record. Return False if this rule cannot map it."""
        subfields, marks = (
            strip_punctuation(source.subfields, plan.trims) if plan.trims else (source.subfields, _NO_MARKS)
        )
        part = self.new_part(source, intake)
        relation = self.new_relation(source, part)
        taken, is_regular = "", plan.is_regular
        for codes, slot, places in plan.shares:
            node = part
            if slot.on is not _ON_THE_PART and (relation or intake.is_sole):
                node = relation or intake.holder(self.holder)
            share = subfields[places] if isinstance(places, slice) else [subfields[each] for each in places]
            if slot.read(node, share, intake):
                taken += codes
            else:
                is_regular = False
        if self._needed.isdisjoint(taken):
            return False
        for meaning in self.meanings:
            meaning.read(part, source.indicators)
        usual = self.indicators(part, subfields, intake.practice)
        if self.filing is not None:
            count = _read_non_filing(self.title_of(part), source.indicators[self.filing])
            usual = _replace_indicator(usual, self.filing, count)
        if is_regular and not marks and usual == source.indicators and not self.needs_layout(part, intake):
            return self.attach(relation or part, part, None, intake)

        left, unmapped = [], []
        for place, (code, text) in enumerate(subfields):
            if code in taken:
                left.append((code, marks.get(place, "")))
            else:
                left.append((code, text))
                unmapped.append(f"{self.tag} ${code}")
        layout = Literal(format_field(DataField(self.tag, mask(source.indicators, usual), left)))
        if not self.attach(relation or part, part, layout, intake):
            return False
        intake.unmapped_subfields += unmapped
        return True

    def write(self, subject: Node, value: Node, out: WriteContext) -> bool:
        """Write a value of `subject` as a field, with its 880 if any. Return whether one was written."""
        return out.emit(lambda: self._build_field(subject, value, out))

    def _build_field(self, subject: Node, value: Node, out: WriteContext) -> DataField | None:
        part = self.part_of(value)
        layout = find_layout(part, self.tag, in_other_script=out.in_other_script)
        layout = out.layout = layout if isinstance(layout, DataField) else None
        written = {}
        for codes, slot in self.slots.items():
            written[codes] = slot.write(value if slot.on is SlotTarget.RELATION else part, codes, out)
            if slot.on is SlotTarget.HOLDER and not written[codes]:
                written[codes] = slot.write(_collect_unwritten(subject, slot, out), codes, out)
        subfields, marks = fill_layout(layout.subfields if layout else [], written, self._slot_of)
        if not self.is_enough(subfields, out):
            return None
        indicators = self.indicators(part, subfields, out.practice)
        if self.filing is not None:
            # Only the title proper can be taken to be in the language of the Work.
            language = _get_sole_language(out.work) if self.tag == "245" else ""
            indicators = _replace_indicator(
                indicators, self.filing, _write_non_filing(self.title_of(part), language, out)
            )
        if (punctuation := self.punctuation_of(subfields)) and out.punctuates:
            subfields = punctuation.restored(subfields, self._runs, marks)
        return DataField(
            self.tag, unmask(layout.indicators if layout else DERIVED * 2, indicators), subfields
        )

    def claim(self, holder: Holder, value: Node, out: WriteContext) -> tuple[float, ...] | None:
        """Return this rule's rank for writing a value, or None. The highest wins, then the first listed."""
        if not self.fits(value, out):
            return None
        part = self.part_of(value)
        is_named = any(each.text.startswith(self.tag) for each in part.literals(FIELD_LAYOUT))
        if self.is_rare and not is_named:
            return None
        return self.is_rare, self.precision, is_named, self.is_usual(out.practice), holder is self.holder

    # Hooks, for subclasses that need more than the attributes can express.

    @property
    def precision(self) -> float:
        """How specific the rule is. The writer prefers the more specific of two."""
        return bool(self.kind) + len(self.facts)

    def applies_to(self, indicators: str, codes: SubfieldCodes) -> bool:
        """Return whether this rule may read a field with these indicators and subfield codes."""
        if self.telling is not None and indicators[self.telling] != self.sample.indicators[self.telling]:
            return False
        return not self._needed.isdisjoint(codes)

    def fits(self, value: Node, out: WriteContext) -> bool:
        """Return whether this rule may write the value."""
        part = self.part_of(value)
        if self.kind and self.kind not in part.types:
            return False
        return all(iri in part.iris(predicate) for predicate, iri in self.facts.items())

    def is_usual(self, practice: CataloguingPractice) -> bool:
        """Return whether the writer would choose this tag with no layout to name it."""
        return not self.is_rare

    def is_enough(self, subfields: list[Subfield], out: WriteContext) -> bool:
        """Return whether these subfields are enough to write a field."""
        return any(code in self.needs or out.in_other_script for code, _ in subfields)

    def needs_layout(self, part: Node, intake: ReadContext) -> bool:
        """Return whether to store a layout even though the subfields and indicators are the usual ones."""
        return not self.is_usual(intake.practice)

    def punctuation_of(self, subfields: list[Subfield]) -> Punctuation | None:
        return self.punctuation

    def new_part(self, source: DataField, intake: ReadContext) -> Node:
        """Create the node that the field's subfields are read into."""
        part = describe(*self._classes)
        for predicate, iri in self.facts.items():
            part.add(predicate, Node(iri))
        return part

    def new_relation(self, source: DataField, part: Node) -> Node | None:
        """Create the node, if any, that stands between the holder and the part."""
        return None

    def part_of(self, value: Node) -> Node:
        """Return the part for a value of `predicate`: the value itself, unless that is a relation."""
        return value

    def title_of(self, part: Node) -> Node:
        """Return the title that the non-filing indicator applies to."""
        return next(iter(part.nodes(BF.title)), part)

    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        """Return the indicators that follow from the part, before any layout is applied."""
        indicators = self.sample.indicators
        for meaning in self.meanings:
            indicators = _replace_indicator(indicators, meaning.position, meaning.write(part))
        return indicators

    def attach(self, value: Node, part: Node, layout: Literal | None, intake: ReadContext) -> bool:
        """Link the value to its holder, and store any layout. Return False to reject the field."""
        if layout:
            part.add(FIELD_LAYOUT, layout)
        intake.holder(self.holder).add(self.predicate, value)
        return True


class LiteralRule(Rule):
    """A rule for a property whose value is a literal. There is no part, so the layout goes on the holder."""

    def attach(self, value: Node, part: Node, layout: Literal | None, intake: ReadContext) -> bool:
        if MADS.elementList in part.statements or (layout and not intake.is_sole):
            return False
        holder = intake.holder(self.holder).add(self.predicate, *part.values(RDFS.label))
        if layout:
            holder.add(FIELD_LAYOUT, layout)
        return True


class HolderRule(Rule):
    """A rule whose subfields map to properties of the holder itself. A repeated field stays unmapped."""

    def read(self, source: DataField, plan: SubfieldPlan, intake: ReadContext) -> bool:
        is_first = intake.is_sole or intake.record.data_fields(self.tag)[0].subfields == source.subfields
        return is_first and super().read(source, plan, intake)

    def new_part(self, source: DataField, intake: ReadContext) -> Node:
        return intake.holder(self.holder)

    def attach(self, value: Node, part: Node, layout: Literal | None, intake: ReadContext) -> bool:
        if layout:
            part.add(FIELD_LAYOUT, layout)
        return True


def _replace_indicator(indicators: str, position: int, value: str) -> str:
    return indicators[0] + value if position else value + indicators[1]


def _collect_unwritten(subject: Node, slot: Slot, out: WriteContext) -> Node:
    """Return a node with just those of the subject's values for this slot that are not yet written."""
    predicate = slot.path[0].predicate if slot.path else slot.predicate
    values: list[Value] = [each for each in subject.values(predicate) if not out.is_written(predicate, each)]
    return Node().add(predicate, *values)


def _read_non_filing(title: Node, indicator: str) -> str:
    if indicator not in "123456789" or BF.mainTitle not in title.statements:
        return "0"
    title.add(BFLC.nonSortNum, Literal(indicator))
    return indicator


def _write_non_filing(title: Node, presumed_language: str, out: WriteContext) -> str:
    for main in out.literals(title, BF.mainTitle)[:1]:
        languages = (main.language,) if out.in_other_script else (main.language, "")
        for count in title.literals(BFLC.nonSortNum):
            if count.language in languages and len(count.text) == 1 and count.text in "0123456789":
                return count.text
        # A title that came from MARC has no language tag, and its lack of a count means 0.
        if not out.is_from_marc or main.language.partition("-")[0] == "en":
            return str(count_non_filing(main.text, main.language or presumed_language))
    return "0"


def _get_sole_language(work: Node) -> str:
    codes = {get_code(each, LANGUAGES) for each in work.nodes(BF.language)}
    return codes.pop() if len(codes) == 1 else ""
