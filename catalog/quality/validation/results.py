"""The results of validating a record, worded for cataloguers."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.text import capfirst

from catalog.description import Node
from catalog.description.kinds import find_kind
from catalog.display.names import NameResolver
from catalog.models import Record
from catalog.profiles import bibframe_requirements
from catalog.profiles.active import get_active_profile
from catalog.profiles.bibframe_requirements import Requirement
from catalog.profiles.validation import find_problems
from catalog.publish.bibframe import convert_to_bibframe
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
class ValidationMessage:
    is_warning: bool
    text: str
    predicate: str = ""


@dataclass(frozen=True, slots=True)
class ValidationResult:
    """The violations and warnings for one record."""

    record: Record
    remarks: list[tuple[ValidationMessage, int]]
    """Each message with its number of occurrences. Violations come first."""
    uncovered: str = ""
    """The classes that the tables cover, if the record has none of them."""


def validate_against_profile(record: Record, vocabulary: Vocabulary) -> ValidationResult:
    """Validate a record against the active profile."""
    found = find_problems(record.description, record.type, get_active_profile(), vocabulary)
    return ValidationResult(
        record, _count_messages(ValidationMessage(each.is_warning, str(each)) for each in found)
    )


def validate_as_bibframe(
    record: Record, required: tuple[Requirement, ...], vocabulary: Vocabulary
) -> ValidationResult:
    """Convert a record to BIBFRAME, and validate it against these requirements."""
    description = record.fresh_description()
    convert_to_bibframe([description], vocabulary)
    root, names = description.root, NameResolver([description], vocabulary)
    remarks = (
        ValidationMessage(
            each.is_warning,
            ("" if each.holder is root else _describe_part(each.holder, names)) + each.message,
            each.predicate,
        )
        for each in bibframe_requirements.find_unmet_requirements(root, required, vocabulary)
    )
    covered = bibframe_requirements.record_classes(required, vocabulary)
    is_covered = any(vocabulary.is_a(own, each) for own in root.types for each in covered)
    alike = [vocabulary.label(each) for each in covered if find_kind(vocabulary, each) is record.type]
    return ValidationResult(record, _count_messages(remarks), "" if is_covered else " or ".join(alike))


def _describe_part(part: Node, names: NameResolver) -> str:
    """Return the prefix that names a part in a message, such as ``Publication “2019”: ``."""
    narrowest = max(part.types, key=lambda iri: len(names.vocabulary.ancestors(iri)), default="")
    kind = _PART_NAMES.get(narrowest) or capfirst(names.vocabulary.label(narrowest)) or "Part"
    naming = [*([] if part.is_part else [part]), *(each for link in _NAMING for each in part.values(link))]
    return f"{kind} “{names.of(naming[0]).text}”: " if naming else f"{kind}: "


def _count_messages(remarks: Iterable[ValidationMessage]) -> list[tuple[ValidationMessage, int]]:
    return sorted(Counter(remarks).items(), key=lambda counted: counted[0].is_warning)
