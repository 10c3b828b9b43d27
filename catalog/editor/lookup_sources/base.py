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
    """What was typed, and where."""

    typed: str
    field: Field
    profile: Profile
    vocabulary: Vocabulary
    kind: TermKind | None = None
    """As chosen beside the box, for a term of a subdivided heading."""

    @property
    def is_subdivision(self) -> bool:
        return self.field.id == SUBDIVISION

    @property
    def text(self) -> str:
        return cleaned(self.typed).strip()

    def named(self, node: Node, text: str) -> Node:
        """The node, with this text in the first text field of the shape that this field's values have."""
        fields = self.profile.shape(self.field.shape_id).fields
        if naming := next((field for field in fields if field.widget is Widget.TEXT), None):
            node.add(naming.predicate, Literal(text))
        return node


@dataclass(frozen=True, slots=True)
class Suggestion:
    token: str
    """Comes back to the source's `pick`."""
    name: Name
    detail: str = ""
    is_offered: bool = True
    """If not, it is only there to be seen."""


class Source:
    def suggest(self, asking: Asking) -> list[Suggestion]:
        raise NotImplementedError

    def pick(self, token: str, asking: Asking) -> list[Value]:
        return [Node(token)]

    def accept(self, asking: Asking) -> list[Value]:
        """The values that the text stands for beyond doubt, if any."""
        return []
