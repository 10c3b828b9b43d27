"""Converts a BIBFRAME Instance, with its Work and Items, to one MARC record."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count, zip_longest

from catalog.description.graph import Literal, Node, Value
from catalog.description.normalisers import is_blank_code
from vocab.namespaces import BF, BFLC, BIB, DCTERMS, LANGUAGES, PROV, RDF, RDFS
from vocab.terms import Vocabulary

from . import alternate_scripts, fixed_field_writer
from .fields import RULES, WRITE_ONLY_RULES, categories, imprints, links, names, numbers, physical, titles
from .notation import format_field, parse_field
from .record import ControlField, DataField, Field, MarcRecord
from .rules import HolderRule, Rule
from .terms import CONVENTIONS, FIELD_LAYOUT, UNMAPPED_FIELD
from .write_context import FieldPair, HolderStatement, WriteContext

_RULES_BY_PROPERTY: dict[str, list[Rule]] = defaultdict(list)
for _rule in (*RULES, *WRITE_ONLY_RULES):
    if not isinstance(_rule, HolderRule):
        _RULES_BY_PROPERTY[_rule.predicate].append(_rule)
_HOLDER_RULES = [rule for rule in RULES if isinstance(rule, HolderRule)]
# Genres follow subjects. The others are written last because another part may draw on them.
_WRITTEN_LAST = (BF.genreForm, BF.scale, BF.dimensions, BF.note, BF.electronicLocator)
_PROPERTIES = sorted(
    _RULES_BY_PROPERTY, key=lambda each: _WRITTEN_LAST.index(each) if each in _WRITTEN_LAST else -1
)
_URL_PROPERTIES = (BF.electronicLocator, BF.tableOfContents)
# These are structural, or repeat other statements, so no notice reports them as lost.
_UNREPORTED = frozenset(
    {
        *(RDF.type, RDFS.label, BF.instanceOf, BF.hasInstance, BF.hasItem, BF.itemOf, BF.adminMetadata),
        *(BIB.hasPreferredTitle, BIB.isTargetOf, DCTERMS.isPartOf, PROV.wasDerivedFrom),
        *(BFLC.aap, BFLC["aap-normalized"], BFLC.marcKey, FIELD_LAYOUT, UNMAPPED_FIELD),
    }
)


@dataclass(frozen=True, slots=True)
class ToMarcResult:
    """A MARC record, with the notices from writing it."""

    record: MarcRecord
    notices: list[str]
    """Messages about what MARC could not carry."""


def to_marc(
    instance: Node, vocabulary: Vocabulary, *, organization: str = "", created: datetime | None = None
) -> ToMarcResult:
    """Convert an Instance to a MARC record, without mutating the graph.

    `organization` (the library's MARC code) and `created` are used for a record that lacks its own.
    """
    out = WriteContext(instance, vocabulary, organization)
    leader = fixed_field_writer.build_leader(out)
    out.punctuates = leader[18] not in "cn"
    controls = fixed_field_writer.write(out, leader, created or datetime.now(UTC))
    for group in (names, imprints, categories, links):
        group.prepare(out)
    kept, notices = _parse_unmapped_fields(instance)
    if not out.is_from_marc:
        _add_cataloguing_source(out)
        if not any(each.tag == "034" for each in kept):
            kept += physical.build_034s(out)
    if not titles.write_title_proper(out) and not any(each.tag == "245" for each in kept):
        kept.append(DataField("245", "00", [("a", "[Untitled].")]))
        notices.append("MARC needs a title, so the 245 says “[Untitled]”.")
    for rule in _HOLDER_RULES:
        rule.write(out.holder(rule.holder), out.holder(rule.holder), out)
    for predicate in filter(out.statements.__contains__, _PROPERTIES):
        _write_property(predicate, out)
    if lost := [each for each in out.statements if each not in _UNREPORTED and _is_lost(each, out)]:
        notices.append(f"MARC could not carry: {', '.join(vocabulary.label(each).lower() for each in lost)}.")
    is_one_record = out.is_from_marc and len(instance.nodes(BF.adminMetadata)) == 1
    pairs = out.pairs if is_one_record else _remove_duplicates(out.pairs)
    return ToMarcResult(
        MarcRecord(leader, _sort_and_link(controls, _merge_number_fields(pairs), kept)), notices
    )


def _add_cataloguing_source(out: WriteContext) -> None:
    """Supply the 040 of a record that never had one. Its language defaults to English, like our terms."""
    statements = out.admin.statements
    out.admin.set(
        BF.source,
        (statements.get(BF.source) or statements.get(BF.assigner) or statements.get(BF.agent, []))[:1],
    )
    out.admin.set(BF.descriptionLanguage, statements.get(BF.descriptionLanguage, [Node(LANGUAGES.eng)])[:1])
    statements.setdefault(BF.descriptionConventions, [Node(CONVENTIONS.rda)])
    if out.organization and BF.source not in statements:
        out.admin.add(BF.source, Node().add(BF.code, Literal(out.organization)))
        # No property maps to the transcribing agency ($c), so it is passed in a layout.
        out.admin.add(FIELD_LAYOUT, Literal(f"040 __ $a $b $e $c {out.organization} $d"))


def _is_lost(predicate: str, out: WriteContext) -> bool:
    values = (each.value for each in out.unwritten(predicate))
    return any(not (isinstance(value, Node) and is_blank_code(value)) for value in values)


def _parse_unmapped_fields(instance: Node) -> tuple[list[Field], list[str]]:
    """Return the Instance's stored unmapped fields, and a notice for each line that is not a field."""
    lines = {each.text: parse_field(each.text) for each in instance.literals(UNMAPPED_FIELD)}
    notices = [
        f"“{line}” is not a MARC field, and was left out." for line, field in lines.items() if not field
    ]
    return list(filter(None, lines.values())), notices


def _write_property(predicate: str, out: WriteContext) -> None:
    """Write each value of a property by the rule with the strongest claim that produces a field."""
    for statement, part, values in list(_iter_parts(predicate, out)):
        claims = [
            (claim, rule)
            for rule in _RULES_BY_PROPERTY[predicate]
            if (claim := rule.claim(statement.holder, part, out))
        ]
        for _, rule in sorted(claims, key=lambda each: each[0], reverse=True):
            if out.is_written(predicate, values[0]) or rule.write(statement.subject, part, out):
                out.settle(predicate, values)
                break


def _iter_parts(predicate: str, out: WriteContext) -> Iterator[tuple[HolderStatement, Node, list[Value]]]:
    """Yield each unwritten value as a part, with its statement and the values that the part covers.

    A literal shares a part with its form in another script.
    """
    texts: dict[Node, list[HolderStatement]] = defaultdict(list)
    for statement in out.unwritten(predicate):
        value = statement.value
        if predicate == BF.electronicLocator or (
            predicate in _URL_PROPERTIES and isinstance(value, Node) and not value.statements
        ):
            yield statement, Node().add(BF.electronicLocator, value), [value]
        elif isinstance(value, Node):
            yield statement, value, [value]
        else:
            texts[statement.subject].append(statement)
    for subject, statements in texts.items():
        literals = [each.value for each in statements if isinstance(each.value, Literal)]
        layouts = subject.values(FIELD_LAYOUT)
        for pair in zip_longest(*alternate_scripts.split_by_script(literals)):
            values: list[Value] = list(filter(None, pair))
            name = BF.mainTitle if predicate == BF.title else RDFS.label
            yield statements[0], Node().add(name, *values).add(FIELD_LAYOUT, *layouts), values
            layouts = []


def _remove_duplicates(pairs: list[FieldPair]) -> list[FieldPair]:
    """Drop repeated fields. A source may state a value on Work and Instance, or have a record twice."""
    return list(
        {tuple(format_field(e) for e in (pair.regular, pair.other) if e): pair for pair in pairs}.values()
    )


def _merge_number_fields(pairs: list[FieldPair]) -> list[FieldPair]:
    """Put each 010, 022 or 035 number in one field with its cancelled and linking numbers."""
    gathered, hosts = [], dict[str, DataField]()
    for pair in pairs:
        field = pair.regular
        host = hosts.get(field.tag) if field else None
        if field and host and not (host.first("a") and field.first("a")):
            host.subfields = (
                field.subfields + host.subfields if field.first("a") else host.subfields + field.subfields
            )
        else:
            gathered.append(pair)
            if field and field.tag in numbers.MERGED_TAGS:
                hosts[field.tag] = field
    return gathered


def _sort_and_link(controls: list[ControlField], pairs: list[FieldPair], kept: list[Field]) -> list[Field]:
    """Return all the fields in order, linking each 880 by an occurrence number that `kept` does not use."""
    links_kept = [
        (each, *alternate_scripts.parse_linkage(each)) for each in kept if isinstance(each, DataField)
    ]
    partnered = {(each.tag, number) for each, _, number in links_kept}
    taken = {number for _, _, number in links_kept}
    free = (number for number in count(1) if number not in taken)
    for each, tag, number in links_kept:
        if each.tag == "880" and number and (tag, number) not in partnered:
            each.subfields = [
                (c, t.replace(f"-{number:02}", "-00", 1) if c == "6" else t) for c, t in each.subfields
            ]
    fields: list[Field] = [*controls]
    for pair in sorted(pairs, key=lambda pair: _sort_key((pair.regular or pair.other or controls[0]).tag)):
        number = next(free) if pair.regular and pair.other else 0
        if pair.regular:
            linkage = [("6", f"880-{number:02}")] if number else []
            fields.append(
                DataField(pair.regular.tag, pair.regular.indicators, linkage + pair.regular.subfields)
            )
        if pair.other:
            fields.append(alternate_scripts.build_880(pair.other, number))
    return sorted([*fields, *kept], key=lambda each: _sort_key(each.tag))


def _sort_key(tag: str) -> str:
    """Return a tag's sort key. Subjects keep the cataloguer's order, whatever their tags."""
    return "600" if "600" <= tag <= "655" else tag
