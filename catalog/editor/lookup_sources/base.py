"""The interface of a lookup source, and the types that it takes and returns."""

from dataclasses import dataclass

from catalog.description import Literal, Node, Value
from catalog.description.text import cleaned
from catalog.display.names import Name
from catalog.editor.subject_headings import TermKind
from catalog.profiles.fields import Field, Profile, Widget
from vocab.terms import Vocabulary

SUBDIVISION = "Subdivision.term"


class UnresolvedError(Exception):
    """Typed text cannot become a value. The message says what to do."""


@dataclass(frozen=True, slots=True)
class Asking:
    """The text that was typed, and the field that it was typed in."""

    typed: str
    field: Field
    profile: Profile
    vocabulary: Vocabulary
    kind: TermKind | None = None
    """For a term of a subdivided heading, the kind that is chosen beside it."""

    @property
    def is_subdivision(self) -> bool:
        return self.field.id == SUBDIVISION

    @property
    def text(self) -> str:
        return cleaned(self.typed).strip()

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
    name: Name
    detail: str = ""
    is_offered: bool = True
    """If false, it is shown but cannot be picked."""


class Source:
    """A source of suggestions for lookup fields. Register an instance in `SOURCES`."""

    def suggest(self, lookup: Asking) -> list[Suggestion]:
        """Return the options for the typed text."""
        raise NotImplementedError

    def pick(self, token: str, lookup: Asking) -> list[Value]:
        """Return the values that a picked suggestion stands for."""
        return [Node(token)]

    def accept(self, lookup: Asking) -> list[Value]:
        """Return the values that typed text stands for unambiguously, if any."""
        return []
