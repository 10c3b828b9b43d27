"""Validating a description against a profile, for the form, imports and the Check page."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from catalog.description import Description, Kind, Literal, Node, Value, dates
from catalog.description.kinds import parse_record_id
from vocab.namespaces import EDTF, RDF, SKOS
from vocab.terms import Vocabulary

from . import value_rules
from .arrangement import FieldEntry, FieldGroup, group_by_field
from .fields import Field, Fieldset, Profile

DATE_ADVICE = "Write 1887, 1887-05-21, 1887~ for “about”, 188X for the decade, or 1887/1890 for a span."
CONCEPT_ADVICE = "is a concept from a list, not a class. Put it in “Type (from a list)”."
_NO_FIELDS = Fieldset(())


@dataclass(frozen=True, slots=True)
class Problem:
    """A violation or warning, with the node, field and value that it concerns."""

    holder: Node
    field: Field
    value: Value | None
    """None if the problem concerns the whole field."""
    message: str
    is_warning: bool = False
    """A warning only advises. Anything else is a violation, which blocks publishing."""
    within: str = ""
    """The label of the record's field that contains the part, if the problem is in a part."""

    def __str__(self) -> str:
        """Return the message with its field and value, for display outside the form."""
        text = self.value.text if isinstance(self.value, Literal) else ""
        quoted = f"“{text[:60]}”" if text and text not in self.message else ""
        label = self.within or ("" if self.field.label in self.message else self.field.label)
        place = " ".join(filter(None, [label, quoted]))
        return f"{place}: {self.message}" if place else self.message

    @property
    def signature(self) -> tuple[object, ...]:
        """A key that is equal for the same problem in another revision."""
        value = self.value.id if isinstance(self.value, Node) else self.value
        return self.holder.id, self.field.id, self.message, value


def find_problems(
    description: Description, kind: Kind, profile: Profile, vocabulary: Vocabulary
) -> list[Problem]:
    """Validate a description. A part that is in several fields is checked against the shape of each."""
    root = description.root
    pending = deque([(root, kind.label, ""), *((node, "", "") for node in description.loose)])
    seen = {(node, shape_id) for node, shape_id, _ in pending}
    found: dict[tuple[object, ...], Problem] = {}
    while pending:
        node, shape_id, within = pending.popleft()
        if node is root:
            fields = profile.fieldset_for(kind)
        else:
            # A linked record is validated on its own.
            fields = _NO_FIELDS if parse_record_id(node.id) else profile.part_fieldset(shape_id)
        for group in group_by_field(fields, node, root, vocabulary):
            field = group.field
            if not (group.entries or field.mandatory):
                continue
            for value, message, is_warning in _check_field(node, group, vocabulary):
                found.setdefault(
                    (node, value, message, is_warning),
                    Problem(node, field, value, message, is_warning, within),
                )
            for entry in group.entries:
                part = entry.value
                if (
                    isinstance(part, Node)
                    and part.statements
                    and part is not root
                    and (part, field.shape_id) not in seen
                ):
                    seen.add((part, field.shape_id))
                    pending.append((part, field.shape_id, within or field.label))
    return list(found.values())


def missing_message(field: Field) -> str:
    return f"Fill in “{field.label}”."


def repeated_message(field: Field) -> str:
    return f"“{field.label}” takes one value. Remove the others."


def _check_field(
    holder: Node, group: FieldGroup, vocabulary: Vocabulary
) -> Iterator[tuple[Value | None, str, bool]]:
    field = group.field
    if field.mandatory and not group.entries:
        yield None, missing_message(field), field.is_warning
    if not field.repeatable and len(group.entries) > 1:
        yield None, repeated_message(field), field.is_warning
    for entry in group.entries:
        if error := _check_date(entry.value) or _check_concept_as_class(entry, vocabulary):
            yield entry.value, error, False
        if field.predicate:
            yield from (
                (entry.value, each, field.is_warning)
                for each in value_rules.find_value_errors(holder, field, entry.value)
            )


def _check_concept_as_class(entry: FieldEntry, vocabulary: Vocabulary) -> str | None:
    if entry.predicate != RDF.type or not isinstance(entry.value, Node):
        return None
    term = vocabulary.get(entry.value.id)
    return f"“{term.label}” {CONCEPT_ADVICE}" if term and SKOS.Concept in term.types else None


def _check_date(value: Value) -> str | None:
    if isinstance(value, Literal) and value.datatype.startswith(EDTF) and not dates.is_edtf(value.text):
        return f"“{value.text}” cannot be read as a date. {DATE_ADVICE}"
    return None
