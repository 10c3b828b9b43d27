"""The embedded backend's `DatabaseWrapper`. Django requires this module name and class name."""

from typing import Any

from django.conf import settings

from config.server.postgres import base

from . import lifecycle


class DatabaseWrapper(base.DatabaseWrapper):
    """A Postgres backend whose first connection starts the embedded server."""

    def get_connection_params(self) -> dict[str, Any]:
        address = lifecycle.start(settings.HOME)
        self.settings_dict.update(HOST=address.socket_folder, PORT=address.port)
        return super().get_connection_params()
