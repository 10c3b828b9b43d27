"""A MARC record as plain data, whichever format it came in. Text is Unicode, in NFC."""

from msgspec import Struct


class ControlField(Struct):
    tag: str
    data: str


class DataField(Struct):
    tag: str
    indicators: str
    """Two characters, with a space for a blank."""
    subfields: list[tuple[str, str]]
    """Pairs of code and text, in order."""

    def first(self, code: str) -> str:
        for found, text in self.subfields:
            if found == code:
                return text
        return ""


Field = ControlField | DataField


class MarcRecord(Struct):
    leader: str
    """Twenty-four characters."""
    fields: list[Field] = []

    def control(self, tag: str) -> str:
        """The data of the first control field with this tag, or nothing."""
        for found in self.fields:
            if found.tag == tag and isinstance(found, ControlField):
                return found.data
        return ""

    def data_fields(self, *tags: str) -> list[DataField]:
        return [found for found in self.fields if found.tag in tags and isinstance(found, DataField)]
