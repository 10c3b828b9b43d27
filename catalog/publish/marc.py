"""Instances as MARC. Each is built anew from the Instance, its Work and its Items as they now stand."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.conf import settings

from catalog.crosswalks.marc import to_marc
from catalog.crosswalks.marc.formats import FORMATS, MarcFormat
from catalog.crosswalks.marc.record import ControlField, MarcRecord
from catalog.description import Description, Kind, Node
from catalog.description.document import copy_description
from catalog.description.iris import IriResolver
from catalog.description.kinds import UPWARD_LINKS, get_parent_ids, parse_record_id
from catalog.display.names import NameResolver
from catalog.models import Record, queries
from vocab.namespaces import BF
from vocab.terms import Vocabulary

from .bibframe import Neighbours, convert_to_bibframe


@dataclass(frozen=True, slots=True)
class BuiltMarc:
    """The MARC record built for an Instance, with notices of what was left out."""

    record: MarcRecord
    notices: list[str]
    """What MARC cannot carry."""

    def serialise(self, format: MarcFormat) -> tuple[bytes, list[str]]:  # noqa: A002
        """Serialise the record without the file's envelope, and list all that it lacks in this format."""
        notices = list(self.notices)
        return format.write(self.record, notices), notices

    @property
    def report(self) -> list[str]:
        """The notices for binary MARC, which is the most limited format and so covers the others."""
        return self.serialise(FORMATS["mrc"])[1]


def build_marc(instances: list[Record], vocabulary: Vocabulary) -> Iterator[BuiltMarc]:
    """Yield a MARC record for each Instance, in a fixed number of queries."""
    relatives = _fetch_relatives({instance.iri: instance.description for instance in instances})
    records = {record.iri: record for record in (*instances, *relatives)}
    things = _convert_and_link(
        {iri: record.fresh_description() for iri, record in records.items()}, vocabulary
    )
    record_of = {things[iri]: record for iri, record in records.items()}
    for instance in instances:
        thing = things[instance.iri]
        written = to_marc(thing, vocabulary, organization=settings.MARC_CODE, created=instance.created)
        near = thing.nodes(BF.instanceOf) + thing.nodes(BF.hasItem)
        _set_control_fields(
            written.record, [instance, *(record_of[each] for each in near if each in record_of)]
        )
        yield BuiltMarc(written.record, list(written.notices))


def build_unsaved_marc(unsaved: Neighbours, vocabulary: Vocabulary) -> list[BuiltMarc]:
    """Return a MARC record for each unsaved Instance. Its Work and Items may be unsaved too, or stored."""
    instances = {iri: each for iri, each in unsaved.items() if iri.startswith(f"/{Kind.INSTANCE.plural}/")}
    stored = {record.iri: record.description for record in _fetch_relatives(instances)}
    things = _convert_and_link(
        {iri: copy_description(each) for iri, each in {**stored, **unsaved}.items()}, vocabulary, unsaved
    )
    written = (to_marc(things[iri], vocabulary, organization=settings.MARC_CODE) for iri in instances)
    return [BuiltMarc(each.record, list(each.notices)) for each in written]


def _fetch_relatives(instances: Neighbours) -> list[Record]:
    """Return these Instances' Works, the Works that those express, and their Items."""
    works = [work for each in instances.values() for work in get_parent_ids(each, Kind.INSTANCE)]
    items = Record.objects.below(filter(None, map(parse_record_id, instances)))
    found = queries.get_live_records(works)
    above = (parse_record_id(iri) for work in found for iri in work.description.root.iris(BF.expressionOf))
    expressed = queries.get_live_records(set(filter(None, above)).difference(works))
    return [*found, *expressed, *items]


def _convert_and_link(
    descriptions: dict[str, Description], vocabulary: Vocabulary, unsaved: Neighbours | None = None
) -> dict[str, Node]:
    """Convert descriptions to BIBFRAME, and return their roots by IRI, linked to each other as one graph."""
    below = defaultdict[tuple[str, str], list[str]](list)
    for iri, description in descriptions.items():
        for downward, upward in UPWARD_LINKS.items():
            for above in filter(descriptions.__contains__, description.root.iris(upward)):
                below[above, downward].append(iri)
    for (above, downward), iris in below.items():
        descriptions[above].root.add(downward, *map(Node, iris))
    convert_to_bibframe(list(descriptions.values()), vocabulary, unsaved)
    names = NameResolver(descriptions.values(), vocabulary)
    for iri, description in descriptions.items():
        names.label_links(description)
        description.rename(IriResolver(settings.BASE_URL, iri.partition("#")[0]).absolute)
    things = {description.root.id: description.root for description in descriptions.values()}
    for thing in things.values():
        for link in (*UPWARD_LINKS, *UPWARD_LINKS.values(), BF.expressionOf):
            values = thing.values(link)
            thing.set(
                link, (things.get(each.id, each) if isinstance(each, Node) else each for each in values)
            )
    return {iri: description.root for iri, description in descriptions.items()}


def _set_control_fields(marc: MarcRecord, family: list[Record]) -> None:
    """Set the 001, on which other systems match, and the 005, by which they tell that a record changed."""
    stamps = {} if marc.control("001") else {"001": family[0].id}
    if any(record.edited for record in family):
        stamps["005"] = f"{max(record.modified for record in family):%Y%m%d%H%M%S}.0"
    for tag, data in stamps.items():
        marc.fields = [field for field in marc.fields if field.tag != tag]
        place = next((n for n, field in enumerate(marc.fields) if field.tag > tag), len(marc.fields))
        marc.fields.insert(place, ControlField(tag, data))
