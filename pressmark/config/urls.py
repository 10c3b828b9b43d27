from django.urls import include, path

from .health import health

urlpatterns = [
    path("health", health, name="health"),
    path("accounts/", include("pressmark.accounts.urls")),
    path("", include("pressmark.catalog.urls")),
]

handler500 = "pressmark.config.errors.server_error"
