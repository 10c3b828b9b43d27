"""Checks for rows that parse, but would give a form that breaks, loses input or can never be saved."""

import re
from collections.abc import Collection, Iterator

from vocab.namespaces import BIB

from .cells import TableError
from .fields import (
    ANY_PART,
    LIST_CONSTRAINTS,
    RECORD_SHAPES,
    RESERVED_NAMES,
    TEXT_BOXES,
    Constraint,
    Display,
    Field,
    NodeType,
    Profile,
    Widget,
    claimants,
)

_UNTYPED = frozenset({Widget.SHORTCUT, Widget.STAMP, Widget.STATEMENT})
_TEXT_SOURCES = frozenset({"text", "agents"})
_MAX_DEPTH = 6
_MAX_BLANK_PARTS = 200


def find_table_errors(
    placed: list[tuple[str, Field]], profile: Profile, sources: Collection[str] | None
) -> Iterator[TableError]:
    """Yield the errors in these fields, each given with its location."""
    first_named: dict[str, str] = {}
    for place, field in placed:
        causes = [
            *_check_name(field, profile),
            *_check_widget(field),
            *_check_against_profile(field, profile),
        ]
        if field.id in first_named:
            causes.append(
                f"its shape already has a field named “{field.name}” ({first_named[field.id].lower()})"
            )
        first_named.setdefault(field.id, place)
        if sources is not None:
            unknown = (each for each in field.sources if each not in sources)
            causes += [f"lookup is “{each}”; write any of {', '.join(sources)}" for each in unknown]
        yield from (TableError(place, cause) for cause in causes)


def _check_name(field: Field, profile: Profile) -> Iterator[str]:
    name = field.id.partition(".")[2]
    if not re.fullmatch(r"\w+", name, re.ASCII):
        yield f"the field’s name “{name}” may hold only the letters a to z, digits and underscores"
    if field.shape_of in RECORD_SHAPES:
        is_taken = name == "note" and (field.predicate, field.widget) != (BIB.isTargetOf, Widget.PART)
    else:
        shared = profile.shape(ANY_PART).fields if field.shape_of != ANY_PART else ()
        is_taken = any(each.name == name and Display.IMPORTED not in each.display for each in shared)
    if is_taken or name in RESERVED_NAMES:
        yield f"the form uses the name “{name}” for another field; choose another"


def _check_widget(field: Field) -> Iterator[str]:
    widget = field.widget
    if widget is Widget.STATEMENT and field.predicate:
        yield "in a statement the cataloguer picks the property, so leave propertyID empty"
    if widget is not Widget.STATEMENT and not field.predicate:
        yield "propertyID is empty"
    if widget is Widget.SELECT and field.constraint not in LIST_CONSTRAINTS:
        yield "a select needs a list to choose from, such as a picklist of IRIs"
    if widget in TEXT_BOXES and (field.default or field.match):
        yield "default and match name terms, which a text field cannot hold"
    if widget in TEXT_BOXES and field.is_strict and field.takes is NodeType.THINGS:
        yield "a text field cannot take IRIs; change the widget or the valueNodeType"
    if widget is Widget.PART and not field.shape_id:
        yield "a part needs a valueShape, such as Labelled"
    if any(not predicate for predicate, _ in field.match):
        yield "write match as property=term"
    if field.mandatory and (widget in _UNTYPED or (widget is Widget.HIDDEN and not field.default)):
        yield f"a {widget} field cannot be mandatory"
    if widget is Widget.STATEMENT and (
        not field.repeatable or field.constraint not in LIST_CONSTRAINTS | {Constraint.NONE}
    ):
        yield "a statement is repeatable, and its constraint can only list properties"


def _check_against_profile(field: Field, profile: Profile) -> Iterator[str]:
    fields = profile.shape(field.shape_of).fields
    if field.shape_id in RECORD_SHAPES:
        yield f"a {field.shape_id} is a record, not a part; leave valueShape empty and use a lookup"
    elif field.shape_id and field.shape_id not in profile.shapes:
        yield f"valueShape names “{field.shape_id}”, but no row has that shapeID"
    elif _TEXT_SOURCES.intersection(field.sources) and not any(
        each.widget is Widget.TEXT for each in profile.shape(field.shape_id).fields
    ):
        yield "typed text would have nowhere to go; give it a valueShape with a text field, such as Labelled"
    if field.widget is Widget.SHORTCUT and not any(
        each.predicate == field.predicate and each.widget is not Widget.SHORTCUT and not each.match
        for each in fields
    ):
        yield "a shortcut needs a general row for the same property in its shape"
    if field.mandatory or field.binds or not field.repeatable:
        rivals = claimants(fields, field.predicate)
        if taker := next((each for each in rivals[: rivals.index(field)] if _shadows(each, field)), None):
            yield f"“{taker.label}” takes every value of this property first; tell them apart with match"
    if _count_blank_parts(field, profile, depth=0) > _MAX_BLANK_PARTS:
        yield "its empty parts would nest without end; take “always” and “new” out of display"


def _shadows(earlier: Field, field: Field) -> bool:
    """Return whether an earlier field claims every value that `field` could."""
    is_selective = earlier.sorts_by_pattern or earlier.sorts_by_class or earlier.widget in _UNTYPED
    return not (is_selective or earlier.widget is Widget.HIDDEN) and earlier.match in {(), field.match}


def _count_blank_parts(field: Field, profile: Profile, depth: int) -> int:
    """Count the empty parts that a new value of this field opens with, stopping past the limit."""
    if field.widget is not Widget.PART:
        return 0
    count = 1 if depth <= _MAX_DEPTH else _MAX_BLANK_PARTS + 1
    for each in profile.part_fields(field.shape_id):
        if count <= _MAX_BLANK_PARTS and each.display & (Display.ALWAYS | Display.NEW):
            count += _count_blank_parts(each, profile, depth + 1)
    return count
