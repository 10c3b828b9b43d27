"""Matching of imported records against the catalog, to decide whether each is created, updated or left."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from django.conf import settings

from accounts.models import Team, User
from catalog.description import Kind, Node
from catalog.description.authorities import get_agent_iri_variants, get_authority_iris
from catalog.description.document import from_document
from catalog.description.iris import IriResolver
from catalog.description.kinds import mint_id, parse_record_id, record_iri
from catalog.description.labels import get_record_label
from catalog.description.splitter import FoundRecord
from catalog.description.text import split_words
from catalog.models import Record
from catalog.models.merges import get_survivor_ids
from catalog.models.record import get_editable_team_ids
from vocab.namespaces import BF, RDF


class ImportAction(StrEnum):
    """What an import does with a record. HELD means that it differs from ours, which is not overwritten."""

    CREATED = "created"
    MATCHED = "matched"
    UPDATED = "updated"
    HELD = "held"
    REFUSED = "refused"
    SKIPPED = "skipped"


@dataclass(frozen=True, slots=True)
class ImportRun:
    """The settings of one import, shared by all its files and batches."""

    team: Team
    reason: str
    by: User | None = None
    overwrite: bool = False
    """Whether a changed record replaces one that was edited here."""
    key: str = field(default_factory=mint_id)
    """Identifies this import. A job that resumes must give the same key."""


@dataclass(eq=False, slots=True)
class KnownRecord:
    """A record that the catalog has, or will have once this run is stored."""

    id: str
    kind: Kind
    digest: str
    claimed: bool
    """Whether a record in this run's input has already created or matched it."""
    parents: set[str]
    stored: Record | None = None
    former: Record | None = None
    """The merged-away record that this entry stands for, if any. `stored` is then the survivor."""

    @property
    def original(self) -> Record | None:
        """The record that was made from this entry's source."""
        return self.former or self.stored

    @property
    def iri(self) -> str:
        return record_iri(self.kind, self.id)


@dataclass(frozen=True, slots=True)
class MatchDecision:
    """What to do with one imported record, and the catalog record that it corresponds to."""

    action: ImportAction
    entry: KnownRecord
    note: str = ""


class ImportMatcher:
    """A matcher that remembers its decisions, so that later records match those that earlier ones create."""

    def __init__(self, run: ImportRun) -> None:
        self.run = run
        self._site = IriResolver(settings.BASE_URL)
        self._teams = get_editable_team_ids(run.by) if run.by else None
        self._entries: dict[str, KnownRecord] = {}
        self._by_key: dict[str, list[KnownRecord]] = defaultdict(list)
        self._by_authority: dict[str, KnownRecord] = {}
        self._fetched_names: set[str] = set()

    def prefetch(self, records: Iterable[FoundRecord], mentioned: Iterable[str] = ()) -> None:
        """Load the stored records that these records, their links or the `mentioned` IRIs could match."""
        names = set(mentioned)
        for each in records:
            names.update(
                [each.key], (target.key for target in each.links.values()), _agent_authority_iris(each)
            )
        names -= self._fetched_names
        self._fetched_names |= names
        own_ids = [own for name in names if (own := parse_record_id(self._site.relative(name)))]
        authorities = [spelling for name in names for spelling in get_agent_iri_variants(name)]
        tombstones = {}
        for query, wanted in (
            (Record.objects.imported_as(names), names),
            (Record.objects.filter(pk__in=own_ids), own_ids),
            (Record.objects.agents_mentioning(authorities), authorities),
        ):
            for record in query if wanted else ():
                if record.id in self._entries:
                    continue
                if record.deleted:
                    tombstones[record.id] = record
                else:
                    self._index(self._build_entry(record), record.source_key, _agent_authority_iris(record))
        self._prefetch_merged(tombstones)

    def _prefetch_merged(self, tombstones: dict[str, Record]) -> None:
        """Index merged-away records under their source keys, with their survivors' ids."""
        moved = get_survivor_ids(tombstones)
        live = Record.objects.live().in_bulk(moved.values())
        for former in tombstones.values():
            if survivor := live.get(moved.get(former.id, "")):
                entry = self._entries[former.id] = self._build_entry(survivor)
                entry.former, entry.digest = former, former.source_digest
                if former.source_key:
                    self._by_key[former.source_key].append(entry)

    def find_by_iri(self, iri: str) -> KnownRecord | None:
        """Return the record that a mention of this IRI refers to, or None if it is unknown or ambiguous."""
        entries = self._by_key.get(iri, [])
        return self._by_authority.get(iri) or (
            entries[0] if len({each.id for each in entries}) == 1 else None
        )

    def find_identical(self, found: FoundRecord) -> KnownRecord | None:
        """Return the record that already has exactly this content, or that this one is an export of."""
        same = (entry for entry in self._by_key.get(found.key, ()) if entry.digest == found.digest)
        return self._find_exported(found) or next(same, None)

    def decide(self, group: list[FoundRecord]) -> dict[FoundRecord, MatchDecision]:
        """Decide what to do with each record of a group, in which parents must precede their children."""
        decisions: dict[FoundRecord, MatchDecision] = {}
        unchanged = all(self.find_identical(found) for found in group if found.digest)
        confirmed_ids = set() if unchanged else self._ids_sharing_an_identifier(group)
        for found in group:
            parents = {parent: decisions[parent].entry for parent in found.parents if parent in decisions}
            decision = decisions[found] = self._decide(found, parents, confirmed_ids)
            entry = decision.entry
            if decision.action in {ImportAction.CREATED, ImportAction.UPDATED}:
                entry.digest, entry.parents = found.digest, {parent.id for parent in parents.values()}
                self._index(entry, found.key, _agent_authority_iris(found))
            entry.claimed |= bool(found.digest)
        return decisions

    def _decide(
        self, found: FoundRecord, parents: dict[FoundRecord, KnownRecord], confirmed_ids: set[str]
    ) -> MatchDecision:
        if own := self._find_exported(found):
            return MatchDecision(ImportAction.MATCHED, own)
        if agent := next(filter(None, map(self._by_authority.get, _agent_authority_iris(found))), None):
            merged = (each for each in self._by_key.get(found.key, ()) if each.former and each.id == agent.id)
            agent = agent if found.digest == agent.digest else next(merged, agent)
            if not found.digest or found.digest == agent.digest:
                return MatchDecision(ImportAction.MATCHED, agent)
            return self._decide_changed(agent)
        namesakes = [entry for entry in self._by_key.get(found.key, ()) if entry.kind is found.kind]
        candidates = [entry for entry in namesakes if not self._has_other_parent(entry, parents)]
        for entry in candidates:
            if entry.digest == found.digest:
                return self._decide_unchanged(entry)
        for entry in reversed(candidates):
            if not entry.claimed and (entry.id in confirmed_ids or _is_same_resource(found, entry, parents)):
                return self._decide_changed(entry)
        note = f"Another {found.kind.label} came with the IRI <{found.key}>; both are kept."
        new = KnownRecord(mint_id(), found.kind, found.digest, claimed=False, parents=set())
        return MatchDecision(ImportAction.CREATED, new, note if namesakes and found.source_iri else "")

    def _decide_unchanged(self, entry: KnownRecord) -> MatchDecision:
        """Match a record whose source is unchanged, unless its local edits are to be overwritten."""
        is_edited = entry.stored and entry.stored.edited and not entry.former
        if self.run.overwrite and is_edited and not entry.claimed:
            return self._decide_changed(entry)
        return MatchDecision(ImportAction.MATCHED, entry)

    def _decide_changed(self, entry: KnownRecord) -> MatchDecision:
        """Decide to update a record, or to hold the change back if the record may not be overwritten."""
        record = entry.stored
        if entry.former:
            # Even with overwrite, since this source lacks what the other merged record brought.
            return MatchDecision(
                ImportAction.HELD, entry, f"It differs from ours, which was merged into “{record}”."
            )
        if record and self._teams is not None and record.team_id not in self._teams:
            return MatchDecision(
                ImportAction.HELD, entry, f"It differs from ours, which belongs to {record.team}."
            )
        if record and record.edited and not self.run.overwrite:
            return MatchDecision(ImportAction.HELD, entry, "It differs from ours, which was edited here.")
        return MatchDecision(ImportAction.UPDATED, entry)

    def _find_exported(self, found: FoundRecord) -> KnownRecord | None:
        """Return the catalog's own record, if this is one that has come back in an export."""
        return self._entries.get(parse_record_id(self._site.relative(found.source_iri)) or "")

    def _has_other_parent(self, entry: KnownRecord, parents: dict[FoundRecord, KnownRecord]) -> bool:
        """Return whether the entry belongs to a different parent that has the same source IRI.

        Some converters give every file's Work and Instance the same IRIs.
        """
        return any(
            ours.id not in entry.parents
            and any(each.id in entry.parents for each in self._by_key[parent.key])
            for parent, ours in parents.items()
        )

    def _ids_sharing_an_identifier(self, group: list[FoundRecord]) -> set[str]:
        """Return the ids of records that share both source IRI and identifier, and of their Works."""
        ids: set[str] = set()
        for found in group:
            for entry in self._by_key.get(found.key, ()):
                ours = entry.original
                if ours and _identifiers(found.description.root) & _identifiers(ours.description.root):
                    ids.update([entry.id], entry.parents if found.kind is Kind.INSTANCE else ())
        return ids

    def _build_entry(self, record: Record) -> KnownRecord:
        claimed, parents = record.source_run == self.run.key, set(record.parent_ids)
        return KnownRecord(record.id, record.type, record.source_digest, claimed, parents, record)

    def _index(self, entry: KnownRecord, key: str, authorities: Iterable[str]) -> None:
        self._entries[entry.id] = entry
        if key and entry not in self._by_key[key]:
            self._by_key[key].append(entry)
        for iri in authorities:
            self._by_authority.setdefault(iri, entry)


def get_known_iris(found: FoundRecord) -> list[str]:
    """Return the IRIs by which other records may mention this one."""
    return [iri for iri in (found.source_iri, *_agent_authority_iris(found)) if iri]


def _agent_authority_iris(record: FoundRecord | Record) -> list[str]:
    if record.kind != Kind.AGENT:
        return []
    return [*get_agent_iri_variants(record.source_iri), *get_authority_iris(record.description.root)]


def _is_same_resource(
    found: FoundRecord, entry: KnownRecord, parents: dict[FoundRecord, KnownRecord]
) -> bool:
    """Return whether two records with one source IRI describe the same resource.

    A title may have gained or lost its subtitle.
    """
    if entry.original is None:
        return False
    if any(parent.id in entry.parents for parent in parents.values()) and found.kind is Kind.ITEM:
        return True
    theirs = split_words(found.label)
    return any(
        theirs[: len(ours)] == ours[: len(theirs)] and (found.kind is not Kind.AGENT or theirs == ours)
        for ours in map(split_words, _current_and_imported_labels(entry.original))
    )


def _current_and_imported_labels(record: Record) -> list[str]:
    """Return a record's label and the one it was imported with, since the title may have been edited."""
    if not record.edited:
        return [record.label]
    imported = record.revisions.filter(edited=False).order_by("number").last()
    roots = [from_document(imported.document).root] if imported else []
    return [record.label, *(get_record_label(root, record.type).text for root in roots)]


def _identifiers(thing: Node) -> set[tuple[frozenset[str], str]]:
    return {
        (frozenset(identifier.types), number)
        for holder in (thing, *thing.nodes(BF.adminMetadata))
        for identifier in holder.nodes(BF.identifiedBy)
        if (number := identifier.text(RDF.value).strip())
    }
