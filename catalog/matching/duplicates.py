"""Finding the records that a description probably duplicates, each with the reason."""

from collections.abc import Collection, Iterable, Iterator, Set
from dataclasses import dataclass

from catalog.description import Description, Kind, Literal, Node, Value
from catalog.description.kinds import parent_ids
from catalog.description.labels import name_of
from catalog.display.names import Names
from catalog.models import Record
from vocab.namespaces import BF, FOAF
from vocab.terms import Vocabulary

from . import candidates
from .match_keys import Traits

# With this many words, a title and a date are enough.
_TELLING_TITLE = 4
_MOST_NAMES = 5
_ANY_CLASS = frozenset({BF.Work, BF.Instance, BF.Monograph, BF.Serial, FOAF.Agent, BF.Agent})


@dataclass(frozen=True, slots=True)
class Likeness:
    record: Record
    reason: str


class Finder:
    """`excluded` are the ids of the records in hand."""

    def __init__(self, vocabulary: Vocabulary, excluded: Collection[str] = ()) -> None:
        self._vocabulary, self._excluded = vocabulary, set(excluded)

    def like(self, description: Description, kind: Kind, work: Description | None = None) -> list[Likeness]:
        """Surest first. `work` is an Instance's Work, if that is not to be read from the catalog."""
        [ours] = self._traits([description])
        found = [*self._by_number(kind, ours)]
        if kind is Kind.WORK:
            found += self._works(ours)
        elif kind is Kind.INSTANCE:
            [of_work] = self._traits([work]) if work else self._works_above([description])
            found += self._instances(ours, of_work)
        elif kind is Kind.AGENT:
            found += self._agents(ours)
        return once_each(found)

    def _by_number(self, kind: Kind, ours: Traits) -> Iterator[Likeness]:
        for record, theirs in self._compared(candidates.by_number(kind, ours)):
            if shared := ours.numbers & theirs.numbers:
                yield Likeness(record, f"Same {min(shared, key=str)}")

    def _works(self, ours: Traits) -> Iterator[Likeness]:
        # Initials would match nearly every record.
        words = {word for name in ours.agents for word in name if len(word) > 1 or not word.isascii()}
        found = (each for title in ours.titles for each in candidates.by_title(Kind.WORK, title, words))
        for record, theirs in self._compared(found):
            if ours.shares_a_title(theirs) and ours.shares_a_creator(theirs) and not _differ(ours, theirs):
                yield Likeness(record, "Same title and agent")

    def _instances(self, ours: Traits, work: Traits) -> Iterator[Likeness]:
        found = (each for one in ours.titles for each in candidates.by_title(Kind.INSTANCE, one, ours.years))
        alike = [
            (record, theirs)
            for record, theirs in self._compared(found)
            if ours.shares_a_title(theirs) and ours.years & theirs.years and not _other_edition(ours, theirs)
        ]
        above = self._works_above([record.description for record, _ in alike])
        for (record, theirs), their_work in zip(alike, above, strict=True):
            if _differ(work, their_work):
                continue
            if work.agents and their_work.agents:
                if work.shares_a_creator(their_work):
                    yield Likeness(record, "Same title, agent and date")
            elif ours.publisher_words & theirs.publisher_words:
                yield Likeness(record, "Same title, publisher and date")
            elif min(len(each.titles[0].whole) for each in (ours, theirs)) >= _TELLING_TITLE:
                yield Likeness(record, "Same title and date")

    def _agents(self, ours: Traits) -> Iterator[Likeness]:
        for record, theirs in self._compared(candidates.by_authority(ours)):
            if ours.authorities & theirs.authorities:
                yield Likeness(record, "Same authority record")
        names = sorted(ours.names, key=sorted)[:_MOST_NAMES]
        for record, theirs in self._compared(each for name in names for each in candidates.by_name(name)):
            if ours.names & theirs.names and not _clash(ours.years, theirs.years):
                yield Likeness(record, "Same name and date" if ours.years & theirs.years else "Same name")

    def _compared(self, records: Iterable[Record]) -> list[tuple[Record, Traits]]:
        others = [each for each in dict.fromkeys(records) if each.id not in self._excluded]
        return list(zip(others, self._traits([each.description for each in others]), strict=True))

    def _works_above(self, instances: list[Description]) -> list[Traits]:
        firsts = [next(iter(parent_ids(each, Kind.INSTANCE)), "") for each in instances]
        works = Record.objects.live().in_bulk(firsts)
        nothing = Description(Node())
        return self._traits([works[each].description if each in works else nothing for each in firsts])

    def _traits(self, descriptions: list[Description]) -> list[Traits]:
        names = Names(descriptions, self._vocabulary)

        def label(agent: Value) -> str:
            if isinstance(agent, Literal):
                return agent.text
            name = names.local.get(agent.id) or name_of(agent)
            return name.text if name else ""

        return [Traits.of(each.root, label) for each in descriptions]


def once_each(found: Iterable[Likeness]) -> list[Likeness]:
    """With the first reason given for each record."""
    firsts: dict[str, Likeness] = {}
    for each in found:
        firsts.setdefault(each.record.id, each)
    return list(firsts.values())


def _clash(ours: Set[object], theirs: Set[object]) -> bool:
    """What one of them leaves unsaid is no difference."""
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def _differ(ours: Traits, theirs: Traits) -> bool:
    """As a book does from its film or its translation, and a printed edition from an online one."""
    return _clash(ours.classes - _ANY_CLASS, theirs.classes - _ANY_CLASS) or _clash(
        ours.languages, theirs.languages
    )


def _other_edition(ours: Traits, theirs: Traits) -> bool:
    isbns = ({each for each in one.numbers if each.scheme == "ISBN"} for one in (ours, theirs))
    return (
        _differ(ours, theirs)
        or _clash(*isbns)
        or _clash(ours.edition, theirs.edition)
        or _clash(ours.publisher_words, theirs.publisher_words)
    )
