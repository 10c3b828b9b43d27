"""The root URLconf."""

from django.urls import include, path

from .server.health import health

urlpatterns = [
    path("health", health, name="health"),
    path("accounts/", include("accounts.urls")),
    path("", include("config.help.urls")),
    path("", include("catalog.urls")),
]

handler500 = "config.error_views.server_error"
