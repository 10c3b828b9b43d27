"""The results of validating a record, worded for cataloguers."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.text import capfirst

from catalog.description import Node
from catalog.description.kinds import kind_with
from catalog.display.names import Names
from catalog.models import Record
from catalog.profiles import bibframe_requirements
from catalog.profiles.active import in_force
from catalog.profiles.bibframe_requirements import Requirement
from catalog.profiles.validation import problems
from catalog.publish.bibframe import recast
from vocab.namespaces import BF
from vocab.terms import Vocabulary

_PART_NAMES = {
    BF.AdminMetadata: "Source record",
    BF.ProvisionActivity: "Publication or production",
    BF.Publication: "Publication",
    BF.Distribution: "Distribution",
    BF.Manufacture: "Manufacture",
    BF.Production: "Production",
}
_NAMING = (BF.mainTitle, BF.agent, BF.date)


@dataclass(frozen=True, slots=True)
class Remark:
    is_warning: bool
    text: str
    predicate: str = ""


@dataclass(frozen=True, slots=True)
class Verdict:
    """The violations and warnings for one record."""

    record: Record
    remarks: list[tuple[Remark, int]]
    """Each message with its number of occurrences. Violations come first."""
    uncovered: str = ""
    """The classes that the tables cover, if the record has none of them."""


def by_profile(record: Record, vocabulary: Vocabulary) -> Verdict:
    """Validate a record against the active profile."""
    found = problems(record.description, record.type, in_force(), vocabulary)
    return Verdict(record, _count_messages(Remark(each.is_warning, str(each)) for each in found))


def as_bibframe(record: Record, required: tuple[Requirement, ...], vocabulary: Vocabulary) -> Verdict:
    """Convert a record to BIBFRAME, and validate it against these requirements."""
    description = record.fresh_description()
    recast([description], vocabulary)
    root, names = description.root, Names([description], vocabulary)
    remarks = (
        Remark(
            each.is_warning,
            ("" if each.holder is root else _describe_part(each.holder, names)) + each.message,
            each.predicate,
        )
        for each in bibframe_requirements.findings(root, required, vocabulary)
    )
    covered = bibframe_requirements.classes_of_records(required, vocabulary)
    is_covered = any(vocabulary.is_a(own, each) for own in root.types for each in covered)
    alike = [vocabulary.label(each) for each in covered if kind_with(vocabulary, each) is record.type]
    return Verdict(record, _count_messages(remarks), "" if is_covered else " or ".join(alike))


def _describe_part(part: Node, names: Names) -> str:
    """Return the prefix that names a part in a message, such as ``Publication “2019”: ``."""
    narrowest = max(part.types, key=lambda iri: len(names.vocabulary.ancestors(iri)), default="")
    kind = _PART_NAMES.get(narrowest) or capfirst(names.vocabulary.label(narrowest)) or "Part"
    naming = [*([] if part.is_part else [part]), *(each for link in _NAMING for each in part.values(link))]
    return f"{kind} “{names.of(naming[0]).text}”: " if naming else f"{kind}: "


def _count_messages(remarks: Iterable[Remark]) -> list[tuple[Remark, int]]:
    return sorted(Counter(remarks).items(), key=lambda counted: counted[0].is_warning)
