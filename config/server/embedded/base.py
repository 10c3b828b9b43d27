"""Django finds a backend by this module's name and its class's."""

from typing import Any

from django.conf import settings

from config.server.postgres import base

from . import server


class DatabaseWrapper(base.DatabaseWrapper):
    """The first connection starts the server."""

    def get_connection_params(self) -> dict[str, Any]:
        address = server.start(settings.HOME)
        self.settings_dict.update(HOST=address.socket_folder, PORT=address.port)
        return super().get_connection_params()
