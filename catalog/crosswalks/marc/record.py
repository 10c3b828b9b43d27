"""A MARC record as plain data, whichever format it came in. Text is Unicode, in NFC."""

from msgspec import Struct


class ControlField(Struct):
    """A field with no indicators or subfields, such as the 001 or 008."""

    tag: str
    data: str


class DataField(Struct):
    """A field with indicators and subfields."""

    tag: str
    indicators: str
    """Two characters, with a space for a blank."""
    subfields: list[tuple[str, str]]
    """Pairs of code and text, in order."""

    def first(self, code: str) -> str:
        """Return the text of the first subfield with this code, or ""."""
        for found, text in self.subfields:
            if found == code:
                return text
        return ""


Field = ControlField | DataField


class MarcRecord(Struct):
    """A leader and its fields, in order."""

    leader: str
    """Twenty-four characters."""
    fields: list[Field] = []

    def control(self, tag: str) -> str:
        """Return the data of the first control field with this tag, or ""."""
        for found in self.fields:
            if found.tag == tag and isinstance(found, ControlField):
                return found.data
        return ""

    def data_fields(self, *tags: str) -> list[DataField]:
        return [found for found in self.fields if found.tag in tags and isinstance(found, DataField)]
