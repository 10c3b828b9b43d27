"""Checking a description against a profile."""

from collections.abc import Iterator
from dataclasses import dataclass

from pressmark.catalog.crosswalks.marc.notation import field_in
from pressmark.catalog.description import Description, Kind, Literal, Node, Value, dates, identifiers
from pressmark.vocab.namespaces import EDTF, RDF, SKOS
from pressmark.vocab.terms import Vocabulary

from .arrangement import Arranger, Entry, Group
from .fields import Constraint, Field, Profile


@dataclass(frozen=True, slots=True)
class Problem:
    holder: Node
    field: Field
    value: Value | None
    """None where the fault is the whole field's."""
    message: str
    is_warning: bool = False
    """A warning only advises. Anything else is a violation, which blocks publishing."""

    @property
    def signature(self) -> tuple[object, ...]:
        """The same for the same fault in another revision."""
        value = self.value.id if isinstance(self.value, Node) else self.value
        return self.holder.id, self.field.id, self.message, value


def problems(description: Description, kind: Kind, profile: Profile, vocabulary: Vocabulary) -> list[Problem]:
    return [
        problem
        for entry in Arranger(profile, vocabulary).record(description, kind).walk()
        for group in entry.groups
        if isinstance(entry.value, Node)
        for problem in _check(entry.value, group, vocabulary)
    ]


def _check(holder: Node, group: Group, vocabulary: Vocabulary) -> Iterator[Problem]:
    field = group.field
    if field.mandatory and not group.entries:
        yield Problem(holder, field, None, f"Fill in “{field.label}”.")
    if not field.repeatable and len(group.entries) > 1:
        yield Problem(holder, field, None, f"“{field.label}” takes one value. Remove the others.")
    for entry in group.entries:
        if fault := _fault(holder, entry) or _concept_as_class(entry, vocabulary):
            yield Problem(holder, field, entry.value, fault)


def _concept_as_class(entry: Entry, vocabulary: Vocabulary) -> str | None:
    if entry.predicate != RDF.type or not isinstance(entry.value, Node):
        return None
    term = vocabulary.get(entry.value.id)
    if term and SKOS.Concept in term.types:
        return f"“{term.label}” is a concept from a list, not a class. Put it in “Type (from a list)”."
    return None


def _fault(holder: Node, entry: Entry) -> str | None:
    literal = entry.value
    if not isinstance(literal, Literal):
        return None
    if literal.datatype.startswith(EDTF) and not dates.is_edtf(literal.text):
        return (
            f"“{literal.text}” cannot be read as a date. Write 1887, 1887-05-21, 1887~ for “about”, "
            "188X for the decade, or 1887/1890 for a span."
        )
    if entry.field.constraint is Constraint.MARC_FIELD and not field_in(literal.text):
        return "Write a tag, two indicators and subfields, such as 590 ## $a Signed."
    if entry.field.constraint is Constraint.CHECK_DIGIT and (
        fault := identifiers.fault(holder, literal.text)
    ):
        return f"{fault} Correct it or, to keep it as printed, set its Status to Invalid."
    return None
