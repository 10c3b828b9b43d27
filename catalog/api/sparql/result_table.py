"""A query result as a table, for the query page."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import pyoxigraph as ox
from django.conf import settings

from catalog.description.iris import IriResolver, is_web_address
from catalog.display.names import DisplayName, get_prefixed_name, get_term_path
from vocab.terms import Vocabulary

from .query_runner import QueryResult, translate_result_errors

MAX_ROWS = 500


@dataclass(frozen=True, slots=True)
class ResultTable:
    columns: list[str]
    rows: list[list[DisplayName]]
    total: int
    """The number of rows in the result, which may be more than are shown."""


def tabulate(answer: QueryResult, vocabulary: Vocabulary) -> ResultTable:
    with translate_result_errors():
        columns, rows = _rows(answer)
        shown = [[_cell(term, vocabulary) for term in row] for row in islice(rows, MAX_ROWS)]
        return ResultTable(columns, shown, len(shown) + sum(1 for _ in rows))


def _rows(answer: QueryResult) -> tuple[list[str], Iterator[Iterable[object]]]:
    if answer.is_graph:
        return ["subject", "property", "value"], (quad.triple for quad in answer.triples())
    results = answer.table()
    if isinstance(results, ox.QueryBoolean):
        return ["answer"], iter([["Yes" if results else "No"]])
    return [variable.value for variable in results.variables], iter(results)


def _cell(term: object, vocabulary: Vocabulary) -> DisplayName:
    if isinstance(term, ox.Literal):
        return DisplayName(term.value, term.language or "")
    if not isinstance(term, ox.NamedNode):
        return DisplayName("" if term is None else str(term))
    iri = IriResolver(settings.BASE_URL).relative(term.value)
    url = get_term_path(iri, vocabulary) or (term.value if is_web_address(term.value) else "")
    return DisplayName(get_prefixed_name(iri, vocabulary), url=url)
