"""Building a record's search entry: its words, facets and headings."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from catalog.description import Kind, Literal, Node, Value, titles
from catalog.description.identifiers import build_match_keys
from catalog.description.kinds import parse_record_id
from catalog.description.labels import NAME_PROPERTIES, get_node_name
from catalog.models import Record
from catalog.models.derived import HEADING_LIST_BY_PROPERTY
from catalog.models.search_terms import Facet, HeadingList, SearchField, facet_lexeme, fold_words, heading_key
from vocab.categories import media_of, type_labels
from vocab.namespaces import BF, BIB, DCTERMS, MARC, SKOS, VIVO, compact
from vocab.terms import Vocabulary

_LAST_POSITION = 16383  # Postgres counts no further.
_UNINDEXED_PROPERTIES = frozenset({VIVO.rank, DCTERMS.created, DCTERMS.modified, MARC.fieldLayout})
_SUBJECT_PROPERTIES = (DCTERMS.subject, BF.genreForm, BIB.covers)
_CLASS_FACETS = {Kind.WORK: Facet.CONTENT, Kind.INSTANCE: Facet.CARRIER}
_YEAR = re.compile(r"(?<![\d-])\d\d(?:\d[\dX]|XX)(?!\d)", re.ASCII)


@dataclass(slots=True)
class IndexData:
    """The searchable texts and facets of one record. The records below it inherit many of them."""

    record: Record
    names: list[str] = field(default_factory=list)
    numbers: list[str] = field(default_factory=list)
    agents: list[str] = field(default_factory=list)
    subjects: list[str] = field(default_factory=list)
    neighbours: list[str] = field(default_factory=list)
    classes: tuple[str, ...] = ()
    types: Sequence[str] = ()
    texts: set[str] = field(default_factory=set)
    facets: set[str] = field(default_factory=set)
    headings: defaultdict[HeadingList, list[str]] = field(default_factory=lambda: defaultdict(list))


def extract_index_data(record: Record, labels: Mapping[str, str], vocabulary: Vocabulary) -> IndexData:
    """Collect a record's searchable data. `labels` are those of the live records that it links to, by id."""
    thing, data = record.description.root, IndexData(record)

    def named(values: list[Value], filed: HeadingList) -> Iterator[str]:
        for value in values:
            if isinstance(value, Node) and (linked := parse_record_id(value.id)):
                yield labels.get(linked, "")
            elif name := value if isinstance(value, Literal) else get_node_name(value):
                data.headings[filed].append(name.text)
                yield name.text
            elif isinstance(value, Node) and value.id in vocabulary:
                yield vocabulary.label(value.id)

    data.names = _names(thing)
    data.numbers = [key for each in thing.nodes(BF.identifiedBy) for key in build_match_keys(each)]
    data.neighbours = [labels[each] for each in sorted(record.contents.linked_ids) if each in labels]
    data.classes = tuple(thing.types)
    data.types = type_labels(vocabulary, data.classes)
    data.texts = {text for predicate, text in record.contents.texts if predicate not in _UNINDEXED_PROPERTIES}
    data.facets = set(_facets(thing, record.type))
    for predicate in _SUBJECT_PROPERTIES:
        data.subjects += named(thing.values(predicate), HEADING_LIST_BY_PROPERTY[predicate])
    for activity in thing.nodes(BIB.hasActivity):
        data.agents += named(activity.values(BIB.hasAgent), HeadingList.CONTRIBUTOR)
        data.headings[HeadingList.PLACE] += filter(
            None, (each.text(*NAME_PROPERTIES) for each in activity.nodes(BIB.atLocation))
        )
    data.headings[HeadingList(record.kind)].append(record.label)
    others = HeadingList.OTHER_NAME if record.type is Kind.AGENT else HeadingList.OTHER_TITLE
    data.headings[others] += (name for name in data.names if name != record.label)
    return data


def _names(thing: Node) -> list[str]:
    names = [
        titles.get_full_title(each) if isinstance(each, Node) else each for each in thing.values(BF.title)
    ]
    names += [name for predicate in (*NAME_PROPERTIES, SKOS.altLabel) for name in thing.literals(predicate)]
    return [name.text for name in names if name]


def _facets(thing: Node, kind: Kind) -> Iterator[str]:
    """Yield facet keys for the stated classes only. A search adds the current subclasses of its filter."""
    if facet := _CLASS_FACETS.get(kind):
        yield from _facet_keys(facet, thing.types)
    yield from _facet_keys(Facet.LANGUAGE, thing.iris(DCTERMS.language))
    for part in thing.nodes(BF.contentAccessibility) + thing.nodes(BF.notation):
        yield from _facet_keys(Facet.ACCESSIBILITY, part.types)
    for activity in thing.nodes(BIB.hasActivity):
        yield from _facet_keys(Facet.ROLE, activity.types)
        if year := _YEAR.search(activity.text(DCTERMS.date)):
            yield from (Facet.DATE.key(year[0][:digits].ljust(4, "X")) for digits in (2, 3, 4))


def _facet_keys(facet: Facet, iris: Iterable[str]) -> Iterator[str]:
    return (facet.key(compact(iri)) for iri in iris if iri[0] != "#")


def build_facets(lineage: list[IndexData], vocabulary: Vocabulary) -> list[str]:
    """Return a record's facet keys. `lineage` is its own data, then its ancestors' up to the Work."""
    record = lineage[0].record
    classes = {each.record.kind: each.classes for each in lineage}
    own = {Facet.KIND.key(record.kind), Facet.TEAM.key(str(record.team_id))}
    if Kind.INSTANCE in classes:
        own.update(_media_keys(vocabulary, classes[Kind.INSTANCE], classes.get(Kind.WORK, ())))
    if Kind.WORK in classes:
        # A Work is found by what is below it.
        own.add(Facet.KIND.key(Kind.WORK))
    return sorted(own.union(*(each.facets for each in lineage)))


@lru_cache(maxsize=1024)
def _media_keys(vocabulary: Vocabulary, instance: tuple[str, ...], work: tuple[str, ...]) -> list[str]:
    return list(_facet_keys(Facet.MEDIA, (each.iri for each in media_of(vocabulary, instance, work))))


def build_headings(lineage: list[IndexData]) -> Iterator[tuple[str, str, str, str]]:
    """Yield the `Heading` rows of the first record of a lineage."""
    record = lineage[0].record
    is_orphan = len(lineage) == 1 and record.type.parent_link
    for filed, texts in (
        lineage[0].headings | ({HeadingList.ORPHAN: [record.label]} if is_orphan else {})
    ).items():
        for key, text in {heading_key(text): text for text in texts}.items():
            yield filed.value, key, record.id, text


def build_vector(lineage: list[IndexData], facets: list[str]) -> str:
    """Return the tsvector literal of the first record of a lineage.

    Its words are numbered in one step, since a loop over them is a fair part of an import's time.
    """
    unnumbered = "".join(
        "".join(map(_lexemes, dict.fromkeys(texts))).replace(" '", f" '{mark}").replace("%d", f"%d{weight}")
        for mark, weight, texts in _weighted_texts(lineage)
    )
    if len(unnumbered) > _LAST_POSITION:
        unnumbered = " ".join(unnumbered.split(" ")[:_LAST_POSITION])
    return " ".join(map(facet_lexeme, facets)) + unnumbered % tuple(range(1, unnumbered.count("%") + 1))


def _weighted_texts(lineage: list[IndexData]) -> list[tuple[str, str, Iterable[str]]]:
    """Group the texts by field prefix and weight. An Item does not inherit its ancestors' notes."""
    own, kind = lineage[0], lineage[0].record.type
    names = [name for each in lineage for name in each.names]
    neighbours = [name for each in lineage for name in each.neighbours]
    subjects = [name for each in lineage for name in each.subjects]
    agents = [name for each in lineage for name in each.agents]
    noted = lineage[:1] if kind is Kind.ITEM else lineage
    texts = set(names + agents + subjects).union(*(each.texts for each in noted))
    return [
        ("", "A", own.names + own.numbers),
        ((SearchField.AGENT if kind is Kind.AGENT else SearchField.TITLE).mark, "A", names),
        (SearchField.IDENTIFIER.mark, "A", own.numbers),
        (SearchField.AGENT.mark, "B", agents),
        (SearchField.SUBJECT.mark, "B", subjects),
        ("", "B", neighbours),
        ("", "C", [label for each in noted for label in each.types]),
        ("", "D", sorted(texts.difference(own.names, neighbours))),
    ]


def _lexemes(text: str) -> str:
    """Return a text's lexemes with ``%d`` for each position, skipping one so no phrase spans two texts."""
    found = fold_words(text).replace(" ", "':%d '")
    return f" '{found}':%d%.0s" if found else ""
