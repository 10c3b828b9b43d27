"""A description sorted into a profile's fields. The form, the page and validation all start from this.

Every statement gets exactly one place: in the first field that claims it, or else in `OTHER`.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from dataclasses import field as attribute

from catalog.description import Description, Kind, Literal, Node, Value
from catalog.description.normalisers import is_hollow, is_implied
from vocab.terms import Vocabulary

from .fields import LISTED, OTHER, Display, Field, Fieldset, Profile, Widget

# These stand in for a property where a node is listed in its own right.
LOOSE = "loose"
CONTINUED = "continued"
# Deeper parts, such as the tail of a long rdf:List, are continued among the other statements.
_DEEPEST = 9
_READY_WHEN_NEW = Display.ALWAYS | Display.NEW


@dataclass(slots=True)
class Group:
    field: Field
    entries: list[Entry] = attribute(default_factory=list)


@dataclass(slots=True)
class Entry:
    """One value in its field."""

    field: Field
    predicate: str
    value: Value
    position: int | None = None
    """Its place among its holder's values of that property; None if it is new."""
    groups: list[Group] = attribute(default_factory=list)
    """Present where a node is laid open. Elsewhere it is only named."""

    def walk(self) -> Iterator[Entry]:
        yield self
        for group in self.groups:
            for entry in group.entries:
                yield from entry.walk()


class Arranger:
    """Arranges one description. With `blanks`, fields that ask for it get an empty value to fill in."""

    def __init__(self, profile: Profile, vocabulary: Vocabulary, *, blanks: bool = False) -> None:
        self.profile, self.vocabulary, self._blanks = profile, vocabulary, blanks
        self._root, self._is_new = Node(), False
        self._opened: set[Node] = set()
        self._continued: deque[Node] = deque()

    def record(
        self, description: Description, kind: Kind, *, new: bool = False, start: Iterable[Field] = ()
    ) -> Entry:
        """Each field in `start` gets its defaults if it is empty."""
        self._root, self._is_new = description.root, new
        self._opened.update([description.root, *description.loose])
        groups = self._groups(description.root, self.profile.fieldset_for(kind), depth=0)
        for field in start:
            group = next(group for group in groups if group.field.id == field.id)
            group.entries = group.entries or self.fresh(field)
        self._add_blanks(groups, new=new)

        listed = [self._listed(node, LOOSE) for node in description.loose]
        while self._continued:
            listed.append(self._listed(self._continued.popleft(), CONTINUED))
        return Entry(OTHER, "", description.root, groups=[*groups, Group(LISTED, listed)])

    def fresh(self, field: Field, values: Iterable[Value] | None = None, predicate: str = "") -> list[Entry]:
        """Entries for values that are being added; by default, the field's own."""
        entries = []
        for value in field.new_values() if values is None else values:
            entry = Entry(field, predicate or field.predicate, value)
            if isinstance(value, Node) and (value.statements or field.widget is Widget.PART):
                entry.groups = self._groups(value, self.profile.part_fieldset(field.shape_id), depth=1)
                self._add_blanks(entry.groups, new=True)
            entries.append(entry)
        return entries

    def _groups(self, node: Node, fields: Fieldset, depth: int) -> list[Group]:
        groups = self._sorted(node, fields)
        for group in groups:
            for entry in group.entries:
                self._open(entry, depth + 1)
        return groups

    def _sorted(self, node: Node, fields: Fieldset) -> list[Group]:
        return sorted_into(fields, node, self._root, self.vocabulary)

    def _open(self, entry: Entry, depth: int) -> None:
        node = entry.value
        if isinstance(node, Literal) or node in self._opened or not node.statements:
            return
        self._opened.add(node)
        if depth > _DEEPEST:
            self._continued.append(node)
        else:
            entry.groups = self._groups(node, self.profile.part_fieldset(entry.field.shape_id), depth)
            self._add_blanks(entry.groups, new=self._is_new and is_hollow(node))

    def _listed(self, node: Node, predicate: str) -> Entry:
        return Entry(
            LISTED, predicate, node, groups=self._groups(node, self.profile.part_fieldset(""), depth=1)
        )

    def _add_blanks(self, groups: list[Group], *, new: bool) -> None:
        if not self._blanks:
            return
        for group in groups:
            field = group.field
            if group.entries:
                continue
            if new and (field.display & _READY_WHEN_NEW or _is_fixed(field)):
                group.entries = self.fresh(field)
            elif Display.ALWAYS in field.display:
                # A default would change a record that nobody has touched.
                group.entries = self.fresh(field, None if field.widget is Widget.PART else [field.blank()])


class ReadingArranger(Arranger):
    """For pages, which have no use for a part's many empty fields. An open part keeps `OTHER`."""

    def _sorted(self, node: Node, fields: Fieldset) -> list[Group]:
        if node is self._root:
            return super()._sorted(node, fields)
        claimed = {OTHER.id: [], **_claimed(fields, node, self._root, self.vocabulary)}
        in_order = sorted(claimed, key=fields.places.__getitem__)
        return [Group(fields.by_id[field_id], claimed[field_id]) for field_id in in_order]


def sorted_into(fields: Fieldset, node: Node, root: Node, vocabulary: Vocabulary) -> list[Group]:
    """One node's own statements, with a group for each field and one for the rest."""
    claimed = _claimed(fields, node, root, vocabulary)
    return [Group(field, claimed.get(field_id) or []) for field_id, field in fields.by_id.items()]


def _claimed(fields: Fieldset, node: Node, root: Node, vocabulary: Vocabulary) -> dict[str, list[Entry]]:
    """By the id of each field that claims any."""
    claimed: dict[str, list[Entry]] = {}
    for predicate, values in node.statements.items():
        candidates = fields.claimants(predicate)
        for position, value in enumerate(values):
            if is_implied(root, node, predicate, value):
                continue
            for field in candidates:
                if field.claims(node, predicate, value, vocabulary):
                    claimed.setdefault(field.id, []).append(Entry(field, predicate, value, position))
                    break
    return claimed


def _is_fixed(field: Field) -> bool:
    return field.widget is Widget.HIDDEN and bool(field.default)
