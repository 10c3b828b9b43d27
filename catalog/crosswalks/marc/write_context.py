"""The state that rules share while one MARC record is written."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from catalog.description.graph import Literal, Node, Value
from catalog.description.labels import NAME_PROPERTIES
from vocab.namespaces import BF, RDFS
from vocab.terms import Vocabulary

from .alternate_scripts import SAME_IN_EVERY_SCRIPT, is_from_880, split_by_script
from .notation import parse_field
from .read_context import CataloguingPractice, Holder
from .record import DataField, Field
from .terms import CONVENTIONS, FIELD_LAYOUT


@dataclass(frozen=True, slots=True)
class HolderStatement:
    """One value of a property, with the Work, Instance or Item that has it."""

    holder: Holder
    subject: Node
    value: Value


@dataclass(frozen=True, slots=True)
class FieldPair:
    """A regular field and its 880. Either may be missing."""

    regular: DataField | None
    other: DataField | None


class WriteContext:
    """The statements to write, which of them are written, and the fields so far. Rules take it as `out`."""

    def __init__(self, instance: Node, vocabulary: Vocabulary, organization: str = "") -> None:
        self.vocabulary = vocabulary
        self.organization = organization
        """The MARC organization code of the library that writes the record, if it has one."""
        self.instance = instance
        self.work = next(iter(instance.nodes(BF.instanceOf)), Node())
        self.admin = Node()
        for each in instance.nodes(BF.adminMetadata) or self.work.nodes(BF.adminMetadata):
            for predicate, values in each.statements.items():
                self.admin.add(predicate, *values)
        self.statements: dict[str, list[HolderStatement]] = defaultdict(list)
        items = [(Holder.ITEM, item) for item in instance.nodes(BF.hasItem)]
        for holder, subject in [(Holder.INSTANCE, instance), (Holder.WORK, self.work), *items]:
            for predicate, value in subject.pairs():
                self.statements[predicate].append(HolderStatement(holder, subject, value))
        # RDA records these on the Work above an Expression. A Hub or a blank-node Work is only a heading.
        for above in self.work.nodes(BF.expressionOf):
            if not above.is_blank and BF.Hub not in above.types:
                for predicate in (BF.contribution, BF.subject, BF.genreForm, BF.classification):
                    if inherited := [
                        HolderStatement(Holder.WORK, above, each) for each in above.values(predicate)
                    ]:
                        self.statements[predicate][:0] = inherited

        self.is_from_marc = find_layout(self.admin, "LDR") is not None
        conventions = self.admin.iris(BF.descriptionConventions)
        is_rda = CONVENTIONS.rda in conventions or not (self.is_from_marc or CONVENTIONS.aacr in conventions)
        self.practice = CataloguingPractice(is_rda, has_main_entry=False)
        self.main_entry: Node | None = None
        self.punctuates = True
        self.pairs: list[FieldPair] = []
        self.layout: DataField | None = None
        """The stored layout of the field being written."""
        self.in_other_script = False
        self._scripts_seen: set[bool] = set()
        self._written: set[tuple[str, object]] = set()
        self._pending: list[tuple[str, object]] = []

    def holder(self, holder: Holder) -> Node:
        return self.work if holder is Holder.WORK else self.admin if holder is Holder.ADMIN else self.instance

    def nodes(self, predicate: str) -> list[Node]:
        """Return a property's node values on the Instance, the Work and the Items."""
        return [each.value for each in self.statements.get(predicate, ()) if isinstance(each.value, Node)]

    def unwritten(self, predicate: str) -> Iterator[HolderStatement]:
        return (
            each for each in self.statements.get(predicate, ()) if not self.is_written(predicate, each.value)
        )

    def is_written(self, predicate: str, value: Value) -> bool:
        return _key(predicate, value) in self._written

    def settle(self, predicate: str, values: Iterable[Value]) -> None:
        """Mark these values as written, so that they get no further field."""
        self._written.update(_key(predicate, value) for value in values)

    def use(self, predicate: str, values: Iterable[Value]) -> None:
        """Mark these values as written if the field being built is emitted."""
        self._pending += [_key(predicate, value) for value in values]

    def emit(self, build: Callable[[], DataField | None]) -> bool:
        """Build a field, and again as an 880 if it has another script. Return whether either was added."""
        self._scripts_seen, self._pending = set(), []
        regular, other = build(), None
        if True in self._scripts_seen:
            regular = regular if False in self._scripts_seen else None
            self.in_other_script = True
            other = build()
            self.in_other_script = False
        if regular or other:
            self.pairs.append(FieldPair(regular, other))
            self._written.update(self._pending)
        return bool(regular or other)

    def literals(self, node: Node, predicate: str) -> list[Literal]:
        """Return the node's non-blank literals in the script being written."""
        literals = node.literals(predicate)
        if predicate in SAME_IN_EVERY_SCRIPT:
            return [each for each in literals if each.text.strip()]
        if predicate == RDFS.label and not literals:
            literals = next(filter(None, map(node.literals, NAME_PROPERTIES)), [])
            if not literals and node.id in self.vocabulary:
                return [Literal(self.vocabulary.label(node.id))]
        regular, other = split_by_script([each for each in literals if each.text.strip()])
        self._scripts_seen.update(is_other for is_other, met in ((False, regular), (True, other)) if met)
        return other if self.in_other_script else regular

    def texts(self, node: Node, predicate: str = RDFS.label) -> list[str]:
        """Return the distinct texts in the script being written, each on one line."""
        return list(
            dict.fromkeys(" ".join(each.text.splitlines()).strip() for each in self.literals(node, predicate))
        )

    def text(self, node: Node, predicate: str = RDFS.label) -> str:
        return next(iter(self.texts(node, predicate)), "")


def find_layout(node: Node, tag: str, *, in_other_script: bool = False) -> Field | None:
    """Return the node's first stored layout with this tag, or None."""
    return next(iter_layouts(node, tag, in_other_script=in_other_script), None)


def iter_layouts(node: Node, tag: str, *, in_other_script: bool = False) -> Iterator[Field]:
    for literal in node.literals(FIELD_LAYOUT):
        is_wanted = literal.text.startswith(tag) and is_from_880(literal) == in_other_script
        if is_wanted and (layout := parse_field(literal.text)):
            yield layout


def _key(predicate: str, value: Value) -> tuple[str, object]:
    return predicate, get_identity(value)


def get_identity(value: Value) -> object:
    """Return a key that identifies a value: a resource's IRI, or else the part or literal itself.

    A part's id is unique only within its record, and the Work and the Instance are separate records.
    """
    return value.id if isinstance(value, Node) and not value.is_part else value
