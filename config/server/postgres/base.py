"""The Postgres backend's `DatabaseWrapper`. Django requires this module name and class name."""

from contextlib import suppress
from typing import Any

import psycopg
from django.db.backends.postgresql import base
from psycopg_pool import PoolTimeout

# Left to itself, the pool would keep a request waiting for half a minute, and reconnect ever more rarely.
_POOL_TIMEOUTS = {"timeout": 1, "reconnect_timeout": 0}
_MAX_ATTEMPTS = 30


class DatabaseWrapper(base.DatabaseWrapper):
    """Django's Postgres backend, except that it waits for a pooled connection only if the server is up."""

    def __init__(self, settings_dict: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        if pool := settings_dict["OPTIONS"].get("pool"):
            pool.update(_POOL_TIMEOUTS)
        super().__init__(settings_dict, *args, **kwargs)

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        for _ in range(_MAX_ATTEMPTS):
            with suppress(PoolTimeout):
                return super().get_new_connection(conn_params)
            # This raises at once, and with the reason, if the server is down.
            psycopg.connect(**conn_params).close()
            self.pool.check()  # type: ignore[attr-defined]  # django-stubs does not know the pool.
        return super().get_new_connection(conn_params)
