"""Django finds a backend by this module's name and its class's."""

from typing import Any

from django.conf import settings

from pressmark.config.embedded import server
from pressmark.config.postgres import base


class DatabaseWrapper(base.DatabaseWrapper):
    """The first connection starts the server."""

    def get_connection_params(self) -> dict[str, Any]:
        address = server.start(settings.HOME)
        self.settings_dict.update(HOST=address.socket_folder, PORT=address.port)
        return super().get_connection_params()
