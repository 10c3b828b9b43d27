"""The interface of a lookup source, and the types that it takes and returns."""

from dataclasses import dataclass

from catalog.description import Literal, Node, Value
from catalog.description.text import clean_text
from catalog.display.names import DisplayName
from catalog.editor.subject_headings import TermKind
from catalog.profiles.fields import Field, Profile, Widget
from vocab.terms import Vocabulary

SUBDIVISION_FIELD_ID = "Subdivision.term"


class UnresolvedError(Exception):
    """Typed text cannot become a value. The message says what to do."""


@dataclass(frozen=True, slots=True)
class LookupRequest:
    """The text that was typed, and the field that it was typed in."""

    typed: str
    field: Field
    profile: Profile
    vocabulary: Vocabulary
    kind: TermKind | None = None
    """For a term of a subdivided heading, the kind that is chosen beside it."""

    @property
    def is_subdivision(self) -> bool:
        return self.field.id == SUBDIVISION_FIELD_ID

    @property
    def text(self) -> str:
        return clean_text(self.typed).strip()

    def add_name(self, node: Node, text: str) -> Node:
        """Add this text to a node, in the first text field of the field's shape, and return the node."""
        fields = self.profile.shape(self.field.shape_id).fields
        if naming := next((field for field in fields if field.widget is Widget.TEXT), None):
            node.add(naming.predicate, Literal(text))
        return node


@dataclass(frozen=True, slots=True)
class Suggestion:
    """One option in a lookup's list."""

    token: str
    """Passed back to the source's `pick` if this option is chosen."""
    name: DisplayName
    detail: str = ""
    is_offered: bool = True
    """If false, it is shown but cannot be picked."""


class LookupSource:
    """A source of suggestions for lookup fields. Register an instance in `SOURCES`."""

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        """Return the options for the typed text."""
        raise NotImplementedError

    def pick(self, token: str, lookup: LookupRequest) -> list[Value]:
        """Return the values that a picked suggestion stands for."""
        return [Node(token)]

    def accept(self, lookup: LookupRequest) -> list[Value]:
        """Return the values that typed text stands for unambiguously, if any."""
        return []
