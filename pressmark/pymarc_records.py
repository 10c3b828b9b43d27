"""MARC records to and from pymarc's classes."""

import pymarc

from catalog.crosswalks.marc.record import ControlField, Field, MarcRecord


def serialise_record(record: pymarc.Record) -> bytes:
    """Return a record as MARC-in-JSON, which has no length limits, unless pymarc left its text undecoded."""
    return record.as_json().encode() if record.to_unicode else record.as_marc()


def to_pymarc(record: MarcRecord) -> pymarc.Record:
    return pymarc.Record(leader=record.leader, fields=list(map(_field, record.fields)), force_utf8=True)


def _field(field: Field) -> pymarc.Field:
    if not isinstance(field, ControlField):
        subfields = [pymarc.Subfield(code, text) for code, text in field.subfields]
        return pymarc.Field(field.tag, pymarc.Indicators(*field.indicators), subfields)
    if field.tag.isdigit():
        return pymarc.Field(field.tag, data=field.data)
    # pymarc takes a local control field, such as 00A, for a data field, and would drop its data.
    return pymarc.Field(field.tag, subfields=[pymarc.Subfield("a", field.data)])
