"""Building the form's controls from a record's arranged values."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from catalog.description import SUBJECT, Literal, Node
from catalog.description.kinds import parse_record_id
from catalog.display.facts import get_entry_label
from catalog.display.names import NameResolver
from catalog.profiles.arrangement import FieldEntry, FieldGroup
from catalog.profiles.fields import (
    ALSO_DESCRIBED,
    TEXT_BOXES,
    Constraint,
    Display,
    Field,
    Widget,
    has_statements,
)
from vocab.namespaces import BIB, MADS

from . import subdivisions
from .controls import FieldBox, FieldFrame, ValueRow
from .hidden_inputs import ControlType, DescribedAt, ValueSlot, new_key
from .subject_headings import new_blank_id

_PICKED = frozenset({ControlType.LOOKUP, ControlType.SELECT})
_SET_BY_SYSTEM = frozenset({Widget.HIDDEN, Widget.STAMP})
_BLANK_CONTROLS = {
    Widget.SELECT: ControlType.SELECT,
    Widget.LOOKUP: ControlType.LOOKUP,
    Widget.STATEMENT: ControlType.CHOOSER,
}


class RowBuilder:
    """Builds a `ValueRow` for each value and a `FieldBox` for each field."""

    def __init__(
        self,
        names: NameResolver,
        settled: Collection[str] = (),
        cleanup_urls: Mapping[tuple[str, Literal], str] | None = None,
    ) -> None:
        """Links to the `settled` IRIs join records that are being made together, and cannot be changed.

        `cleanup_urls` gives the URL in the clean-up queue of each property's legacy literal.
        """
        self._names, self._settled, self._cleanup_urls = names, settled, cleanup_urls or {}

    def boxes(self, groups: list[FieldGroup], holder: str, label: str = "") -> list[FieldBox]:
        shortcuts = [group.field for group in groups if group.field.widget is Widget.SHORTCUT]
        boxes = []
        for group in groups:
            field = group.field
            if field.widget is Widget.SHORTCUT:
                continue
            own = [each for each in shortcuts if each.predicate == field.predicate and not field.match]
            box = FieldBox(FieldFrame(field, tuple(filter(_can_add, (field, *own)))), holder)
            for entry in group.entries:
                is_bare = Display.BARE in field.display and field.widget is not Widget.SELECT
                box.rows.append(self.row(entry, holder, self.label(entry, own) or (label if is_bare else "")))
            boxes.append(box)
        return boxes

    def row(self, entry: FieldEntry, holder: str, label: str = "") -> ValueRow:
        if lines := subdivisions.flatten_heading(entry):
            return self._heading(entry, lines, holder, label)
        if entry.predicate == subdivisions.LINE:
            return self._line(entry, holder)
        row = self._row(entry, holder, label, self._control(entry))
        is_term = entry.predicate == subdivisions.TERM
        row.is_bare = is_term and subdivisions.is_label_only(entry.value)
        if not entry.groups:
            return row
        boxes = self.boxes([*filter(_is_shown, entry.groups)], row.key, "" if is_term else row.label)
        if is_term or (row.is_link and not row.is_new_record):
            row.folded = [box for box in boxes if box.rows or box.field.widget is Widget.STATEMENT]
        else:
            _lay_out(boxes, row)
        return row

    def _heading(self, entry: FieldEntry, lines: list[FieldGroup], holder: str, label: str) -> ValueRow:
        row = self._row(entry, holder, label, ControlType.PART)
        row.lines = self.boxes(lines, row.key)
        for group in entry.groups:
            is_source = group.field.predicate == BIB.hasSource and _is_shown(group)
            if is_source or (group.entries and group.field.predicate != MADS.componentList):
                (row.boxes if is_source else row.folded).extend(self.boxes([group], row.key, row.label))
        return row

    def _line(self, entry: FieldEntry, holder: str) -> ValueRow:
        row = self._row(entry, holder, "", ControlType.PART)
        row.boxes = self.boxes(entry.groups, row.key)
        [kind] = row.boxes[0].rows
        kinds = dict(subdivisions.get_kind_choices(entry))
        kind.options = (*kinds.items(), *(each for each in kind.options if each[0] not in kinds))
        kind.label = f"Kind of {row.label.lower()}"
        return row

    def _row(self, entry: FieldEntry, holder: str, label: str, control: ControlType) -> ValueRow:
        value, name = entry.value, self._names.of(entry.value)
        if entry.predicate == subdivisions.TERM and isinstance(value, Node):
            # Only a part with an id is kept when its box is untouched.
            value.id = value.id or (new_blank_id() if value.statements else "")
            name = name if value.id else replace(name, text="")
        literal = value if isinstance(value, Literal) else Literal("")
        slot = ValueSlot(
            key=new_key(),
            control=control,
            field=entry.field.id,
            predicate=entry.predicate,
            position=-1 if entry.position is None else entry.position,
            id=value.id if isinstance(value, Node) else "",
            shown={ControlType.LOOKUP: name.text, ControlType.FIXED: literal.text}.get(control, ""),
            language=literal.language,
            datatype=literal.datatype,
            described=_described(entry) if control in _PICKED else DescribedAt.NOWHERE,
        )
        label = label or (
            get_entry_label(entry, self._names.vocabulary) if entry.predicate else entry.field.label
        )
        row = ValueRow(slot, holder, entry.field, label, name)
        if row.is_legacy:
            row.cleanup_url = self._cleanup_urls.get((entry.predicate, literal), "")
        if control is ControlType.SELECT:
            choices = {iri: term.label for iri, term in entry.field.choices(self._names.vocabulary).items()}
            row.options = tuple((choices | ({slot.id: name.text} if slot.id else {})).items())
        elif control is ControlType.TEXT and _is_picklist(entry.field) and "\n" not in name.text:
            # A text that came with the record is offered too, or saving would drop it.
            texts = dict.fromkeys(filter(None, [*entry.field.constraint_iris, name.text]))
            row.options = tuple((each, each) for each in texts)
        return row

    def label(self, entry: FieldEntry, shortcuts: list[Field]) -> str:
        """Return the name of the shortcut that could have made a value, such as Subtitle or Translator."""
        return next(
            (
                each.label
                for each in shortcuts
                if has_statements(entry.value, each.default, self._names.vocabulary)
            ),
            "",
        )

    def _control(self, entry: FieldEntry) -> ControlType:
        value, widget = entry.value, entry.field.widget
        if widget in _SET_BY_SYSTEM:
            return ControlType.FIXED
        if isinstance(value, Literal):
            if entry.position is not None and not value.text.strip():
                return ControlType.FIXED  # An empty box would drop it.
            is_blank = not value.text and not (widget is Widget.STATEMENT and entry.predicate)
            return _BLANK_CONTROLS.get(widget, ControlType.TEXT) if is_blank else ControlType.TEXT
        if value.id in self._settled and not entry.groups:
            return ControlType.FIXED
        if not self._is_pickable_link(value, entry):
            return ControlType.PART if entry.groups else ControlType.REFERENCE
        return ControlType.SELECT if widget is Widget.SELECT else ControlType.LOOKUP

    def _is_pickable_link(self, node: Node, entry: FieldEntry) -> bool:
        """Return whether a node is a link that one input can stand for, whatever the record says of it."""
        if entry.predicate == subdivisions.TERM:
            return True
        if node.is_part or node.id == SUBJECT:
            return not (node.id or node.statements or entry.groups)
        if not node.statements:
            return not entry.groups
        is_new_record = parse_record_id(node.id) and node.id not in self._names.local
        is_listed = entry.field is ALSO_DESCRIBED
        return entry.field.widget in _BLANK_CONTROLS and not (is_new_record or is_listed)


def _described(entry: FieldEntry) -> DescribedAt:
    if entry.groups:
        return DescribedAt.HERE
    return (
        DescribedAt.ELSEWHERE
        if isinstance(entry.value, Node) and entry.value.statements
        else DescribedAt.NOWHERE
    )


def _is_picklist(field: Field) -> bool:
    return field.widget in TEXT_BOXES and field.constraint is Constraint.PICKLIST and field.binds


def _is_shown(group: FieldGroup) -> bool:
    return bool(group.entries) or Display.IMPORTED not in group.field.display


def _can_add(field: Field) -> bool:
    return field.widget not in _SET_BY_SYSTEM and Display.QUIET not in field.display


def _lay_out(boxes: list[FieldBox], row: ValueRow) -> None:
    """Divide a part's fields between those in view and those behind More."""
    for box in boxes:
        _place(box, row)
    if not any(box.has_content for box in row.boxes):
        filled = [box for box in row.folded if box.has_content]
        unfolded = [box for box in filled if Display.UNREAD not in box.field.display] or filled
        row.folded = [box for box in row.folded if box not in unfolded]
        row.boxes += unfolded
    row.boxes.sort(key=lambda box: not box.rows)


def _place(box: FieldBox, row: ValueRow) -> None:
    """Put a field in view if it is filled in or usually wanted, or else behind More."""
    display = box.field.display
    offered = Display.OFFER in display and box.field.widget is not Widget.STATEMENT
    if not (box.rows or box.frame.addable or Display.QUIET in display):
        return
    if box.is_folded or not (box.rows or offered or Display.QUIET in display):
        row.folded.append(box)
        return
    row.boxes.append(box)
    usual = tuple(each for each in box.frame.addable if each is box.field or Display.OFFER in each.display)
    if usual != box.frame.addable:
        row.folded_add_buttons += (each for each in box.add_buttons if each.field not in usual)
        box.frame = box.frame._replace(addable=usual)
