"""Slots: the parts of a rule that map subfields to statements, and back."""

import re
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from functools import lru_cache
from typing import ClassVar

from catalog.description.graph import Literal, Node, describe
from catalog.description.iris import repair_iri
from vocab.namespaces import BF, BFLC, RDFS, Namespace

from . import joined_text
from .notation import Subfield
from .read_context import ReadContext
from .terms import ORGANIZATIONS
from .write_context import WriteContext

_CODE = re.compile(r"[\w./-]+", re.ASCII)


class SlotTarget(Enum):
    """The node that a slot's statements are about."""

    PART = auto()
    RELATION = auto()
    HOLDER = auto()
    """The Work or Instance. If the field is repeated the part is used, so that the values stay apart."""


@dataclass(frozen=True, slots=True)
class PathStep:
    """An intermediate node between a part and a slot's value.

    If `telling`, its last class distinguishes it from other values of the same property.
    """

    predicate: str
    classes: tuple[str, ...]
    telling: bool = False

    def follow(self, node: Node) -> list[Node]:
        return [
            each for each in node.nodes(self.predicate) if not self.telling or self.classes[-1] in each.types
        ]


def via(predicate: str, *classes: str, telling: bool = False) -> tuple[PathStep, ...]:
    """Return a slot path of one step."""
    return (PathStep(predicate, classes, telling),)


@dataclass(frozen=True, slots=True)
class Slot:
    """The base class for a two-way mapping between subfields and values of `predicate`, after any `path`."""

    predicate: str = RDFS.label
    path: tuple[PathStep, ...] = ()
    _: KW_ONLY
    on: SlotTarget = SlotTarget.PART

    is_run: ClassVar[bool] = False
    """Whether its subfields are joined into one text."""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        """Add all of these subfields to the node, or return False to leave them unmapped."""
        raise NotImplementedError

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        """Return the subfields for the node's values. `codes` are those that the rule gives this slot."""
        raise NotImplementedError

    def new_end(self, node: Node) -> Node:
        """Create the nodes along the path, and return the last."""
        for step in self.path:
            part = describe(*step.classes)
            node.add(step.predicate, part)
            node = part
        return node

    def ends(self, node: Node, out: WriteContext) -> list[Node]:
        """Return the nodes at the end of the path, and mark those along it as used."""
        nodes = [node]
        for step in self.path:
            nodes = [each for before in nodes for each in step.follow(before)]
            out.use(step.predicate, nodes)
        return nodes


@dataclass(frozen=True, slots=True)
class Text(Slot):
    """A slot that maps each subfield to a literal."""

    joiner: str = ""
    """For a non-repeatable subfield, the separator that joins several values."""
    shape: Callable[[str], str] = str
    """A function that formats each value for writing."""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        if self.joiner and len(subfields) > 1:
            return False
        for _, text in subfields:
            (self.new_end(node) if self.path else node).add(self.predicate, Literal(text))
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        texts = []
        for end in self.ends(node, out):
            texts += out.texts(end, self.predicate)
            out.use(self.predicate, end.literals(self.predicate))
        texts = [self.joiner.join(texts)] if self.joiner and texts else texts
        return [(codes[0], self.shape(text)) for text in texts]


@dataclass(frozen=True, slots=True)
class JoinedText(Slot):
    """A slot that maps several subfields to one literal."""

    split: joined_text.Splitter | None = None
    is_run: ClassVar[bool] = True

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        joined_text.read(
            self.new_end(node), self.predicate, subfields, self.split or joined_text.as_subfield_a
        )
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        return [
            subfield
            for end in self.ends(node, out)[:1]
            if (text := " ".join(out.texts(end, self.predicate)))
            for subfield in joined_text.write(end, text, codes, self.split or joined_text.as_subfield_a)
        ]


@dataclass(frozen=True, slots=True)
class CodedTerm(Slot):
    """A slot that maps each subfield to a term of a code list."""

    terms: Namespace = ORGANIZATIONS
    is_checked: bool = False
    """Whether to reject codes that are not in the vocabulary, which must then have the whole list."""
    padding: int = 0
    """The length to which MARC pads the code with hyphens."""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        terms = []
        for _, text in subfields:
            term = build_term(self.terms, text.rstrip("-") if self.padding else text)
            if not term or (self.is_checked and term.id not in intake.vocabulary):
                return False
            terms.append(term)
        end = self.new_end(node) if self.path else node
        for term in terms:
            if self.predicate not in end.statements or term.id not in end.iris(self.predicate):
                end.add(self.predicate, term)
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        terms = (term for end in self.ends(node, out) for term in end.nodes(self.predicate))
        coded = {term: code for term in terms if (code := get_code(term, self.terms))}
        out.use(self.predicate, coded)
        return [(codes[0], code.ljust(self.padding, "-")) for code in dict.fromkeys(coded.values())]


@dataclass(frozen=True, slots=True)
class Link(Slot):
    """A slot that maps each subfield to a URL."""

    predicate: str = BF.electronicLocator

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        iris = [iri for _, text in subfields if (iri := repair_iri(text))]
        if len(iris) == len(subfields):
            node.add(self.predicate, *map(Node, iris))
        return len(iris) == len(subfields)

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        return [(codes[0], text) for text in [*node.iris(self.predicate), *out.texts(node, self.predicate)]]


MATERIALS_SPECIFIED = Text(path=via(BFLC.appliesTo, BFLC.AppliesTo), joiner=", ")
"""The slot for $3, which means the same in every field."""


def build_term(terms: Namespace, code: str) -> Node | None:
    """Return the term for a code, or None if it is malformed.

    The IRI is in lower case, so a code with capitals is also stored as bf:code.
    """
    iri, spelling = _resolve_code(terms, code)
    return Node(iri, {BF.code: [spelling]} if spelling else {}) if iri else None


@lru_cache(maxsize=4096)
def _resolve_code(terms: Namespace, code: str) -> tuple[str, Literal | None]:
    iri = terms[code.lower()] if _CODE.fullmatch(code) else ""
    return iri, None if code == code.lower() else Literal(code)


def get_code(term: Node, terms: Namespace) -> str:
    """Return a term's code in this list, or the bf:code of a part, or else ""."""
    if term.id in terms:
        code = term.id.removeprefix(str(terms))
        spelled = (
            each.text
            for each in term.literals(BF.code)
            if each.text.lower().replace("-", "") == code.replace("-", "")
        )
        return next(spelled, code)
    return term.text(BF.code) if term.is_part else ""
