"""Writes the leader and control fields."""

import re
from datetime import datetime

from catalog.description.graph import Node
from vocab.categories import Aspect
from vocab.namespaces import BF, BFLC, COUNTRIES, LANGUAGES, RDF

from . import coded_dates
from .field_layout import DERIVED, unmask
from .fields import categories, physical
from .materials import (
    BIBLIOGRAPHIC_LEVELS,
    CARRIERS_BY_007,
    CARRIERS_BY_FORM,
    COMPONENT_LEVELS,
    ENCODING_LEVELS,
    OTHER_CLASSES,
    POSITIONS_BY_007,
    RECORD_TYPES,
    get_material,
)
from .record import ControlField
from .subfields import get_code
from .terms import CONVENTIONS, LOC_VOCABULARY, ORGANIZATIONS
from .write_context import WriteContext, iter_layouts

_YEAR = re.compile(r"\d{4}")
_DAY = re.compile(r"\d{4}-?[01]\d-?[0-3]\d")
_FORMS = {carrier: form for form, carrier in CARRIERS_BY_FORM.items()}


def build_leader(out: WriteContext) -> str:
    """Build the leader from the record's classes, issuance and encoding level, and any stored layout."""
    kept = next(iter(_get_layouts(out, "LDR")), "").ljust(24, DERIVED)
    types, issuance = set(out.work.types + out.instance.types), out.instance.iris(BF.issuance)
    fitting = [code for code, each in RECORD_TYPES.items() if types.issuperset(each.classes)]
    fitting += [code for rdf_class, code in OTHER_CLASSES.items() if rdf_class in types]
    record_type = kept[6] if kept[6] in fitting else next(iter(fitting), "a")
    levels = [code for code, (rdf_class, _) in BIBLIOGRAPHIC_LEVELS.items() if rdf_class in types]
    levels += [
        code for code in "si" if LOC_VOCABULARY[f"issuance/{BIBLIOGRAPHIC_LEVELS[code][1]}"] in issuance
    ]
    level = min(levels, key="sicm".index, default="m")
    level = kept[7] if COMPONENT_LEVELS.get(kept[7]) == level else level
    stated = out.admin.iris(BFLC.encodingLevel)
    encoding = next((code for code, iri in ENCODING_LEVELS.items() if iri in stated), " ")
    form = "a" if CONVENTIONS.aacr in out.admin.iris(BF.descriptionConventions) else "i"
    out.settle(BF.issuance, out.nodes(BF.issuance))
    usual = f"00000n{record_type}{level} a2200000{encoding}{form} 4500"
    return unmask(kept[:6] + DERIVED * 2 + kept[8:], usual)


def write(out: WriteContext, leader: str, created: datetime) -> list[ControlField]:
    """Return the control fields, 001 to 008. `created` is used if the record has no creation date."""
    general = ControlField("008", _write_008(out, leader, created))
    further = []
    for kept in _get_layouts(out, "006"):
        data = list(" " * 17 + kept)
        for position in get_material(kept[0], "").positions:
            position.write(data, out, is_open=False)
        further.append(ControlField("006", "".join(data[17:])))
    return [*_write_001_to_005(out), *further, *_write_007s(out), general]


def _get_layouts(out: WriteContext, tag: str) -> list[str]:
    return [each.data for each in iter_layouts(out.admin, tag) if isinstance(each, ControlField)]


def _write_001_to_005(out: WriteContext) -> list[ControlField]:
    identifier = next((each for each in out.admin.nodes(BF.identifiedBy) if each.text(RDF.value)), Node())
    number = identifier.text(RDF.value)
    assigner = next((get_code(each, ORGANIZATIONS) for each in identifier.nodes(BF.assigner)), "")
    if not (number or out.is_from_marc):
        # A record that did not come from MARC uses the last segment of its IRI as its control number.
        number, assigner = re.split("[/:]", out.instance.id.partition("#")[0])[-1], out.organization
    changed = max((each.text for each in out.admin.literals(BF.changeDate)), default="")
    fields = {"001": number, "003": assigner, "005": _format_005(changed)}
    return [ControlField(tag, data) for tag, data in fields.items() if data]


def _format_005(moment: str) -> str:
    digits = re.sub(r"\D", "", moment[:19])
    tenths = moment[20:21] if moment[19:20] == "." else ""
    return f"{digits:0<14.14}.{tenths or 0}" if _DAY.match(moment) else ""


def _write_008(out: WriteContext, leader: str, created: datetime) -> str:
    material = get_material(leader[6], leader[7])
    kept = next((each for each in _get_layouts(out, "008") if len(each) >= 40), "")
    data = list(kept[:40] or f"{DERIVED * 18}{material.blank}{DERIVED * 3} d")
    if kept[40:] != material.name:
        data[18:35] = material.blank
    if DERIVED in data[:6]:
        entered = _DAY.match(out.admin.text(BF.creationDate, BF.date))
        data[:6] = entered[0].replace("-", "")[2:] if entered else f"{created:%y%m%d}"

    activities = sorted(out.nodes(BF.provisionActivity), key=lambda each: BF.Publication not in each.types)
    copyright_year = _YEAR.search(out.instance.text(BF.copyrightDate))
    data[6:15] = coded_dates.write(
        _find_date(activities, may_guess=not kept or DERIVED in kept[6:15]),
        kept[6:15],
        is_serial=leader[7] in "bis",
        copyright_year=copyright_year[0] if copyright_year else "",
    )
    places = (place for each in activities for place in each.iris(BF.place) if place in COUNTRIES)
    if (country := next(places, "").removeprefix(str(COUNTRIES))) or DERIVED in data[15:18]:
        data[15:18] = f"{country or 'xx':3.3}"
    data[35:38] = _write_language(out, "".join(data[35:38]))

    if leader[6] == "g" and not out.is_from_marc:
        data[18:21] = physical.build_running_time(out)
    forms = [_FORMS.get(code, " ") for code in categories.get_codes(out.instance, Aspect.CARRIER)]
    if data[material.form] == DERIVED or kept[40:] != material.name:
        data[material.form] = next(iter(forms), " ")
    for position in material.positions:
        position.write(data, out, is_open=True)
    return "".join(data).replace(DERIVED, " ")


def _find_date(activities: list[Node], *, may_guess: bool) -> str:
    """Return the EDTF date or, failing that and if `may_guess`, the first transcribed year."""
    coded = (date.text for each in activities for date in each.literals(BF.date) if date.datatype)
    years = (_YEAR.search(each.text(BFLC.simpleDate, BF.date)) for each in activities if may_guess)
    return next(coded, "") or next((year[0] for year in years if year), "")


def _write_language(out: WriteContext, kept: str) -> str:
    """Return 008/35-37, preferring the stored code while it is still one of the Work's languages."""
    coded = {each: code for each in out.nodes(BF.language) if len(code := get_code(each, LANGUAGES)) == 3}
    out.settle(BF.language, coded)
    if kept in coded.values():
        return kept
    return next(iter(coded.values()), "und" if DERIVED in kept or LANGUAGES[kept] in out.vocabulary else kept)


def _write_007s(out: WriteContext) -> list[ControlField]:
    carriers = categories.get_codes(out.instance, Aspect.CARRIER)
    carriers = [code for code in carriers if CARRIERS_BY_007.get(code) == code]
    layouts = []
    for kept in _get_layouts(out, "007"):
        if kept[1:2] != DERIVED:
            layouts.append(kept)
        elif code := next((each for each in carriers if each[0] == kept[0]), ""):
            layouts.append(code + kept[2:])
    described = {each[0] for each in layouts}
    layouts += [
        f"{code} ".ljust(POSITIONS_BY_007[code[0]][0], "|") for code in carriers if code[0] not in described
    ]
    fields = []
    for data in map(list, layouts):
        for position in POSITIONS_BY_007.get(data[0], (0, ()))[1]:
            position.write(data, out, is_open=len(layouts) == 1)
        fields.append(ControlField("007", "".join(data)))
    return fields
