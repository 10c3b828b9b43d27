"""One record on its way out: the statements to write, which are written, and the fields so far."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from catalog.description.graph import Literal, Node, Value
from catalog.description.labels import NAMING
from vocab.namespaces import BF, RDFS
from vocab.terms import Vocabulary

from .alternate_scripts import SAME_IN_EVERY_SCRIPT, by_script, is_from_880
from .notation import field_in
from .read_context import Holder, Practice
from .record import DataField, Field
from .terms import CONVENTIONS, FIELD_LAYOUT


@dataclass(frozen=True, slots=True)
class Statement:
    holder: Holder
    subject: Node
    value: Value


@dataclass(frozen=True, slots=True)
class Pair:
    """A field and the same in another script. Either may be missing."""

    regular: DataField | None
    other: DataField | None


class Output:
    def __init__(self, instance: Node, vocabulary: Vocabulary, organization: str = "") -> None:
        self.vocabulary = vocabulary
        self.organization = organization
        """The MARC code of the library that writes the record, if it has one."""
        self.instance = instance
        self.work = next(iter(instance.nodes(BF.instanceOf)), Node())
        self.admin = Node()
        for each in instance.nodes(BF.adminMetadata) or self.work.nodes(BF.adminMetadata):
            for predicate, values in each.statements.items():
                self.admin.add(predicate, *values)
        self.statements: dict[str, list[Statement]] = defaultdict(list)
        items = [(Holder.ITEM, item) for item in instance.nodes(BF.hasItem)]
        for holder, subject in [(Holder.INSTANCE, instance), (Holder.WORK, self.work), *items]:
            for predicate, value in subject.pairs():
                self.statements[predicate].append(Statement(holder, subject, value))
        # RDA says these of the Work above an Expression. A Hub or a nameless Work is only a heading.
        for above in self.work.nodes(BF.expressionOf):
            if not above.is_blank and BF.Hub not in above.types:
                for predicate in (BF.contribution, BF.subject, BF.genreForm, BF.classification):
                    if inherited := [Statement(Holder.WORK, above, each) for each in above.values(predicate)]:
                        self.statements[predicate][:0] = inherited

        self.is_from_marc = layout_on(self.admin, "LDR") is not None
        conventions = self.admin.iris(BF.descriptionConventions)
        is_rda = CONVENTIONS.rda in conventions or not (self.is_from_marc or CONVENTIONS.aacr in conventions)
        self.practice = Practice(is_rda, has_main_entry=False)
        self.main_entry: Node | None = None
        self.punctuates = True
        self.pairs: list[Pair] = []
        self.layout: DataField | None = None
        """Of the field being written."""
        self.in_other_script = False
        self._scripts_met: set[bool] = set()
        self._written: set[tuple[str, object]] = set()
        self._pending: list[tuple[str, object]] = []

    def holder(self, holder: Holder) -> Node:
        return self.work if holder is Holder.WORK else self.admin if holder is Holder.ADMIN else self.instance

    def nodes(self, predicate: str) -> list[Node]:
        """The values of a property, on the Instance, the Work or an Item."""
        return [each.value for each in self.statements.get(predicate, ()) if isinstance(each.value, Node)]

    def unwritten(self, predicate: str) -> Iterator[Statement]:
        return (
            each for each in self.statements.get(predicate, ()) if not self.is_written(predicate, each.value)
        )

    def is_written(self, predicate: str, value: Value) -> bool:
        return _key(predicate, value) in self._written

    def settle(self, predicate: str, values: Iterable[Value]) -> None:
        """These need no further field."""
        self._written.update(_key(predicate, value) for value in values)

    def use(self, predicate: str, values: Iterable[Value]) -> None:
        """These are settled if the field being written comes to anything."""
        self._pending += [_key(predicate, value) for value in values]

    def emit(self, build: Callable[[], DataField | None]) -> bool:
        """Build a field and, if that met text in another script, build it again as an 880."""
        self._scripts_met, self._pending = set(), []
        regular, other = build(), None
        if True in self._scripts_met:
            regular = regular if False in self._scripts_met else None
            self.in_other_script = True
            other = build()
            self.in_other_script = False
        if regular or other:
            self.pairs.append(Pair(regular, other))
            self._written.update(self._pending)
        return bool(regular or other)

    def literals(self, node: Node, predicate: str) -> list[Literal]:
        """Those in the script being written."""
        literals = node.literals(predicate)
        if predicate in SAME_IN_EVERY_SCRIPT:
            return [each for each in literals if each.text.strip()]
        if predicate == RDFS.label and not literals:
            literals = next(filter(None, map(node.literals, NAMING)), [])
            if not literals and node.id in self.vocabulary:
                return [Literal(self.vocabulary.label(node.id))]
        regular, other = by_script([each for each in literals if each.text.strip()])
        self._scripts_met.update(is_other for is_other, met in ((False, regular), (True, other)) if met)
        return other if self.in_other_script else regular

    def texts(self, node: Node, predicate: str = RDFS.label) -> list[str]:
        return list(
            dict.fromkeys(" ".join(each.text.splitlines()).strip() for each in self.literals(node, predicate))
        )

    def text(self, node: Node, predicate: str = RDFS.label) -> str:
        return next(iter(self.texts(node, predicate)), "")


def layout_on(node: Node, tag: str, *, in_other_script: bool = False) -> Field | None:
    return next(layouts_on(node, tag, in_other_script=in_other_script), None)


def layouts_on(node: Node, tag: str, *, in_other_script: bool = False) -> Iterator[Field]:
    for literal in node.literals(FIELD_LAYOUT):
        is_wanted = literal.text.startswith(tag) and is_from_880(literal) == in_other_script
        if is_wanted and (layout := field_in(literal.text)):
            yield layout


def _key(predicate: str, value: Value) -> tuple[str, object]:
    return predicate, known_as(value)


def known_as(value: Value) -> object:
    """A part's id is unique only to its record, and the Work and the Instance are two."""
    return value.id if isinstance(value, Node) and not value.is_part else value
