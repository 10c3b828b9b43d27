"""The preview of a merge, shown before it is confirmed."""

from dataclasses import dataclass

from catalog.description import Description, Kind
from catalog.description.kinds import get_parent_ids
from catalog.display.facts import Fact, FactSection, build_sections
from catalog.display.names import NameResolver
from catalog.display.rda_types import RdaTypes
from catalog.models import Record
from catalog.profiles.active import get_active_profile
from catalog.profiles.validation import find_problems
from catalog.store import merges
from vocab.terms import Vocabulary


@dataclass(frozen=True, slots=True)
class MergePreview:
    """The record that a merge would produce, and its effect on other records."""

    sections: list[FactSection]
    """The merged record's sections. The facts that come from the loser have the style ``gained``."""
    children: int
    mentions: int
    """How many other records, apart from its children, would have their links moved."""
    of_other_teams: int
    works: list[Record]
    """The Works, if two Instances belong to different ones."""
    conflicts: list[str]
    """The profile violations that the merged record has, and neither record had."""

    @classmethod
    def build(cls, loser: Record, survivor: Record, vocabulary: Vocabulary) -> "MergePreview":
        kind, result = survivor.type, merges.build_merged_description(loser, survivor)
        names = NameResolver([result], vocabulary)
        shown = _build_sections(result, kind, names)
        _mark_gains(
            shown,
            _build_sections(survivor.description, kind, NameResolver([survivor.description], vocabulary)),
        )
        moving = merges.get_records_to_repoint(loser, survivor)
        children = Record.objects.below([loser.id]).count()
        works = Record.objects.live().in_bulk(above := get_parent_ids(result, kind))
        old = _violations(loser.description, kind, vocabulary)
        old |= _violations(survivor.description, kind, vocabulary)
        return cls(
            sections=shown,
            children=children,
            mentions=moving.count() - children,
            of_other_teams=moving.exclude(team__in=[loser.team_id, survivor.team_id]).count(),
            works=[works[each] for each in above if each in works] if len(works) > 1 else [],
            conflicts=sorted(_violations(result, kind, vocabulary) - old),
        )


def _build_sections(description: Description, kind: Kind, names: NameResolver) -> list[FactSection]:
    rda = RdaTypes.among({kind: description.root}, names.vocabulary)
    return build_sections(description, kind, names, rda)


def _mark_gains(result: list[FactSection], before: list[FactSection]) -> None:
    had = {_fact_key(fact) for section in before for fact in section.facts}
    for fact in (each for section in result for each in section.facts):
        if _fact_key(fact) not in had:
            fact.style += " gained"


def _fact_key(fact: Fact) -> tuple[object, ...]:
    return fact.label, fact.name and fact.name.text, *map(_fact_key, fact.details)


def _violations(description: Description, kind: Kind, vocabulary: Vocabulary) -> set[str]:
    found = find_problems(description, kind, get_active_profile(), vocabulary)
    return {problem.message for problem in found if not problem.is_warning}
