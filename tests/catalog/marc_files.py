"""Small MARC records, and files of them."""

from catalog.crosswalks.marc.formats import FORMATS, detect_format
from catalog.crosswalks.marc.record import ControlField, DataField, MarcRecord


def marc_book(number=1, title="Łódź café", *more, record_type="a"):
    return MarcRecord(
        f"00000n{record_type}m a2200000 i 4500",
        [
            ControlField("001", f"b{number}"),
            ControlField("008", "260105s2026    meu           000 0 eng d"),
            DataField("245", "00", [("a", title)]),
            *more,
        ],
    )


def note(text, tag="500"):
    return DataField(tag, "  ", [("a", text)])


def marc_file(suffix, *records):
    return b"".join(FORMATS[suffix].framing.around(FORMATS[suffix].write(each, []) for each in records))


def marc_records(data, notices=None):
    """In place of a broken record, its cause."""
    data = data if isinstance(data, bytes) else data.encode()
    found, records = detect_format(data), []
    # Small blocks, so that every kind of boundary falls across two.
    for piece in found.pieces(data[start : start + 16] for start in range(0, len(data), 16)):
        try:
            records.append(found.read(piece, [] if notices is None else notices))
        except ValueError as error:
            records.append(str(error))
    return records


def subfield(record, tag, code="a"):
    return record.data_fields(tag)[0].first(code)
