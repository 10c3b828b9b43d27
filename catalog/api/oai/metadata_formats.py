"""The metadata formats. To add one, add a row to `METADATA_FORMATS`."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass
from html import escape

from django.conf import settings
from django.db import Error as DatabaseError
from lxml import etree

from catalog.crosswalks.marc.formats import marcxml
from catalog.crosswalks.marc.record import MarcRecord
from catalog.models import Record
from catalog.publish.marc import marc_of
from vocab import cache
from vocab.namespaces import DC

from . import dublin_core

logger = logging.getLogger(__name__)

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, slots=True)
class MetadataFormat:
    namespace: str
    schema: str
    write: Callable[[MarcRecord, Record, str], str]
    """Given the attributes that locate the schema, for its root element."""

    def xml(self, marc: MarcRecord, instance: Record) -> str:
        """Parsed once here, so that no record can spoil the response around it."""
        located = (
            'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
            f' xsi:schemaLocation="{self.namespace} {self.schema}"'
        )
        text = fit_for_xml(self.write(marc, instance, located))
        etree.fromstring(text)
        return text


def fit_for_xml(text: str) -> str:
    return _NOT_XML.sub("", text)


def _marcxml(marc: MarcRecord, _: Record, located: str) -> str:
    written = marcxml.FORMAT.write(marc, []).decode().strip()
    return written.replace("<record>", f'<record xmlns="{_MARCXML.namespace}" {located}>', 1)


def _oai_dc(marc: MarcRecord, instance: Record, located: str) -> str:
    pairs = dublin_core.elements(marc, settings.BASE_URL + instance.get_absolute_url())
    lines = (f"  <dc:{name}>{escape(text, quote=False)}</dc:{name}>" for name, text in pairs)
    opening = f'<oai_dc:dc xmlns:oai_dc="{_OAI_DC.namespace}" xmlns:dc="{DC}" {located}>'
    return "\n".join([opening, *lines, "</oai_dc:dc>"])


_OAI_DC = MetadataFormat(
    "http://www.openarchives.org/OAI/2.0/oai_dc/", "http://www.openarchives.org/OAI/2.0/oai_dc.xsd", _oai_dc
)
_MARCXML = MetadataFormat(
    "http://www.loc.gov/MARC21/slim", "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd", _marcxml
)
METADATA_FORMATS = {"oai_dc": _OAI_DC, "marcxml": _MARCXML, "marc21": _MARCXML}


def disseminated(instances: list[Record], chosen: MetadataFormat) -> dict[str, str]:
    """XML by record id. One that cannot be converted is logged and left out."""
    if not instances:
        return {}
    try:
        built = zip(instances, marc_of(instances, cache.current()), strict=True)
        return {instance.id: chosen.xml(marc.record, instance) for instance, marc in built}
    except DatabaseError:
        # No fault of the record's. The harvester must fail and try again, not go on without it.
        raise
    except Exception:
        if len(instances) == 1:
            logger.exception("Instance %s cannot be converted, so harvesters do not get it.", instances[0].id)
            return {}
    half = len(instances) // 2
    return disseminated(instances[:half], chosen) | disseminated(instances[half:], chosen)
