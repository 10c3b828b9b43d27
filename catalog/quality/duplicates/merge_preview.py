"""The preview of a merge, shown before it is confirmed."""

from dataclasses import dataclass

from catalog.description import Description, Kind
from catalog.description.kinds import parent_ids
from catalog.display.facts import Fact, Section, sections
from catalog.display.names import Names
from catalog.display.rda_types import RdaTypes
from catalog.models import Record
from catalog.profiles.active import in_force
from catalog.profiles.validation import problems
from catalog.store import merges
from vocab.terms import Vocabulary


@dataclass(frozen=True, slots=True)
class Preview:
    """The record that a merge would produce, and its effect on other records."""

    sections: list[Section]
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
    def build(cls, loser: Record, survivor: Record, vocabulary: Vocabulary) -> "Preview":
        kind, result = survivor.type, merges.outcome(loser, survivor)
        names = Names([result], vocabulary)
        shown = _build_sections(result, kind, names)
        _mark_gains(
            shown, _build_sections(survivor.description, kind, Names([survivor.description], vocabulary))
        )
        moving = merges.to_repoint(loser, survivor)
        children = Record.objects.below([loser.id]).count()
        works = Record.objects.live().in_bulk(above := parent_ids(result, kind))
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


def _build_sections(description: Description, kind: Kind, names: Names) -> list[Section]:
    rda = RdaTypes.among({kind: description.root}, names.vocabulary)
    return sections(description, kind, names, rda)


def _mark_gains(result: list[Section], before: list[Section]) -> None:
    had = {_fact_key(fact) for section in before for fact in section.facts}
    for fact in (each for section in result for each in section.facts):
        if _fact_key(fact) not in had:
            fact.style += " gained"


def _fact_key(fact: Fact) -> tuple[object, ...]:
    return fact.label, fact.name and fact.name.text, *map(_fact_key, fact.details)


def _violations(description: Description, kind: Kind, vocabulary: Vocabulary) -> set[str]:
    found = problems(description, kind, in_force(), vocabulary)
    return {problem.message for problem in found if not problem.is_warning}
