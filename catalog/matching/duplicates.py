"""Detection of the records that a description probably duplicates, each with the reason."""

from collections.abc import Collection, Iterable, Iterator, Set
from dataclasses import dataclass

from catalog.description import Description, Kind, Literal, Node, Value
from catalog.description.kinds import get_parent_ids
from catalog.description.labels import get_node_name
from catalog.display.names import NameResolver
from catalog.models import Record
from vocab.namespaces import BF, FOAF
from vocab.terms import Vocabulary

from . import candidates
from .match_keys import MatchKeys

# With this many words, a title and a date are enough.
_DISTINCTIVE_TITLE_WORDS = 4
_MAX_NAMES = 5
_GENERIC_CLASSES = frozenset({BF.Work, BF.Instance, BF.Monograph, BF.Serial, FOAF.Agent, BF.Agent})


@dataclass(frozen=True, slots=True)
class DuplicateMatch:
    """A record that is probably a duplicate, and the reason to show to the cataloguer."""

    record: Record
    reason: str


class DuplicateFinder:
    """A finder of likely duplicates. It never returns the records whose ids are `excluded`."""

    def __init__(self, vocabulary: Vocabulary, excluded: Collection[str] = ()) -> None:
        self._vocabulary, self._excluded = vocabulary, set(excluded)

    def find(
        self, description: Description, kind: Kind, work: Description | None = None
    ) -> list[DuplicateMatch]:
        """Return the likely duplicates of a description, most certain first.

        `work` is an Instance's Work. If it is not given, it is read from the catalog.
        """
        [ours] = self._build_keys([description])
        found = [*self._match_numbers(kind, ours)]
        if kind is Kind.WORK:
            found += self._match_works(ours)
        elif kind is Kind.INSTANCE:
            [of_work] = self._build_keys([work]) if work else self._parent_work_keys([description])
            found += self._match_instances(ours, of_work)
        elif kind is Kind.AGENT:
            found += self._match_agents(ours)
        return first_per_record(found)

    def _match_numbers(self, kind: Kind, ours: MatchKeys) -> Iterator[DuplicateMatch]:
        for record, theirs in self._with_keys(candidates.find_by_number(kind, ours)):
            if shared := ours.numbers & theirs.numbers:
                yield DuplicateMatch(record, f"Same {min(shared, key=str)}")

    def _match_works(self, ours: MatchKeys) -> Iterator[DuplicateMatch]:
        # Initials would match nearly every record.
        words = {word for name in ours.agents for word in name if len(word) > 1 or not word.isascii()}
        found = (each for title in ours.titles for each in candidates.find_by_title(Kind.WORK, title, words))
        for record, theirs in self._with_keys(found):
            if (
                ours.shares_a_title(theirs)
                and ours.shares_a_creator(theirs)
                and not _differ_in_type_or_language(ours, theirs)
            ):
                yield DuplicateMatch(record, "Same title and agent")

    def _match_instances(self, ours: MatchKeys, work: MatchKeys) -> Iterator[DuplicateMatch]:
        found = (
            each for one in ours.titles for each in candidates.find_by_title(Kind.INSTANCE, one, ours.years)
        )
        alike = [
            (record, theirs)
            for record, theirs in self._with_keys(found)
            if ours.shares_a_title(theirs)
            and ours.years & theirs.years
            and not _is_other_edition(ours, theirs)
        ]
        above = self._parent_work_keys([record.description for record, _ in alike])
        for (record, theirs), their_work in zip(alike, above, strict=True):
            if _differ_in_type_or_language(work, their_work):
                continue
            if work.agents and their_work.agents:
                if work.shares_a_creator(their_work):
                    yield DuplicateMatch(record, "Same title, agent and date")
            elif ours.publisher_words & theirs.publisher_words:
                yield DuplicateMatch(record, "Same title, publisher and date")
            elif min(len(each.titles[0].whole) for each in (ours, theirs)) >= _DISTINCTIVE_TITLE_WORDS:
                yield DuplicateMatch(record, "Same title and date")

    def _match_agents(self, ours: MatchKeys) -> Iterator[DuplicateMatch]:
        for record, theirs in self._with_keys(candidates.find_by_authority(ours)):
            if ours.authorities & theirs.authorities:
                yield DuplicateMatch(record, "Same authority record")
        names = sorted(ours.names, key=sorted)[:_MAX_NAMES]
        for record, theirs in self._with_keys(
            each for name in names for each in candidates.find_by_name(name)
        ):
            if ours.names & theirs.names and not _conflict(ours.years, theirs.years):
                yield DuplicateMatch(
                    record, "Same name and date" if ours.years & theirs.years else "Same name"
                )

    def _with_keys(self, records: Iterable[Record]) -> list[tuple[Record, MatchKeys]]:
        """Pair each distinct record that is not excluded with its match keys."""
        others = [each for each in dict.fromkeys(records) if each.id not in self._excluded]
        return list(zip(others, self._build_keys([each.description for each in others]), strict=True))

    def _parent_work_keys(self, instances: list[Description]) -> list[MatchKeys]:
        """Return the match keys of each Instance's first Work, or empty keys if it has none."""
        firsts = [next(iter(get_parent_ids(each, Kind.INSTANCE)), "") for each in instances]
        works = Record.objects.live().in_bulk(firsts)
        nothing = Description(Node())
        return self._build_keys([works[each].description if each in works else nothing for each in firsts])

    def _build_keys(self, descriptions: list[Description]) -> list[MatchKeys]:
        names = NameResolver(descriptions, self._vocabulary)

        def label(agent: Value) -> str:
            if isinstance(agent, Literal):
                return agent.text
            name = names.local.get(agent.id) or get_node_name(agent)
            return name.text if name else ""

        return [MatchKeys.from_node(each.root, label) for each in descriptions]


def first_per_record(found: Iterable[DuplicateMatch]) -> list[DuplicateMatch]:
    """Return only the first match for each record."""
    firsts: dict[str, DuplicateMatch] = {}
    for each in found:
        firsts.setdefault(each.record.id, each)
    return list(firsts.values())


def _conflict(ours: Set[object], theirs: Set[object]) -> bool:
    """Return whether both sets have values and share none. A missing value is not a difference."""
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def _differ_in_type_or_language(ours: MatchKeys, theirs: MatchKeys) -> bool:
    """Tell a book from its film or its translation, and a printed edition from an online one."""
    return _conflict(ours.classes - _GENERIC_CLASSES, theirs.classes - _GENERIC_CLASSES) or _conflict(
        ours.languages, theirs.languages
    )


def _is_other_edition(ours: MatchKeys, theirs: MatchKeys) -> bool:
    isbns = ({each for each in one.numbers if each.scheme == "ISBN"} for one in (ours, theirs))
    return (
        _differ_in_type_or_language(ours, theirs)
        or _conflict(*isbns)
        or _conflict(ours.edition, theirs.edition)
        or _conflict(ours.publisher_words, theirs.publisher_words)
    )
