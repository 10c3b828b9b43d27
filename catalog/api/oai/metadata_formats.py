"""The OAI-PMH metadata formats. To add one, add a row to `METADATA_FORMATS`."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass

from django.conf import settings
from django.db import Error as DatabaseError
from django.utils.html import format_html
from lxml import etree

from catalog.crosswalks.marc.formats import marcxml
from catalog.crosswalks.marc.record import MarcRecord
from catalog.models import Record
from catalog.publish.marc import build_marc
from vocab import cache
from vocab.namespaces import DC

from . import dublin_core

logger = logging.getLogger(__name__)

_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, slots=True)
class MetadataFormat:
    """A format's XML namespace and schema, and the function that writes a record in it."""

    namespace: str
    schema: str
    write: Callable[[MarcRecord, Record, str], str]
    """Takes the MARC record, the Instance, and the schema location attributes for the root element."""

    def xml(self, marc: MarcRecord, instance: Record) -> str:
        """Serialise one record, and check that it is well-formed so that it cannot spoil the response."""
        schema_attributes = format_html(
            'xmlns:xsi="{}" xsi:schemaLocation="{} {}"', _XSI, self.namespace, self.schema
        )
        text = strip_invalid_xml_characters(self.write(marc, instance, schema_attributes))
        etree.fromstring(text)
        return text


def strip_invalid_xml_characters(text: str) -> str:
    return _NOT_XML.sub("", text)


def _write_marcxml(marc: MarcRecord, _: Record, schema_attributes: str) -> str:
    written = marcxml.FORMAT.write(marc, []).decode().strip()
    start_tag = format_html('<record xmlns="{}" {}>', _MARCXML.namespace, schema_attributes)
    return written.replace("<record>", start_tag, 1)


def _write_oai_dc(marc: MarcRecord, instance: Record, schema_attributes: str) -> str:
    root = etree.fromstring(
        format_html(
            '<oai_dc:dc xmlns:oai_dc="{}" xmlns:dc="{}" {}/>', _OAI_DC.namespace, DC, schema_attributes
        )
    )
    for name, text in dublin_core.extract_elements(marc, settings.BASE_URL + instance.get_absolute_url()):
        etree.SubElement(root, f"{{{DC}}}{name}").text = strip_invalid_xml_characters(text)
    etree.indent(root)
    return etree.tostring(root, encoding="unicode")


_OAI_DC = MetadataFormat(
    "http://www.openarchives.org/OAI/2.0/oai_dc/",
    "http://www.openarchives.org/OAI/2.0/oai_dc.xsd",
    _write_oai_dc,
)
_MARCXML = MetadataFormat(
    "http://www.loc.gov/MARC21/slim",
    "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd",
    _write_marcxml,
)
METADATA_FORMATS = {"oai_dc": _OAI_DC, "marcxml": _MARCXML, "marc21": _MARCXML}


def serialise_instances(instances: list[Record], chosen: MetadataFormat) -> dict[str, str]:
    """Return each Instance's XML by record id. One that cannot be converted is logged and omitted."""
    if not instances:
        return {}
    try:
        built = zip(instances, build_marc(instances, cache.current()), strict=True)
        return {instance.id: chosen.xml(marc.record, instance) for instance, marc in built}
    except DatabaseError:
        # The record is not the cause. The harvester must fail and retry, not continue without it.
        raise
    except Exception:
        if len(instances) == 1:
            logger.exception("Instance %s cannot be converted, so harvesters do not get it.", instances[0].id)
            return {}
    half = len(instances) // 2
    return serialise_instances(instances[:half], chosen) | serialise_instances(instances[half:], chosen)
