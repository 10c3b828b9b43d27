"""Validating one value against its field's node type, datatype and constraint."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from catalog.crosswalks.marc.notation import parse_field
from catalog.description import Literal, Node, Value, identifiers
from vocab.namespaces import XSD, compact

from .cells import NUMBER
from .fields import Constraint, Field, NodeType


@dataclass(frozen=True, slots=True)
class LexicalForm:
    """A datatype's lexical form: a regular expression, and its description for error messages."""

    expression: str
    advice: str


_ZONE = r"(Z|[+-][0-9]{2}:[0-9]{2})?"
_MONTH = r"-?[0-9]{4,}-(0[1-9]|1[0-2])"
_DAY = r"-?[0-9]{4,}-((0[1-9]|1[0-2])-(0[1-9]|[12][0-9])|(0[13-9]|1[0-2])-30|(0[13578]|1[02])-31)"
_TIME = r"([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?"
LEXICAL_FORMS = {
    XSD.integer: LexicalForm(r"[+-]?[0-9]+", "a whole number"),
    XSD.int: LexicalForm(r"[+-]?[0-9]+", "a whole number"),
    XSD.nonNegativeInteger: LexicalForm(r"\+?[0-9]+", "a whole number, 0 or more"),
    XSD.positiveInteger: LexicalForm(r"\+?0*[1-9][0-9]*", "a whole number, 1 or more"),
    XSD.decimal: LexicalForm(NUMBER, "a number such as 12.5"),
    XSD.boolean: LexicalForm("true|false|1|0", "true or false"),
    XSD.gYear: LexicalForm(rf"-?[0-9]{{4,}}{_ZONE}", "a year such as 1887"),
    XSD.gYearMonth: LexicalForm(_MONTH + _ZONE, "a month such as 1887-05"),
    XSD.date: LexicalForm(_DAY + _ZONE, "a date such as 1887-05-21"),
    XSD.dateTime: LexicalForm(f"{_DAY}T{_TIME}{_ZONE}", "a time such as 1887-05-21T09:30:00"),
}
_MAX_LISTED = 12
_CONSTRAINT_MESSAGES = {
    Constraint.PICKLIST: "must be one of: {}",
    Constraint.IRI_STEM: "must be a link that begins with {}",
    Constraint.PATTERN: "must fit the pattern {}",
    Constraint.LANGUAGE_TAG: "must have one of these language tags: {}",
    Constraint.MIN_LENGTH: "must have at least {} characters",
    Constraint.MAX_LENGTH: "must have at most {} characters",
    Constraint.MIN_INCLUSIVE: "must be a number, {} or more",
    Constraint.MAX_INCLUSIVE: "must be a number, {} or less",
}
MARC_ADVICE = "Write a tag, two indicators and subfields, such as 590 ## $a Signed."


def find_value_errors(holder: Node, field: Field, value: Value) -> Iterator[str]:
    """Yield a message for each of the field's rules that a value breaks."""
    text = value.text if isinstance(value, Literal) else None
    if field.is_strict:
        form = LEXICAL_FORMS.get(field.datatype)
        if field.takes is (NodeType.TEXT if text is None else NodeType.THINGS):
            yield node_type_message(field.label, field.takes)
        if form and text is not None and not re.fullmatch(form.expression, text):
            yield datatype_message(field)
    if field.binds and not _meets_constraint(field, value):
        yield constraint_message(field)
    if text is None:
        return
    if field.constraint is Constraint.MARC_FIELD and not parse_field(text):
        yield MARC_ADVICE
    if field.constraint is Constraint.CHECK_DIGIT and (fault := identifiers.find_number_error(holder, text)):
        yield f"{fault} Correct it or, to keep it as printed, set its Status to Invalid."


def node_type_message(label: str, takes: NodeType) -> str:
    return f"“{label}” takes {'text, not a link' if takes is NodeType.TEXT else 'a link, not plain text'}."


def datatype_message(field: Field) -> str:
    return f"“{field.label}” must be {LEXICAL_FORMS[field.datatype].advice}."


def constraint_message(field: Field) -> str:
    """Return the message for a value that breaks the field's constraint."""
    named = [compact(each) for each in field.constraint_iris]
    listed = ", ".join(named[:_MAX_LISTED]) + (" …" if named[_MAX_LISTED:] else "")
    return f"“{field.label}” {_CONSTRAINT_MESSAGES[field.constraint].format(listed)}."


def _meets_constraint(field: Field, value: Value) -> bool:
    named = field.constraint_iris
    if field.constraint is Constraint.LANGUAGE_TAG:
        tag = f"{value.language.lower()}-" if isinstance(value, Literal) else ""
        return tag.startswith(tuple(f"{each}-" for each in named))
    if isinstance(value, Node) and value.is_part:
        return False
    text = value.text if isinstance(value, Literal) else value.id
    match field.constraint:
        case Constraint.PICKLIST:
            return text in named
        case Constraint.IRI_STEM:
            return isinstance(value, Node) and text.startswith(named)
        case Constraint.PATTERN:
            return bool(re.search(named[0], text))
    return _is_within(field.constraint, text, Decimal(named[0]))


def _is_within(constraint: Constraint, text: str, limit: Decimal) -> bool:
    if constraint in {Constraint.MIN_LENGTH, Constraint.MAX_LENGTH}:
        size = Decimal(len(text))
    elif re.fullmatch(NUMBER, text):
        size = Decimal(text)
    else:
        return False
    return size >= limit if constraint in {Constraint.MIN_LENGTH, Constraint.MIN_INCLUSIVE} else size <= limit
