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


class Row:
    """One line of a table. A table leaves out the columns it has no use for."""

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
class Table:
    """One built-in vocabulary."""

    prefix: str
    namespace: str
    title: str
    version: str
    terms: tuple[Term, ...]


@cache
def builtin() -> Vocabulary:
    """Every built-in term."""
    return Vocabulary(term for table in tables() for term in table.terms)


@cache
def tables() -> tuple[Table, ...]:
    return tuple(map(_table, rows("vocabularies")))


@cache
def digest() -> str:
    """Changes whenever a table does, and takes no parsing to work out."""
    contents = (path.read_bytes() for path in sorted(TABLES.iterdir(), key=lambda path: path.name))
    return hashlib.sha256(b"\0".join(contents)).hexdigest()


def rows(name: str) -> Iterator[Row]:
    with (TABLES / f"{name}.tsv").open(encoding="utf-8") as file:
        lines = csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        columns = next(lines)
        for cells in lines:
            if len(cells) != len(columns):
                raise ValueError(
                    f"{name}.tsv, line {lines.line_num}: {len(cells)} cells, {len(columns)} columns"
                )
            yield Row(dict(zip(columns, cells, strict=True)))


def _table(row: Row) -> Table:
    prefix = row.text("prefix")
    return Table(
        prefix=prefix,
        namespace=PREFIXES[prefix],
        title=row.text("title"),
        version=row.text("version"),
        terms=tuple(map(_term, rows(prefix))),
    )


def _term(row: Row) -> Term:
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
