"""The length limits of binary MARC (9,999 bytes a field, 99,999 a record), and fitting a record to them."""

from collections import Counter
from collections.abc import Iterator

from catalog.crosswalks.marc.record import ControlField, DataField, Field, MarcRecord

MAX_FIELD_LENGTH, MAX_RECORD_LENGTH = 9_999, 99_999
LEADER_LENGTH, DIRECTORY_ENTRY_LENGTH = 24, 12
_INDICATORS_AND_END, _DELIMITER_AND_CODE = 3, 2
_ROOM_FOR_THE_NOTE = 500
_MAX_TAGS_NAMED = 20
_GENERAL_NOTE = "500"
_NOT_REPEATABLE = frozenset(
    "010 018 036 038 040 042 044 045 066 100 110 111 130 240 243 245 254 256 263 306 357 507 514".split()  # noqa: SIM905
)


def encode_field(field: Field) -> bytes:
    if isinstance(field, ControlField):
        return f"{field.data}\x1e".encode()
    subfields = "".join([f"\x1f{code}{text}" for code, text in field.subfields])
    return f"{field.indicators}{subfields}\x1e".encode()


def record_length(contents: list[bytes]) -> int:
    """Return the length in bytes of a record with these encoded fields."""
    return LEADER_LENGTH + sum(map(len, contents)) + DIRECTORY_ENTRY_LENGTH * len(contents) + 2


def fit_record(record: MarcRecord, notices: list[str]) -> MarcRecord:
    """Split overlong fields, then drop fields until the record fits, and list those dropped in a 500."""
    fields = [part for field in record.fields for part in _split_long_field(field, notices)]
    contents = list(map(encode_field, fields))
    left_out = {place for place, content in enumerate(contents) if len(content) > MAX_FIELD_LENGTH}
    excess = record_length([each for each in contents if len(each) <= MAX_FIELD_LENGTH]) - MAX_RECORD_LENGTH
    if excess <= 0 and not left_out:
        return MarcRecord(record.leader, fields)
    weights = Counter[str]()
    for field, content in zip(fields, contents, strict=True):
        weights[field.tag] += len(content)
    # Fields 001 to 399 identify the resource, so are dropped last. The bulkiest tag goes first, from its end.
    for place in sorted(range(len(fields)), key=lambda n: (fields[n].tag < "4", -weights[fields[n].tag], -n)):
        if excess + _ROOM_FOR_THE_NOTE > 0 and place not in left_out:
            left_out.add(place)
            excess -= len(contents[place]) + DIRECTORY_ENTRY_LENGTH
    counts = Counter(fields[place].tag for place in left_out).most_common(_MAX_TAGS_NAMED)
    named = ", ".join(f"{tag} ({count:,})" for tag, count in counts)
    note = f"{len(left_out):,} fields are left out, for lack of room in binary MARC: {named}"
    notices.append(f"{note}; MARCXML has room for them all")
    kept = [field for place, field in enumerate(fields) if place not in left_out]
    place = next((n for n, field in enumerate(kept) if field.tag > _GENERAL_NOTE), len(kept))
    kept.insert(place, DataField(_GENERAL_NOTE, "  ", [("a", f"Incomplete record: {note}.")]))
    return MarcRecord(record.leader, kept)


def _split_long_field(field: Field, notices: list[str]) -> list[Field]:
    """Continue an overlong field in more of the same tag, or in 500s if the tag is not repeatable."""
    if isinstance(field, ControlField) or len(encode_field(field)) <= MAX_FIELD_LENGTH:
        return [field]
    first, *others = _group_subfields(field.subfields)
    if field.tag in _NOT_REPEATABLE:
        rest = [DataField(_GENERAL_NOTE, "  ", [("a", " ".join(text for _, text in run))]) for run in others]
    else:
        rest = [DataField(field.tag, field.indicators, run) for run in others]
    notices.append(f"{field.tag}: too long for one field of binary MARC, so it goes on in {rest[0].tag}")
    return [DataField(field.tag, field.indicators, first), *rest]


def _group_subfields(subfields: list[tuple[str, str]]) -> Iterator[list[tuple[str, str]]]:
    """Yield the subfields in groups that each fit in one field."""
    whole = MAX_FIELD_LENGTH - _INDICATORS_AND_END
    run: list[tuple[str, str]] = []
    room = whole
    for code, text in subfields:
        rest = text
        while rest:
            size = len(rest.encode()) + _DELIMITER_AND_CODE
            # A subfield that has to be divided anyway starts where it is.
            if run and size > room and (size <= whole or room < whole // 2):
                yield run
                run, room = [], whole
            part, rest = _split_text(rest, room - _DELIMITER_AND_CODE)
            run.append((code, part))
            room = 0 if rest else room - size
    yield run


def _split_text(text: str, most_bytes: int) -> tuple[str, str]:
    """Split text to fit in `most_bytes`: between two entries of a list if possible, or else between words."""
    start = text.encode()[:most_bytes].decode(errors="ignore")
    for gap in (" -- ", " ") if start != text else ():
        if (place := start.rfind(gap)) > len(start) // 2:
            return start[: place + len(gap) - 1], text[place + len(gap) :]
    return start, text[len(start) :]
