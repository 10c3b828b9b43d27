"""The vocabularies that ship with Pressmark, read from ``tables/`` without a database."""

import csv
import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from vocab.namespaces import PREFIXES, expand
from vocab.terms import Kind, Term, Vocabulary

TABLES = files("vocab") / "tables"


class BuiltinRow:
    """One line of a built-in table. A column that the table omits reads as empty."""

    def __init__(self, cells: dict[str, str]) -> None:
        self._cells = cells

    def text(self, column: str) -> str:
        return self._cells.get(column, "")

    def flag(self, column: str) -> bool:
        return self.text(column) == "yes"

    def iri(self, column: str) -> str:
        return expand(self.text(column))

    def iris(self, column: str) -> tuple[str, ...]:
        return tuple(map(expand, self.text(column).split()))


@dataclass(frozen=True, slots=True)
class BuiltinTable:
    """One built-in vocabulary."""

    prefix: str
    namespace: str
    title: str
    version: str
    terms: tuple[Term, ...]


@cache
def builtin() -> Vocabulary:
    """Return the `Vocabulary` of every built-in term."""
    return Vocabulary(term for table in tables() for term in table.terms)


@cache
def tables() -> tuple[BuiltinTable, ...]:
    """Return the built-in vocabularies, in the order of ``vocabularies.tsv``."""
    return tuple(map(_read_table, read_rows("vocabularies")))


@cache
def digest() -> str:
    """Return a hash that changes whenever a table does, without parsing them."""
    contents = (path.read_bytes() for path in sorted(TABLES.iterdir(), key=lambda path: path.name))
    return hashlib.sha256(b"\0".join(contents)).hexdigest()


def read_rows(name: str) -> Iterator[BuiltinRow]:
    """Yield the rows of ``tables/<name>.tsv``."""
    with (TABLES / f"{name}.tsv").open(encoding="utf-8") as file:
        lines = csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        columns = next(lines)
        for cells in lines:
            if len(cells) != len(columns):
                raise ValueError(
                    f"{name}.tsv, line {lines.line_num}: {len(cells)} cells, {len(columns)} columns"
                )
            yield BuiltinRow(dict(zip(columns, cells, strict=True)))


def _read_table(row: BuiltinRow) -> BuiltinTable:
    prefix = row.text("prefix")
    return BuiltinTable(
        prefix=prefix,
        namespace=PREFIXES[prefix],
        title=row.text("title"),
        version=row.text("version"),
        terms=tuple(map(_parse_term, read_rows(prefix))),
    )


def _parse_term(row: BuiltinRow) -> Term:
    return Term(
        iri=row.iri("term"),
        kind=Kind(row.text("kind")),
        label=row.text("label"),
        gloss=row.text("gloss"),
        parents=row.iris("parents"),
        types=row.iris("types"),
        domains=row.iris("domains"),
        ranges=row.iris("ranges"),
        inverse=row.iri("inverse") or None,
        deprecated=row.flag("deprecated"),
        code=row.text("code"),
        takes_text=row.flag("takes_text"),
    )
