"""Any number of distinct MARC records, made from a few thousand real ones."""

import random
from collections.abc import Iterator
from pathlib import Path

from stdnum import ean

from catalog.crosswalks.marc.formats import FORMATS
from catalog.crosswalks.marc.record import ControlField, DataField, Field, MarcRecord
from catalog.exchange.files import open_paths
from catalog.exchange.readers import read_pieces
from catalog.exchange.readers.marc import MarcPiece

_OWN_NUMBERS = frozenset({"001", "003", "010", "035"})
_MAIN_ENTRIES = frozenset({"100", "110", "111"})
_AUTHORITY = "http://id.loc.gov/authorities/names/n{:08}"
# One record in twenty is this body's: 5,000 Works in the large catalog.
_PROLIFIC = DataField("110", "2 ", [("a", "Benchmark Office."), ("0", _AUTHORITY.format(0))])


def real_records(folder: Path) -> list[MarcRecord]:
    """The bibliographic ones with a title, each title once."""
    pieces = (each for each in read_pieces(open_paths([folder])) if isinstance(each, MarcPiece))
    records = (record for piece in pieces if isinstance(record := piece.record([]), MarcRecord))
    titled = {_title(each): each for each in records if each.leader[6] in "acdefgijkmoprt"}
    return [each for title, each in titled.items() if title]


def write_catalog(real: list[MarcRecord], count: int, path: Path) -> None:
    with path.open("wb") as file:
        file.writelines(FORMATS["mrc"].write(each, []) for each in _varied(real, count))


def _varied(real: list[MarcRecord], count: int) -> Iterator[MarcRecord]:
    chance = random.Random(count)
    names = [
        name for each in real for field in each.data_fields("100", "700") if "," in (name := field.first("a"))
    ]
    # A catalog ten times the size names ten times as many people.
    people = [
        f"{chance.choice(names).partition(',')[0]},{chance.choice(names).partition(',')[2]}"
        for _ in range(count // 3)
    ]
    for number in range(count):
        record, other = chance.choice(real), chance.choice(real)
        fields = [
            _vary(each, _title(other), people, chance)
            for each in record.fields
            if each.tag not in _OWN_NUMBERS and not (number % 20 == 0 and each.tag in _MAIN_ENTRIES)
        ]
        fields += [ControlField("001", str(number)), ControlField("003", "XxB")]
        fields += [_PROLIFIC] if number % 20 == 0 else []
        yield MarcRecord(record.leader, sorted(fields, key=lambda each: each.tag))


def _vary(field: Field, other_title: str, people: list[str], chance: random.Random) -> Field:
    if not isinstance(field, DataField):
        return field
    match field.tag:
        case "020":
            digits = f"978{chance.randrange(10**9):09}"
            return _with(field, digits + ean.calc_check_digit(digits))
        case "245":
            start, end = field.first("a").split(), other_title.split()
            return _with(field, " ".join(start[: len(start) // 2 + 1] + end[len(end) // 2 :]))
        case "100" | "700":
            person = chance.randrange(len(people))
            link = [("0", _AUTHORITY.format(person + 1))] if person % 2 else []
            roles = [each for each in field.subfields if each[0] in "e4t"]
            return DataField(field.tag, field.indicators, [("a", people[person]), *roles, *link])
    return field


def _with(field: DataField, text: str) -> DataField:
    subfields = [(code, text if code == "a" else old) for code, old in field.subfields]
    return DataField(field.tag, field.indicators, subfields)


def _title(record: MarcRecord) -> str:
    return next((field.first("a") for field in record.data_fields("245")), "")
