"""Reads the leader and control fields. They are read after the data fields, which are more specific."""

import re
from datetime import datetime
from functools import lru_cache

from catalog.description.graph import Literal, Node, describe
from vocab.categories import Aspect
from vocab.namespaces import BF, BFLC, COUNTRIES, EDTF, LANGUAGES, RDF, XSD

from . import coded_dates, coded_positions
from .field_layout import DERIVED
from .fields import categories
from .materials import (
    BIBLIOGRAPHIC_LEVELS,
    CARRIERS_BY_007,
    CARRIERS_BY_FORM,
    COMPONENT_LEVELS,
    ENCODING_LEVELS,
    POSITIONS_BY_007,
    RECORD_TYPES,
    Material,
    get_material,
)
from .notation import format_field
from .read_context import ReadContext
from .record import ControlField
from .subfields import build_term
from .terms import FIELD_LAYOUT, LOC_VOCABULARY, ORGANIZATIONS

_ELECTRONIC = "s"
_TIMESTAMP = re.compile(r"(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\.\d)?")


def read(intake: ReadContext, controls: list[ControlField]) -> list[ControlField]:
    """Read the leader and control fields into the record, and return the fields that have no mapping."""
    first = {each.tag: each for each in reversed(controls)}
    leader = intake.record.leader.ljust(24)
    material = get_material(leader[6], leader[7])
    general = first["008"].data.ljust(40)[:40] if "008" in first else ""
    physical = [each.data for each in controls if each.tag == "007" and each.data]
    _read_types(intake, leader, physical, general[material.form : material.form + 1])
    _read_leader(intake, leader)
    mapped = _read_001_to_005(intake, first)
    carriers = categories.get_codes(intake.instance, Aspect.CARRIER)
    if general:
        _store_layout(intake, "008", _read_008(intake, list(general), material, carriers) + material.name)
        mapped.append(first["008"])
    for data in physical:
        _store_layout(intake, "007", _read_007(intake, list(data), carriers, is_sole=len(physical) == 1))
    for each in controls:
        if each.tag == "006" and each.data:
            # From its second character on, it is laid out as 008/18-34.
            coded_positions.read(
                get_material(each.data[0], "").positions, " " * 17 + each.data, intake, is_masked=False
            )
            _store_layout(intake, "006", each.data)
    mapped_data = {each.tag: each.data for each in mapped}
    return [
        each for each in controls if each.tag not in ("006", "007") and mapped_data.get(each.tag) != each.data
    ]


def _store_layout(intake: ReadContext, tag: str, data: str) -> None:
    intake.admin.add(FIELD_LAYOUT, Literal(format_field(ControlField(tag, data))))


def _read_types(intake: ReadContext, leader: str, physical: list[str], form: str) -> None:
    """Read the Work's classes and the issuance, and the content and carrier if there is no 336 or 338."""
    record_type = RECORD_TYPES.get(leader[6], RECORD_TYPES["a"])
    level_class, issuance = BIBLIOGRAPHIC_LEVELS.get(
        COMPONENT_LEVELS.get(leader[7], leader[7]), BIBLIOGRAPHIC_LEVELS["m"]
    )
    intake.work.add(RDF.type, *map(Node, record_type.classes), Node(level_class))
    intake.instance.add(BF.issuance, Node(LOC_VOCABULARY[f"issuance/{issuance}"]))
    if "336" not in intake.counts:
        categories.add_categories(intake.work, Aspect.CONTENT, [record_type.content])
    if "338" not in intake.counts:
        carriers = [CARRIERS_BY_007[data[:2]] for data in physical if data[:2] in CARRIERS_BY_007]
        presumed = "cz" if form == _ELECTRONIC else record_type.carrier
        carriers = carriers or [
            CARRIERS_BY_FORM.get(form) or categories.infer_carrier_from_extent(intake) or presumed
        ]
        categories.add_categories(intake.instance, Aspect.CARRIER, carriers)


def _read_leader(intake: ReadContext, leader: str) -> None:
    contents = categories.get_codes(intake.work, Aspect.CONTENT)
    is_type_implied = leader[6] not in RECORD_TYPES or contents == [RECORD_TYPES[leader[6]].content]
    if level := ENCODING_LEVELS.get(leader[17]):
        intake.admin.add(BFLC.encodingLevel, Node(level))
    intake.admin.add(FIELD_LAYOUT, _build_leader_layout(leader, is_type_implied=is_type_implied))


@lru_cache(maxsize=512)
def _build_leader_layout(leader: str, *, is_type_implied: bool) -> Literal:
    data = list(DERIVED * 24)
    for place in (5, 8, 17, 18, 19):
        data[place] = leader[place]
    if not is_type_implied:
        data[6] = leader[6]
    if leader[7] in COMPONENT_LEVELS:
        data[7] = leader[7]
    if ENCODING_LEVELS.get(leader[17]):
        data[17] = DERIVED
    return Literal(format_field(ControlField("LDR", "".join(data))))


def _read_001_to_005(intake: ReadContext, first: dict[str, ControlField]) -> list[ControlField]:
    """Read the control number, its assigner and the date of change. Return the fields that were mapped."""
    mapped = []
    if "001" in first and (number := first["001"].data.strip()):
        identifier = describe(BF.Local).add(RDF.value, Literal(number))
        intake.admin.add(BF.identifiedBy, identifier)
        mapped.append(first["001"])
        if "003" in first and (assigner := build_term(ORGANIZATIONS, first["003"].data.strip())):
            identifier.add(BF.assigner, assigner)
            mapped.append(first["003"])
    if "005" in first and (match := _TIMESTAMP.fullmatch(first["005"].data.strip())):
        moment = "{}-{}-{}T{}:{}:{}{}".format(*match.groups("")).removesuffix(".0")
        if _is_valid_datetime(moment):
            intake.admin.add(BF.changeDate, Literal(moment, datatype=XSD.dateTime))
            mapped.append(first["005"])
    return mapped


def _is_valid_datetime(text: str) -> bool:
    try:
        return bool(datetime.fromisoformat(text))
    except ValueError:
        return False


def _read_008(intake: ReadContext, data: list[str], material: Material, carriers: list[str]) -> str:
    """Read the 008, and return its layout."""
    text = "".join(data)
    # MARC began in 1966.
    entered = f"{'19' if text[:2] >= '66' else '20'}{text[:2]}-{text[2:4]}-{text[4:6]}"
    if _is_valid_datetime(entered):
        intake.admin.add(BF.creationDate, Literal(entered, datatype=XSD.date))
        data[:6] = DERIVED * 6
    date, data[6:15] = coded_dates.read(text[6:15])
    if date:
        _get_or_create_imprint(intake).add(BF.date, Literal(date, datatype=EDTF))
    if (country := COUNTRIES[text[15:18].strip()]) in intake.vocabulary:
        _get_or_create_imprint(intake).add(BF.place, Node(country))
        data[15:18] = DERIVED * 3
    if (language := LANGUAGES[text[35:38]]) in intake.vocabulary:
        others = [each for each in intake.work.nodes(BF.language) if each.id != language]
        if language not in intake.work.iris(BF.language):
            intake.work.set(BF.language, [Node(language), *others])
        if not others:
            data[35:38] = DERIVED * 3
    if [CARRIERS_BY_FORM.get(data[material.form])] == carriers:
        data[material.form] = DERIVED
    text = "".join(data)
    # Without the dates, place and language, many records have the same data, so its decoding is cached.
    left = coded_positions.read(material.positions, " " * 18 + text[18:35], intake, is_masked=True)
    return text[:18] + left[18:] + text[35:]


def _get_or_create_imprint(intake: ReadContext) -> Node:
    """Return the provision activity that the 008's date and place belong to."""
    activities = intake.instance.nodes(BF.provisionActivity)
    if not activities:
        coded_only = describe(BF.ProvisionActivity, BF.Publication).add(FIELD_LAYOUT, Literal("008 _"))
        intake.instance.add(BF.provisionActivity, coded_only)
        return coded_only
    return next((each for each in activities if BF.Publication in each.types), activities[0])


def _read_007(intake: ReadContext, data: list[str], carriers: list[str], *, is_sole: bool) -> str:
    """Read an 007, and return its layout."""
    code = "".join(data[:2])
    if CARRIERS_BY_007.get(code) == code and [each for each in carriers if each[0] == code[0]] == [code]:
        data[1] = DERIVED
    return coded_positions.read(
        POSITIONS_BY_007.get(data[0], (0, ()))[1], "".join(data), intake, is_masked=is_sole
    )
