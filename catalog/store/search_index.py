"""What the search index says of a record: its words, its facets and its headings."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from catalog.description import Kind, Literal, Node, Value, titles
from catalog.description.identifiers import match_keys
from catalog.description.kinds import record_id_in
from catalog.description.labels import NAMING, name_of
from catalog.models import Record
from catalog.models.derived import FILED_AS
from catalog.models.search_terms import Facet, Field, Filed, facet_lexeme, heading_key, spaced_words
from vocab.categories import media_of, type_labels
from vocab.namespaces import BF, BIB, DCTERMS, MARC, SKOS, VIVO, compact
from vocab.terms import Vocabulary

_LAST_POSITION = 16383  # Postgres counts no further.
_NOT_WORDS = frozenset({VIVO.rank, DCTERMS.created, DCTERMS.modified, MARC.fieldLayout})
_ABOUT = (DCTERMS.subject, BF.genreForm, BIB.covers)
_CLASS_FACETS = {Kind.WORK: Facet.CONTENT, Kind.INSTANCE: Facet.CARRIER}
_YEAR = re.compile(r"(?<![\d-])\d\d(?:\d[\dX]|XX)(?!\d)", re.ASCII)


@dataclass(slots=True)
class Wording:
    """What one record says. Those below it are found by much of this too."""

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
    headings: defaultdict[Filed, list[str]] = field(default_factory=lambda: defaultdict(list))


def wording_of(record: Record, labels: Mapping[str, str], vocabulary: Vocabulary) -> Wording:
    """`labels` are those of the live records that it links to."""
    thing, said = record.description.root, Wording(record)

    def named(values: list[Value], filed: Filed) -> Iterator[str]:
        for value in values:
            if isinstance(value, Node) and (linked := record_id_in(value.id)):
                yield labels.get(linked, "")
            elif name := value if isinstance(value, Literal) else name_of(value):
                said.headings[filed].append(name.text)
                yield name.text
            elif isinstance(value, Node) and value.id in vocabulary:
                yield vocabulary.label(value.id)

    said.names = _names(thing)
    said.numbers = [key for each in thing.nodes(BF.identifiedBy) for key in match_keys(each)]
    said.neighbours = [labels[each] for each in sorted(record.contents.linked_ids) if each in labels]
    said.classes = tuple(thing.types)
    said.types = type_labels(vocabulary, said.classes)
    said.texts = {text for predicate, text in record.contents.texts if predicate not in _NOT_WORDS}
    said.facets = set(_facets(thing, record.type))
    for predicate in _ABOUT:
        said.subjects += named(thing.values(predicate), FILED_AS[predicate])
    for activity in thing.nodes(BIB.hasActivity):
        said.agents += named(activity.values(BIB.hasAgent), Filed.CONTRIBUTOR)
        said.headings[Filed.PLACE] += filter(
            None, (each.text(*NAMING) for each in activity.nodes(BIB.atLocation))
        )
    said.headings[Filed(record.kind)].append(record.label)
    others = Filed.OTHER_NAME if record.type is Kind.AGENT else Filed.OTHER_TITLE
    said.headings[others] += (name for name in said.names if name != record.label)
    return said


def _names(thing: Node) -> list[str]:
    names = [titles.whole(each) if isinstance(each, Node) else each for each in thing.values(BF.title)]
    names += [name for predicate in (*NAMING, SKOS.altLabel) for name in thing.literals(predicate)]
    return [name.text for name in names if name]


def _facets(thing: Node, kind: Kind) -> Iterator[str]:
    """Only the classes that are stated. A search adds those below the one it asks for, as they then stand."""
    if facet := _CLASS_FACETS.get(kind):
        yield from _keys(facet, thing.types)
    yield from _keys(Facet.LANGUAGE, thing.iris(DCTERMS.language))
    for part in thing.nodes(BF.contentAccessibility) + thing.nodes(BF.notation):
        yield from _keys(Facet.ACCESSIBILITY, part.types)
    for activity in thing.nodes(BIB.hasActivity):
        yield from _keys(Facet.ROLE, activity.types)
        if year := _YEAR.search(activity.text(DCTERMS.date)):
            yield from (Facet.DATE.key(year[0][:digits].ljust(4, "X")) for digits in (2, 3, 4))


def _keys(facet: Facet, iris: Iterable[str]) -> Iterator[str]:
    return (facet.key(compact(iri)) for iri in iris if iri[0] != "#")


def facets_of(line: list[Wording], vocabulary: Vocabulary) -> list[str]:
    """Of the first record in a line that runs up to its Work."""
    record = line[0].record
    classes = {each.record.kind: each.classes for each in line}
    own = {Facet.KIND.key(record.kind), Facet.TEAM.key(str(record.team_id))}
    if Kind.INSTANCE in classes:
        own.update(_media(vocabulary, classes[Kind.INSTANCE], classes.get(Kind.WORK, ())))
    if Kind.WORK in classes:
        # A Work is found by what is below it.
        own.add(Facet.KIND.key(Kind.WORK))
    return sorted(own.union(*(each.facets for each in line)))


@lru_cache(maxsize=1024)
def _media(vocabulary: Vocabulary, instance: tuple[str, ...], work: tuple[str, ...]) -> list[str]:
    return list(_keys(Facet.MEDIA, (each.iri for each in media_of(vocabulary, instance, work))))


def headings_of(line: list[Wording]) -> Iterator[tuple[str, str, str, str]]:
    record = line[0].record
    is_orphan = len(line) == 1 and record.type.parent_link
    for filed, texts in (line[0].headings | ({Filed.ORPHAN: [record.label]} if is_orphan else {})).items():
        for key, text in {heading_key(text): text for text in texts}.items():
            yield filed.value, key, record.id, text


def vector_of(line: list[Wording], facets: list[str]) -> str:
    """A tsvector. Its words are numbered in one step, since a loop over them is a fair part of an import."""
    unnumbered = "".join(
        "".join(map(_lexemes, dict.fromkeys(texts))).replace(" '", f" '{mark}").replace("%d", f"%d{weight}")
        for mark, weight, texts in _groups(line)
    )
    if len(unnumbered) > _LAST_POSITION:
        unnumbered = " ".join(unnumbered.split(" ")[:_LAST_POSITION])
    return " ".join(map(facet_lexeme, facets)) + unnumbered % tuple(range(1, unnumbered.count("%") + 1))


def _groups(line: list[Wording]) -> list[tuple[str, str, Iterable[str]]]:
    """Texts, with the mark and the weight of their words. An Item goes without the notes above it."""
    own, kind = line[0], line[0].record.type
    names = [name for each in line for name in each.names]
    neighbours = [name for each in line for name in each.neighbours]
    subjects = [name for each in line for name in each.subjects]
    agents = [name for each in line for name in each.agents]
    noted = line[:1] if kind is Kind.ITEM else line
    texts = set(names + agents + subjects).union(*(each.texts for each in noted))
    return [
        ("", "A", own.names + own.numbers),
        ((Field.AGENT if kind is Kind.AGENT else Field.TITLE).mark, "A", names),
        (Field.IDENTIFIER.mark, "A", own.numbers),
        (Field.AGENT.mark, "B", agents),
        (Field.SUBJECT.mark, "B", subjects),
        ("", "B", neighbours),
        ("", "C", [label for each in noted for label in each.types]),
        ("", "D", sorted(texts.difference(own.names, neighbours))),
    ]


def _lexemes(text: str) -> str:
    """With a blank for each position. One more is used up at the end, so that no phrase spans two texts."""
    found = spaced_words(text).replace(" ", "':%d '")
    return f" '{found}':%d%.0s" if found else ""
