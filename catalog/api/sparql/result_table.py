"""A query result as a table, for the query page."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import pyoxigraph as ox
from django.conf import settings

from catalog.description.iris import Site, is_web_address
from catalog.display.names import Name, prefixed_name, term_path
from vocab.terms import Vocabulary

from .query_runner import Answer, reading_whole

MOST_ROWS = 500


@dataclass(frozen=True, slots=True)
class Table:
    columns: list[str]
    rows: list[list[Name]]
    total: int
    """The number of rows in the result, which may be more than are shown."""


def tabulate(answer: Answer, vocabulary: Vocabulary) -> Table:
    with reading_whole():
        columns, rows = _rows(answer)
        shown = [[_cell(term, vocabulary) for term in row] for row in islice(rows, MOST_ROWS)]
        return Table(columns, shown, len(shown) + sum(1 for _ in rows))


def _rows(answer: Answer) -> tuple[list[str], Iterator[Iterable[object]]]:
    if answer.is_graph:
        return ["subject", "property", "value"], (quad.triple for quad in answer.triples())
    results = answer.table()
    if isinstance(results, ox.QueryBoolean):
        return ["answer"], iter([["Yes" if results else "No"]])
    return [variable.value for variable in results.variables], iter(results)


def _cell(term: object, vocabulary: Vocabulary) -> Name:
    if isinstance(term, ox.Literal):
        return Name(term.value, term.language or "")
    if not isinstance(term, ox.NamedNode):
        return Name("" if term is None else str(term))
    iri = Site(settings.BASE_URL).relative(term.value)
    url = term_path(iri, vocabulary) or (term.value if is_web_address(term.value) else "")
    return Name(prefixed_name(iri, vocabulary), url=url)
