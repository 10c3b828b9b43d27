"""From one MARC record to a BIBFRAME Work, Instance and Items."""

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
from .fields import RULES, SPREAD, imprints, titles
from .notation import line_of
from .read_context import Intake
from .record import ControlField, DataField, Field, MarcRecord
from .rules import Rule
from .subfield_plans import Plan, plan_for
from .terms import UNMAPPED_FIELD

_RULES_BY_TAG: dict[str, list[Rule]] = defaultdict(list)
for _rule in RULES:
    _RULES_BY_TAG[_rule.tag].append(_rule)
_STARTING_CODES = {tag: "".join(rule.needs for rule in _RULES_BY_TAG[tag]) for tag in SPREAD}
_CODE = itemgetter(0)
_UNREPEATABLE = frozenset({"100", "110", "111", "130", "240", "245"})


@dataclass(frozen=True, slots=True)
class Converted:
    description: Description
    notices: list[str]
    """What was not mapped."""


def from_marc(record: MarcRecord, vocabulary: Vocabulary) -> Converted:
    """The description starts at the Work."""
    intake = Intake.of(record, vocabulary)
    fields = [each for each in record.fields if isinstance(each, DataField)]
    unmapped: list[Field] = []
    if "880" in intake.counts:
        for regular, other in _pairs(fields):
            if other:
                unmapped += _read_pair(regular, other, intake)
            elif regular:
                unmapped += _read(regular, intake)
    else:
        for field in fields:
            unmapped += _read(field, intake)
    controls = [each for each in record.fields if isinstance(each, ControlField)]
    unmapped = [*fixed_field_reader.read(intake, controls), *unmapped]
    titles.complete(intake)
    imprints.complete(intake)
    lines = dict.fromkeys(line_of(each) for each in unmapped if _says_something(each))
    intake.instance.add(UNMAPPED_FIELD, *map(Literal, lines))
    _connect(intake, _iri_of(record))
    reported = {
        "Fields kept without a mapping": [line[:3] for line in lines],
        "Subfields kept without a mapping": intake.unmapped_subfields,
    }
    notices = [f"{what}: {', '.join(dict.fromkeys(found))}." for what, found in reported.items() if found]
    return Converted(Description(intake.work), notices)


def _says_something(field: Field) -> bool:
    return bool(field.data.strip() if isinstance(field, ControlField) else field.subfields)


def _read(field: DataField, intake: Intake, tag: str = "") -> list[DataField]:
    """Gives back what no rule took."""
    tag = tag or field.tag
    if tag not in _RULES_BY_TAG:
        return [field]
    tidy = field
    for code, text in field.subfields:
        if code == "6" or not text or text.strip() != text or tag != field.tag:
            kept = [(code, bare) for code, text in field.subfields if code != "6" and (bare := text.strip())]
            tidy = DataField(tag, field.indicators, kept)
            break
    if tag not in SPREAD or len(tidy.subfields) == 1 or intake.is_paired:
        return [] if _is_read(tidy, intake) else [field]
    pieces = list(_spread(tidy))
    left = [piece for piece in pieces if not _is_read(piece, intake)]
    return [field] if len(left) == len(pieces) else left


def _is_read(field: DataField, intake: Intake) -> bool:
    intake.current = field
    # An import spends much of its time here, and a plain loop is faster than a generator.
    for rule, plan in _candidates(field.tag, field.indicators, *map(_CODE, field.subfields)):
        if rule.read(field, plan, intake):
            return True
    return False


@lru_cache(maxsize=8192)
def _candidates(tag: str, indicators: str, *codes: str) -> tuple[tuple[Rule, Plan], ...]:
    rules = (rule for rule in _RULES_BY_TAG[tag] if rule.applies_to(indicators, codes))
    return tuple((rule, plan_for(codes, rule.slots, rule.punctuation)) for rule in rules)


def _spread(field: DataField) -> Iterator[DataField]:
    """A field for each value in it. The materials specified and the source hold for all."""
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


def _pairs(fields: list[DataField]) -> list[tuple[DataField | None, DataField | None]]:
    """Each regular field with its 880, if any; then the 880s that have no partner."""
    regular = [each for each in fields if each.tag != "880"]
    places = {(each.tag, alternate_scripts.linkage_of(each)[1]): place for place, each in enumerate(regular)}
    partners: dict[int, DataField] = {}
    alone = []
    for other in (each for each in fields if each.tag == "880"):
        tag, number = alternate_scripts.linkage_of(other)
        place = places.get((tag, number)) if number else None
        if place is None and tag in _UNREPEATABLE:
            place = places.get((tag, 0))
        if place is None or place in partners:
            alone.append(other)
        else:
            partners[place] = other
    return [*((each, partners.get(place)) for place, each in enumerate(regular)), *((None, e) for e in alone)]


def _read_pair(regular: DataField | None, other: DataField, intake: Intake) -> list[DataField]:
    """Each is read by itself, and then the two are laid over each other."""
    tag = alternate_scripts.linkage_of(other)[0]
    first, second = intake.aside(), intake.aside()
    if regular and _read(regular, first):
        return [regular, other]
    is_readable = tag >= "100" and (regular or tag not in _UNREPEATABLE)
    left = _read(other, second, tag) if is_readable else [other]
    script = alternate_scripts.tag_for(other)
    for holder, one, another in (
        (intake.work, first.work, second.work),
        (intake.instance, first.instance, second.instance),
    ):
        alternate_scripts.merge(one, another, script)
        for predicate, values in one.statements.items():
            holder.add(predicate, *values)
    return left


def _iri_of(record: MarcRecord) -> str:
    """A control number is unique only to its library, so without an 003 more must tell libraries apart."""
    number, library = record.control("001").strip(), record.control("003").strip()
    if not number:
        return f"urn:pressmark:record:{digest(*map(line_of, record.fields))[:24]}"
    if not library:
        sources = (each.first("a").strip() for tag in ("040", "245") for each in record.data_fields(tag))
        library = digest(next(filter(None, sources), ""), record.control("008")[:6])[:10]
    return f"urn:pressmark:record:{quote(library, safe='')}:{quote(number, safe='')}"


def _connect(intake: Intake, iri: str) -> None:
    work, instance = intake.work, intake.instance
    work.id, instance.id = f"{iri}#Work", f"{iri}#Instance"
    work.add(BF.hasInstance, instance)
    instance.add(BF.instanceOf, work).add(BF.adminMetadata, intake.admin)
    for number, item in enumerate(instance.nodes(BF.hasItem), start=1):
        item.id = f"{iri}#Item-{number}"
        item.add(BF.itemOf, instance)
