"""Query expressions that keep Postgres's planner on an index where it would scan a whole table."""

from typing import Any

from django.contrib.postgres.expressions import ArraySubquery
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import F, Func, Lookup, QuerySet
from django.db.models.sql.compiler import SQLCompiler


class PrimaryKeyIn(Lookup[Any]):
    """A filter like ``pk__in=subquery``, written ``id = ANY(ARRAY(subquery))``.

    ``IN`` is planned as a join. If Postgres expects many ids, it hashes them and scans the whole table, or
    walks the index of the ordering. With an array it runs the subquery first and fetches each row by key.
    """

    def __init__(self, subquery: QuerySet[Any, Any]) -> None:
        super().__init__(F("pk"), ArraySubquery(subquery))

    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> tuple[str, list[Any]]:
        key, key_params = self.process_lhs(compiler, connection)
        ids, id_params = self.process_rhs(compiler, connection)
        return f"{key} = ANY({ids})", [*key_params, *id_params]


class HiddenFromPlanner(Func):
    """A value wrapped in a subquery, so that Postgres cannot base its row estimate on it."""

    template = "(SELECT %(expressions)s)"
