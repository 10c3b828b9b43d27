"""URL path converters for a record's kind, id and file suffix."""

from django.urls.converters import StringConverter

from catalog.crosswalks.marc.formats import FORMATS
from catalog.description import Kind
from catalog.description.kinds import RECORD_ID_PATTERN
from catalog.description.rdf.syntaxes import SYNTAXES


class KindConverter:
    regex = "|".join(kind.plural for kind in Kind)

    def to_python(self, value: str) -> Kind:
        return Kind(value.removesuffix("s"))

    def to_url(self, value: str) -> str:
        return Kind(value).plural


class RecordIdConverter(StringConverter):
    regex = RECORD_ID_PATTERN


class RdfSuffixConverter(StringConverter):
    regex = "|".join(SYNTAXES)


class MarcSuffixConverter(StringConverter):
    regex = "|".join(FORMATS)
