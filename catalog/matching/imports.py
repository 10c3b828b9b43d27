"""Deciding, for each record of a file, whether the catalog has it already and what is to be done."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from django.conf import settings

from accounts.models import Team, User
from catalog.description import Kind, Node
from catalog.description.authorities import authority_iris, spellings
from catalog.description.document import from_document
from catalog.description.iris import Site
from catalog.description.kinds import mint_id, record_id_in, record_iri
from catalog.description.labels import label_of
from catalog.description.splitter import Found
from catalog.description.text import words
from catalog.models import Record
from catalog.models.merges import survivors
from catalog.models.record import team_ids_open_to
from vocab.namespaces import BF, RDF


class Action(StrEnum):
    CREATED = "created"
    MATCHED = "matched"
    UPDATED = "updated"
    HELD = "held"
    REFUSED = "refused"
    SKIPPED = "skipped"


@dataclass(frozen=True, slots=True)
class Run:
    """One import, over however many files and batches."""

    team: Team
    reason: str
    by: User | None = None
    overwrite: bool = False
    """Whether a changed record replaces one that was edited here."""
    key: str = field(default_factory=mint_id)
    """Tells this import from all others. A job that resumes must give the same one."""


@dataclass(eq=False, slots=True)
class Entry:
    """A record that the catalog has, or will have once this run is stored."""

    id: str
    kind: Kind
    digest: str
    claimed: bool
    """Whether this run came with it."""
    parents: set[str]
    stored: Record | None = None
    former: Record | None = None
    """Given if this stands for a record that was merged into the stored one."""

    @property
    def original(self) -> Record | None:
        """The record that was made from this entry's source."""
        return self.former or self.stored

    @property
    def iri(self) -> str:
        return record_iri(self.kind, self.id)


@dataclass(frozen=True, slots=True)
class Decision:
    action: Action
    entry: Entry
    note: str = ""


class Matcher:
    """Remembers its decisions, so that later records are matched to those that earlier ones create."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self._site = Site(settings.BASE_URL)
        self._teams = team_ids_open_to(run.by) if run.by else None
        self._entries: dict[str, Entry] = {}
        self._by_key: dict[str, list[Entry]] = defaultdict(list)
        self._by_authority: dict[str, Entry] = {}
        self._asked: set[str] = set()

    def learn(self, records: Iterable[Found], mentioned: Iterable[str] = ()) -> None:
        """Fetch all that the catalog has under these records' names and these IRIs."""
        names = set(mentioned)
        for each in records:
            names.update([each.key], (target.key for target in each.links.values()), _authorities(each))
        names -= self._asked
        self._asked |= names
        own_ids = [own for name in names if (own := record_id_in(self._site.relative(name)))]
        authorities = [spelling for name in names for spelling in spellings(name)]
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
                    self._enter(self._entry_of(record), record.source_key, _authorities(record))
        self._learn_merges(tombstones)

    def _learn_merges(self, tombstones: dict[str, Record]) -> None:
        """A record that was merged away still answers to its source, with the survivor's id."""
        moved = survivors(tombstones)
        live = Record.objects.live().in_bulk(moved.values())
        for former in tombstones.values():
            if survivor := live.get(moved.get(former.id, "")):
                entry = self._entries[former.id] = self._entry_of(survivor)
                entry.former, entry.digest = former, former.source_digest
                if former.source_key:
                    self._by_key[former.source_key].append(entry)

    def named(self, iri: str) -> Entry | None:
        """The record that a mention of this IRI means, if there is no doubt."""
        entries = self._by_key.get(iri, [])
        return self._by_authority.get(iri) or (
            entries[0] if len({each.id for each in entries}) == 1 else None
        )

    def holding(self, found: Found) -> Entry | None:
        """The record that has this very content."""
        same = (entry for entry in self._by_key.get(found.key, ()) if entry.digest == found.digest)
        return self._own(found) or next(same, None)

    def decide(self, group: list[Found]) -> dict[Found, Decision]:
        """Parents must come before their children."""
        decisions: dict[Found, Decision] = {}
        unchanged = all(self.holding(found) for found in group if found.digest)
        vouched = set() if unchanged else self._sharing_an_identifier(group)
        for found in group:
            parents = {parent: decisions[parent].entry for parent in found.parents if parent in decisions}
            decision = decisions[found] = self._decide(found, parents, vouched)
            entry = decision.entry
            if decision.action in {Action.CREATED, Action.UPDATED}:
                entry.digest, entry.parents = found.digest, {parent.id for parent in parents.values()}
                self._enter(entry, found.key, _authorities(found))
            entry.claimed |= bool(found.digest)
        return decisions

    def _decide(self, found: Found, parents: dict[Found, Entry], vouched: set[str]) -> Decision:
        if own := self._own(found):
            return Decision(Action.MATCHED, own)
        if agent := next(filter(None, map(self._by_authority.get, _authorities(found))), None):
            merged = (each for each in self._by_key.get(found.key, ()) if each.former and each.id == agent.id)
            agent = agent if found.digest == agent.digest else next(merged, agent)
            if not found.digest or found.digest == agent.digest:
                return Decision(Action.MATCHED, agent)
            return self._change(agent)
        namesakes = [entry for entry in self._by_key.get(found.key, ()) if entry.kind is found.kind]
        candidates = [entry for entry in namesakes if not self._is_under_another(entry, parents)]
        for entry in candidates:
            if entry.digest == found.digest:
                return self._unchanged(entry)
        for entry in reversed(candidates):
            if not entry.claimed and (entry.id in vouched or _is_same_thing(found, entry, parents)):
                return self._change(entry)
        note = f"Another {found.kind.label} came with the IRI <{found.key}>; both are kept."
        new = Entry(mint_id(), found.kind, found.digest, claimed=False, parents=set())
        return Decision(Action.CREATED, new, note if namesakes and found.source_iri else "")

    def _unchanged(self, entry: Entry) -> Decision:
        """The source is as it was, so there is nothing to do unless local edits are to be overwritten."""
        is_edited = entry.stored and entry.stored.edited and not entry.former
        if self.run.overwrite and is_edited and not entry.claimed:
            return self._change(entry)
        return Decision(Action.MATCHED, entry)

    def _change(self, entry: Entry) -> Decision:
        record = entry.stored
        if entry.former:
            # Even if asked, since this source knows nothing of the other half of the record.
            return Decision(Action.HELD, entry, f"It differs from ours, which was merged into “{record}”.")
        if record and self._teams is not None and record.team_id not in self._teams:
            return Decision(Action.HELD, entry, f"It differs from ours, which belongs to {record.team}.")
        if record and record.edited and not self.run.overwrite:
            return Decision(Action.HELD, entry, "It differs from ours, which was edited here.")
        return Decision(Action.UPDATED, entry)

    def _own(self, found: Found) -> Entry | None:
        """This catalog's own record, come back in an export."""
        return self._entries.get(record_id_in(self._site.relative(found.source_iri)) or "")

    def _is_under_another(self, entry: Entry, parents: dict[Found, Entry]) -> bool:
        """Some converters give every file's Work and Instance the same IRIs."""
        return any(
            ours.id not in entry.parents
            and any(each.id in entry.parents for each in self._by_key[parent.key])
            for parent, ours in parents.items()
        )

    def _sharing_an_identifier(self, group: list[Found]) -> set[str]:
        """The records that have one of these records' IRI and number, and those above them."""
        ids: set[str] = set()
        for found in group:
            for entry in self._by_key.get(found.key, ()):
                ours = entry.original
                if ours and _numbers(found.description.root) & _numbers(ours.description.root):
                    ids.update([entry.id], entry.parents if found.kind is Kind.INSTANCE else ())
        return ids

    def _entry_of(self, record: Record) -> Entry:
        claimed, parents = record.source_run == self.run.key, set(record.parent_ids)
        return Entry(record.id, record.type, record.source_digest, claimed, parents, record)

    def _enter(self, entry: Entry, key: str, authorities: Iterable[str]) -> None:
        self._entries[entry.id] = entry
        if key and entry not in self._by_key[key]:
            self._by_key[key].append(entry)
        for iri in authorities:
            self._by_authority.setdefault(iri, entry)


def names_of(found: Found) -> list[str]:
    """The IRIs by which other records may mention this one."""
    return [iri for iri in (found.source_iri, *_authorities(found)) if iri]


def _authorities(record: Found | Record) -> list[str]:
    if record.kind != Kind.AGENT:
        return []
    return [*spellings(record.source_iri), *authority_iris(record.description.root)]


def _is_same_thing(found: Found, entry: Entry, parents: dict[Found, Entry]) -> bool:
    """Given that they have one IRI. A title may have gained or lost its subtitle."""
    if entry.original is None:
        return False
    if any(parent.id in entry.parents for parent in parents.values()) and found.kind is Kind.ITEM:
        return True
    theirs = words(found.label)
    return any(
        theirs[: len(ours)] == ours[: len(theirs)] and (found.kind is not Kind.AGENT or theirs == ours)
        for ours in map(words, _labels(entry.original))
    )


def _labels(record: Record) -> list[str]:
    """As it is now, and as it was imported: the title may be what was edited."""
    if not record.edited:
        return [record.label]
    imported = record.revisions.filter(edited=False).order_by("number").last()
    roots = [from_document(imported.document).root] if imported else []
    return [record.label, *(label_of(root, record.type).text for root in roots)]


def _numbers(thing: Node) -> set[tuple[frozenset[str], str]]:
    return {
        (frozenset(identifier.types), number)
        for holder in (thing, *thing.nodes(BF.adminMetadata))
        for identifier in holder.nodes(BF.identifiedBy)
        if (number := identifier.text(RDF.value).strip())
    }
