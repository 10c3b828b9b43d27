"""Converts one MARC record to a BIBFRAME Work, Instance and Items."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter
from urllib.parse import quote

from catalog.description.digests import digest
from catalog.description.graph import Description, Literal
from vocab.namespaces import BF
from vocab.terms import Vocabulary

from . import alternate_scripts, fixed_field_reader
from .fields import RULES, SPLIT_TAGS, imprints, titles
from .notation import format_field
from .read_context import ReadContext
from .record import ControlField, DataField, Field, MarcRecord
from .rules import Rule
from .subfield_plans import SubfieldPlan, build_plan
from .terms import UNMAPPED_FIELD

_RULES_BY_TAG: dict[str, list[Rule]] = defaultdict(list)
for _rule in RULES:
    _RULES_BY_TAG[_rule.tag].append(_rule)
_STARTING_CODES = {tag: "".join(rule.needs for rule in _RULES_BY_TAG[tag]) for tag in SPLIT_TAGS}
_CODE = itemgetter(0)
_UNREPEATABLE = frozenset({"100", "110", "111", "130", "240", "245"})


@dataclass(frozen=True, slots=True)
class FromMarcResult:
    """A BIBFRAME description, with the notices from reading its MARC record."""

    description: Description
    notices: list[str]
    """Messages that list the unmapped fields and subfields."""


def from_marc(record: MarcRecord, vocabulary: Vocabulary) -> FromMarcResult:
    """Convert a MARC record to a BIBFRAME description whose root is the Work."""
    intake = ReadContext.of(record, vocabulary)
    fields = [each for each in record.fields if isinstance(each, DataField)]
    unmapped: list[Field] = []
    if "880" in intake.counts:
        for regular, other in _pair_with_880s(fields):
            if other:
                unmapped += _read_pair(regular, other, intake)
            elif regular:
                unmapped += _read_field(regular, intake)
    else:
        for field in fields:
            unmapped += _read_field(field, intake)
    controls = [each for each in record.fields if isinstance(each, ControlField)]
    unmapped = [*fixed_field_reader.read(intake, controls), *unmapped]
    titles.finish_reading(intake)
    imprints.finish_reading(intake)
    lines = dict.fromkeys(format_field(each) for each in unmapped if _has_content(each))
    intake.instance.add(UNMAPPED_FIELD, *map(Literal, lines))
    _link_resources(intake, _mint_record_iri(record))
    reported = {
        "Fields kept without a mapping": [line[:3] for line in lines],
        "Subfields kept without a mapping": intake.unmapped_subfields,
    }
    notices = [f"{what}: {', '.join(dict.fromkeys(found))}." for what, found in reported.items() if found]
    return FromMarcResult(Description(intake.work), notices)


def _has_content(field: Field) -> bool:
    return bool(field.data.strip() if isinstance(field, ControlField) else field.subfields)


def _read_field(field: DataField, intake: ReadContext, tag: str = "") -> list[DataField]:
    """Read a field, as if it had `tag` if that is given. Return whatever no rule mapped."""
    tag = tag or field.tag
    if tag not in _RULES_BY_TAG:
        return [field]
    tidy = field
    for code, text in field.subfields:
        if code == "6" or not text or text.strip() != text or tag != field.tag:
            kept = [(code, bare) for code, text in field.subfields if code != "6" and (bare := text.strip())]
            tidy = DataField(tag, field.indicators, kept)
            break
    if tag not in SPLIT_TAGS or len(tidy.subfields) == 1 or intake.is_paired:
        return [] if _try_rules(tidy, intake) else [field]
    pieces = list(_split_field(tidy))
    left = [piece for piece in pieces if not _try_rules(piece, intake)]
    return [field] if len(left) == len(pieces) else left


def _try_rules(field: DataField, intake: ReadContext) -> bool:
    """Try each candidate rule on the field, and return whether one mapped it."""
    intake.current = field
    # An import spends much of its time here, and a plain loop is faster than a generator.
    for rule, plan in _find_candidate_rules(field.tag, field.indicators, *map(_CODE, field.subfields)):
        if rule.read(field, plan, intake):
            return True
    return False


@lru_cache(maxsize=8192)
def _find_candidate_rules(tag: str, indicators: str, *codes: str) -> tuple[tuple[Rule, SubfieldPlan], ...]:
    rules = (rule for rule in _RULES_BY_TAG[tag] if rule.applies_to(indicators, codes))
    return tuple((rule, build_plan(codes, rule.slots, rule.punctuation)) for rule in rules)


def _split_field(field: DataField) -> Iterator[DataField]:
    """Yield a field for each value in this one. Its $3 and $2 apply to them all."""
    codes = _STARTING_CODES[field.tag]
    starts = [place for place, (code, _) in enumerate(field.subfields) if code in codes]
    if len(starts) < 2:
        yield field
        return
    shared = [each for each in field.subfields if each[0] in "23" and field.tag != "022"]
    for start, end in zip([0, *starts[1:]], [*starts[1:], None], strict=True):
        own = [each for each in field.subfields[start:end] if each not in shared]
        subfields = sorted(own + shared, key=lambda each: {"3": 0, "2": 2}.get(each[0], 1)) if shared else own
        yield DataField(field.tag, field.indicators, subfields)


def _pair_with_880s(fields: list[DataField]) -> list[tuple[DataField | None, DataField | None]]:
    """Return each regular field with its 880, if any, and then the unlinked 880s."""
    regular = [each for each in fields if each.tag != "880"]
    places = {
        (each.tag, alternate_scripts.parse_linkage(each)[1]): place for place, each in enumerate(regular)
    }
    partners: dict[int, DataField] = {}
    alone = []
    for other in (each for each in fields if each.tag == "880"):
        tag, number = alternate_scripts.parse_linkage(other)
        place = places.get((tag, number)) if number else None
        if place is None and tag in _UNREPEATABLE:
            place = places.get((tag, 0))
        if place is None or place in partners:
            alone.append(other)
        else:
            partners[place] = other
    return [*((each, partners.get(place)) for place, each in enumerate(regular)), *((None, e) for e in alone)]


def _read_pair(regular: DataField | None, other: DataField, intake: ReadContext) -> list[DataField]:
    """Read a field and its 880 separately, and merge the results. Return the unmapped fields."""
    tag = alternate_scripts.parse_linkage(other)[0]
    first, second = intake.aside(), intake.aside()
    if regular and _read_field(regular, first):
        return [regular, other]
    is_readable = tag >= "100" and (regular or tag not in _UNREPEATABLE)
    left = _read_field(other, second, tag) if is_readable else [other]
    script = alternate_scripts.get_language_tag(other)
    for holder, one, another in (
        (intake.work, first.work, second.work),
        (intake.instance, first.instance, second.instance),
    ):
        alternate_scripts.merge_880(one, another, script)
        for predicate, values in one.statements.items():
            holder.add(predicate, *values)
    return left


def _mint_record_iri(record: MarcRecord) -> str:
    """Return a URN for the record, from its 001 and 003, or from its content if it has no 001.

    A control number is unique only within its library, so a digest of other data stands in for a missing 003.
    """
    number, library = record.control("001").strip(), record.control("003").strip()
    if not number:
        return f"urn:pressmark:record:{digest(*map(format_field, record.fields))[:24]}"
    if not library:
        sources = (each.first("a").strip() for tag in ("040", "245") for each in record.data_fields(tag))
        library = digest(next(filter(None, sources), ""), record.control("008")[:6])[:10]
    return f"urn:pressmark:record:{quote(library, safe='')}:{quote(number, safe='')}"


def _link_resources(intake: ReadContext, iri: str) -> None:
    """Give the Work, Instance and Items their IRIs, and link them to each other."""
    work, instance = intake.work, intake.instance
    work.id, instance.id = f"{iri}#Work", f"{iri}#Instance"
    work.add(BF.hasInstance, instance)
    instance.add(BF.instanceOf, work).add(BF.adminMetadata, intake.admin)
    for number, item in enumerate(instance.nodes(BF.hasItem), start=1):
        item.id = f"{iri}#Item-{number}"
        item.add(BF.itemOf, instance)
