"""Writing Turtle for display, with blank nodes nested. Exports label them instead, which is faster."""

import json
from collections import deque
from collections.abc import Callable, Iterator

from catalog.description.graph import Literal
from vocab.namespaces import RDF, split

from .layout import Layout, Tree


def write_pretty_turtle(layout: Layout, relative: Callable[[str], str]) -> list[str]:
    """Return lines of Turtle, without prefix declarations. `relative` shortens an IRI with no prefix."""
    return list(_Writer(layout, relative).lines())


class _Writer:
    def __init__(self, layout: Layout, relative: Callable[[str], str]) -> None:
        self._pending, self._relative = deque(layout.trees()), relative

    def lines(self) -> Iterator[str]:
        while self._pending:
            tree = self._pending.popleft()
            if tree.statements:
                yield from ("", self._name(tree.id), *self._body(tree, " ."))

    def _body(self, tree: Tree, end: str) -> list[str]:
        lines: list[str] = []
        for predicate, values in tree.statements.items():
            verb = "a" if predicate == RDF.type else self._name(predicate)
            objects = [self._object(value) for value in values]
            if predicate == RDF.type and all(len(each) == 1 for each in objects):
                objects = [[", ".join(line for [line] in objects)]]
            for first, *rest in objects:
                lines += [f"{verb} {first}", *rest]
                lines[-1] += " ;"
        lines[-1] = lines[-1].removesuffix(" ;") + end
        return [f"\t{line}" for line in lines]

    def _object(self, value: Tree | Literal) -> list[str]:
        if isinstance(value, Literal):
            tag = f"^^{self._name(value.datatype)}" if value.datatype else ""
            # JSON's escapes are all Turtle's too.
            return [
                json.dumps(value.text, ensure_ascii=False) + (f"@{value.language}" if value.language else tag)
            ]
        if not value.id:
            return ["[", *self._body(value, ""), "]"]
        self._pending.append(value)
        return [self._name(value.id)]

    def _name(self, iri: str) -> str:
        if iri.startswith("_:"):
            return iri
        return ":".join(parts) if (parts := split(iri)) else f"<{self._relative(iri)}>"
