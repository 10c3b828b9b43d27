"""Arranging a description into a profile's fields, for the form, the record's page and validation.

Every statement gets exactly one place: in the first field that claims it, or else in `OTHER`.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from dataclasses import field as attribute

from catalog.description import Description, Kind, Literal, Node, Value
from catalog.description.normalisers import is_empty_part, is_implied
from vocab.terms import Vocabulary

from .fields import ALSO_DESCRIBED, OTHER, Display, Field, Fieldset, Profile, Widget

# These replace the predicate in the entry of a node that is listed on its own, under no property.
LOOSE = "loose"
CONTINUED = "continued"
# Deeper parts, such as the tail of a long rdf:List, are continued among the other statements.
_MAX_DEPTH = 9
_BLANK_WHEN_NEW = Display.ALWAYS | Display.NEW


@dataclass(slots=True)
class FieldGroup:
    """A field, and the values that a node has in it."""

    field: Field
    entries: list[FieldEntry] = attribute(default_factory=list)


@dataclass(slots=True)
class FieldEntry:
    """One value in its field, with the fields of its own statements if it is a part."""

    field: Field
    predicate: str
    value: Value
    position: int | None = None
    """Its index among its subject's values of that property; None if it is new."""
    groups: list[FieldGroup] = attribute(default_factory=list)
    """The part's own fields, where it is expanded. A part that occurs again is only referred to."""

    def walk(self) -> Iterator[FieldEntry]:
        """Yield this entry and every entry nested in it."""
        yield self
        for group in self.groups:
            for entry in group.entries:
                yield from entry.walk()


class Arranger:
    """A sorter of one description's statements into fields.

    With `blanks`, fields whose display asks for it get an empty value to fill in.
    """

    def __init__(self, profile: Profile, vocabulary: Vocabulary, *, blanks: bool = False) -> None:
        self.profile, self.vocabulary, self._blanks = profile, vocabulary, blanks
        self._root, self._is_new = Node(), False
        self._expanded: set[Node] = set()
        self._continued: deque[Node] = deque()

    def record(
        self, description: Description, kind: Kind, *, new: bool = False, start: Iterable[Field] = ()
    ) -> FieldEntry:
        """Arrange a whole record. Each field in `start` gets its defaults if it is empty."""
        self._root, self._is_new = description.root, new
        self._expanded.update([description.root, *description.loose])
        groups = self._arrange_node(description.root, self.profile.fieldset_for(kind), depth=0)
        for field in start:
            group = next(group for group in groups if group.field.id == field.id)
            group.entries = group.entries or self.new_entries(field)
        self._add_blanks(groups, new=new)

        listed = [self._listed_entry(node, LOOSE) for node in description.loose]
        while self._continued:
            listed.append(self._listed_entry(self._continued.popleft(), CONTINUED))
        return FieldEntry(OTHER, "", description.root, groups=[*groups, FieldGroup(ALSO_DESCRIBED, listed)])

    def new_entries(
        self, field: Field, values: Iterable[Value] | None = None, predicate: str = ""
    ) -> list[FieldEntry]:
        """Return entries for values that are being added, which default to the field's new values."""
        entries = []
        for value in field.new_values() if values is None else values:
            entry = FieldEntry(field, predicate or field.predicate, value)
            if isinstance(value, Node) and (value.statements or field.widget is Widget.PART):
                entry.groups = self._arrange_node(value, self.profile.part_fieldset(field.shape_id), depth=1)
                self._add_blanks(entry.groups, new=True)
            entries.append(entry)
        return entries

    def _arrange_node(self, node: Node, fields: Fieldset, depth: int) -> list[FieldGroup]:
        groups = self._group_statements(node, fields)
        for group in groups:
            for entry in group.entries:
                self._expand(entry, depth + 1)
        return groups

    def _group_statements(self, node: Node, fields: Fieldset) -> list[FieldGroup]:
        return group_by_field(fields, node, self._root, self.vocabulary)

    def _expand(self, entry: FieldEntry, depth: int) -> None:
        """Arrange the statements of an entry's part, unless it is expanded elsewhere or is too deep."""
        node = entry.value
        if isinstance(node, Literal) or node in self._expanded or not node.statements:
            return
        self._expanded.add(node)
        if depth > _MAX_DEPTH:
            self._continued.append(node)
        else:
            entry.groups = self._arrange_node(node, self.profile.part_fieldset(entry.field.shape_id), depth)
            self._add_blanks(entry.groups, new=self._is_new and is_empty_part(node))

    def _listed_entry(self, node: Node, predicate: str) -> FieldEntry:
        return FieldEntry(
            ALSO_DESCRIBED,
            predicate,
            node,
            groups=self._arrange_node(node, self.profile.part_fieldset(""), depth=1),
        )

    def _add_blanks(self, groups: list[FieldGroup], *, new: bool) -> None:
        if not self._blanks:
            return
        for group in groups:
            field = group.field
            if group.entries:
                continue
            if new and (field.display & _BLANK_WHEN_NEW or _has_hidden_default(field)):
                group.entries = self.new_entries(field)
            elif Display.ALWAYS in field.display:
                # A default would change a record that nobody has touched.
                group.entries = self.new_entries(
                    field, None if field.widget is Widget.PART else [field.blank()]
                )


class ReadOnlyArranger(Arranger):
    """An arranger for read-only pages, which omits a part's empty fields, except `OTHER`."""

    def _group_statements(self, node: Node, fields: Fieldset) -> list[FieldGroup]:
        if node is self._root:
            return super()._group_statements(node, fields)
        claimed = {OTHER.id: [], **_entries_by_field(fields, node, self._root, self.vocabulary)}
        in_order = sorted(claimed, key=fields.places.__getitem__)
        return [FieldGroup(fields.by_id[field_id], claimed[field_id]) for field_id in in_order]


def group_by_field(fields: Fieldset, node: Node, root: Node, vocabulary: Vocabulary) -> list[FieldGroup]:
    """Group one node's own statements by field, with a group for each field and one for the rest."""
    claimed = _entries_by_field(fields, node, root, vocabulary)
    return [FieldGroup(field, claimed.get(field_id) or []) for field_id, field in fields.by_id.items()]


def _entries_by_field(
    fields: Fieldset, node: Node, root: Node, vocabulary: Vocabulary
) -> dict[str, list[FieldEntry]]:
    """Return a node's entries by the id of the field that claims them."""
    claimed: dict[str, list[FieldEntry]] = {}
    for predicate, values in node.statements.items():
        candidates = fields.claimants(predicate)
        for position, value in enumerate(values):
            if is_implied(root, node, predicate, value):
                continue
            for field in candidates:
                if field.claims(node, predicate, value, vocabulary):
                    claimed.setdefault(field.id, []).append(FieldEntry(field, predicate, value, position))
                    break
    return claimed


def _has_hidden_default(field: Field) -> bool:
    return field.widget is Widget.HIDDEN and bool(field.default)
