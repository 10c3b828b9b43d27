"""Export of records as CSV rows, for spreadsheets."""

import re
from collections.abc import Iterator

from django.conf import settings

from catalog.description import Kind, Node, Value
from catalog.description.batches import batched
from catalog.description.dates import format_edtf
from catalog.description.identifiers import SCHEMES
from catalog.description.kinds import record_path
from catalog.description.legacy import is_credits_note
from catalog.display.names import NameResolver
from catalog.display.rda_types import RdaTypes, join_labels
from catalog.models import Record, RecordQuerySet
from vocab import cache
from vocab.namespaces import BF, BIB, DCTERMS, RDF

_BATCH_SIZE = 200
_COLUMNS = "Kind,Title or name,Agents,Dates,Identifiers,Subjects,Languages,Content,Carrier,URL,Belongs to"
# A spreadsheet would turn “007” into 7, “9/11” into a date and “TRUE” into a truth value. A year is safe.
_AUTO_CONVERTED = re.compile(r"(?![1-9]\d{0,3}$)[$(.]?\d[\d\s.,:/%)eE+-]*|true|false", re.IGNORECASE)


def build_csv_rows(records: RecordQuerySet) -> Iterator[list[str]]:
    """Yield a header row, then one row for each record."""
    yield _COLUMNS.split(",")
    for batch in batched(records.iterator(chunk_size=_BATCH_SIZE), _BATCH_SIZE):
        names = NameResolver((record.description for record in batch), cache.current())
        for record in batch:
            yield [
                f"'{cell}" if _AUTO_CONVERTED.fullmatch(cell) else cell
                for cell in _build_cells(record, names)
            ]


def _build_cells(record: Record, names: NameResolver) -> list[str]:
    def join_names(values: list[Value]) -> str:
        return "; ".join(dict.fromkeys(names.of(value).text for value in values))

    thing, kind = record.description.root, record.type
    activities = [each for each in thing.nodes(BIB.hasActivity) if not is_credits_note(each)]
    types = RdaTypes.among({kind: thing}, names.vocabulary)
    above = [record_path(each, parent) for each in Kind if each.child is kind for parent in record.parent_ids]
    return [
        kind.label,
        record.label,
        join_names([agent for each in activities for agent in each.values(BIB.hasAgent)]),
        "; ".join(
            dict.fromkeys(format_edtf(date) for each in activities if (date := each.text(DCTERMS.date)))
        ),
        "; ".join(
            _format_identifier(each, names) for each in thing.nodes(BF.identifiedBy) if each.text(RDF.value)
        ),
        join_names(thing.values(DCTERMS.subject)),
        join_names(thing.values(DCTERMS.language)),
        join_labels(types.content),
        join_labels(types.carriers),
        settings.BASE_URL + record.get_absolute_url(),
        " ".join(settings.BASE_URL + path for path in above),
    ]


def _format_identifier(identifier: Node, names: NameResolver) -> str:
    """Prefix an identifier with the name of its scheme, so that no spreadsheet rounds it."""
    scheme = next(iter(identifier.types), BF.Identifier)
    name = SCHEMES[scheme].name if scheme in SCHEMES else names.vocabulary.label(scheme)
    return f"{name} {identifier.text(RDF.value)}"
