"""Keeping the link, search and legacy-text tables in step with the records."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from django.db import transaction

from pressmark.catalog.batching import batched
from pressmark.catalog.description import titles
from pressmark.catalog.description.identifiers import match_keys
from pressmark.catalog.description.legacy import LEGACY, occurrences
from pressmark.catalog.description.naming import NAMING
from pressmark.catalog.description.text import words
from pressmark.catalog.models import LegacyText, Link, Record, RecordQuerySet, SearchEntry
from pressmark.catalog.models.derived import LONGEST_WORD
from pressmark.catalog.models.term_keys import array_text
from pressmark.vocab import cache
from pressmark.vocab.categories import type_labels
from pressmark.vocab.namespaces import BF, DCTERMS, SKOS, VIVO

from . import rows

T = TypeVar("T")

_BATCH = 500
_SHORT = 80
_LAST_POSITION = 16383  # Postgres counts no further.
_NOT_WORDS = frozenset({VIVO.rank, DCTERMS.created, DCTERMS.modified})
_LEVELS_ABOVE = 2  # From an Item to its Work.


@dataclass(frozen=True, slots=True)
class Outlook:
    """What other records' search entries take from a record."""

    label: str
    links: frozenset[str]
    deleted: bool

    @classmethod
    def of(cls, record: Record) -> "Outlook":
        return cls(record.label, frozenset(record.contents.linked_ids), record.deleted)


def outlooks(record_ids: list[str]) -> dict[str, Outlook]:
    return {record.id: Outlook.of(record) for record in Record.objects.filter(pk__in=record_ids)}


def refresh(records: list[Record], before: dict[str, Outlook]) -> None:
    """After these records were written. `before` is how the ones that existed looked."""
    _clear([record for record in records if record.id in before])
    _write_links(records)
    _write_entries(records)
    _write_legacy_texts(records)
    changed = [each.id for each in records if each.id in before and before[each.id] != Outlook.of(each)]
    if changed:
        dependent = set(Record.objects.linking_to(changed).values_list("pk", flat=True))
        for _ in range(_LEVELS_ABOVE):
            dependent |= set(Record.objects.below(dependent).values_list("pk", flat=True))
        for batch in batches(Record.objects.filter(pk__in=dependent - {each.id for each in records})):
            _write_entries(batch)


def rebuild() -> None:
    reindex(Record.objects.all())


@transaction.atomic
def reindex(records: RecordQuerySet) -> None:
    for batch in batches(records.iterator(chunk_size=_BATCH)):
        _clear(batch)
        refresh(batch, before={})


def batches(members: Iterable[T]) -> Iterator[list[T]]:
    return batched(members, _BATCH)


def _clear(records: list[Record]) -> None:
    if records:
        Link.objects.filter(source__in=records).delete()
        LegacyText.objects.filter(record__in=records).delete()
    if deleted := [record for record in records if record.deleted]:
        SearchEntry.objects.filter(record__in=deleted).delete()


def _write_links(records: list[Record]) -> None:
    rows.write_links(
        (record.id, *link)
        for record in records
        if not record.deleted
        for link in sorted(record.contents.links)
    )


def _write_legacy_texts(records: list[Record]) -> None:
    LegacyText.objects.bulk_create(
        LegacyText(record_id=record.id, kind=found.kind, text=found.literal.text, key=key)
        for record in records
        if LEGACY in record.contents.iris and not record.deleted
        for key, found in {each.key: each for each in occurrences(record.description)}.items()
    )


def _write_entries(records: list[Record]) -> None:
    live = sorted((record for record in records if not record.deleted), key=lambda record: record.id)
    known = {record.id: record for record in live}
    for _ in range(_LEVELS_ABOVE):
        parents = {parent for record in known.values() for parent in record.parent_ids}
        known |= Record.objects.live().in_bulk(parents - known.keys())
    linked = {record.id: sorted(record.contents.linked_ids) for record in known.values()}
    targets = Record.objects.live().filter(pk__in={target for each in linked.values() for target in each})
    labels = dict(targets.values_list("pk", "label"))

    vocabulary = cache.current()

    def entry(record: Record) -> rows.Entry:
        line = _line_above(record, known)
        neighbours = dict.fromkeys(
            labels[target] for each in line for target in linked[each.id] if target in labels
        )
        types = type_labels(vocabulary, tuple(record.description.root.types))
        vector = _vector({"A": _names(record), "B": neighbours, "C": types, "D": _other_text(record)})
        # Cached terms or not: a vocabulary may be loaded later, and an import finds mentions this way.
        return rows.Entry(record.id, line[-1].id, vector, array_text(record.contents.iris))

    rows.write_entries(map(entry, live))


def _line_above(record: Record, known: dict[str, Record]) -> list[Record]:
    line = [record]
    for _ in range(_LEVELS_ABOVE):
        line.extend([known[parent] for parent in line[-1].parent_ids if parent in known][:1])
    return line


def _names(record: Record) -> Iterable[str]:
    thing = record.description.root
    names = [*map(titles.whole, thing.nodes(BF.title))]
    names += [name for predicate in (*NAMING, SKOS.altLabel) for name in thing.literals(predicate)]
    numbers = [key for identifier in thing.nodes(BF.identifiedBy) for key in match_keys(identifier)]
    return dict.fromkeys([*(name.text for name in names if name), *numbers])


def _other_text(record: Record) -> Iterable[str]:
    return sorted({text for predicate, text in record.contents.texts if predicate not in _NOT_WORDS})


def _vector(texts: dict[str, Iterable[str]]) -> str:
    """A tsvector. The gap after each text is there so that no phrase spans two."""
    lexemes: list[str] = []
    start = 1
    for weight, group in texts.items():
        for text in group:
            found = _lexemes(text)[: max(0, _LAST_POSITION + 1 - start)]
            for at, lexeme in enumerate(found, start):
                lexemes.append(f"{lexeme}{at}{weight}")
            start += len(found) + 1
    return " ".join(lexemes)


def _lexemes(text: str) -> list[str]:
    return _remembered_lexemes(text) if len(text) < _SHORT else _remembered_lexemes.__wrapped__(text)


@lru_cache(maxsize=8192)
def _remembered_lexemes(text: str) -> list[str]:
    """Most of a record's short texts are labels and codes that many others have too."""
    return [f"'{word[:LONGEST_WORD]}':" for word in words(text)]
