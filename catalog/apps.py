"""The catalog app's configuration, which updates a stale search index after migrations."""

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class CatalogConfig(AppConfig):
    name = "catalog"

    def ready(self) -> None:
        from catalog.store import stale_index  # noqa: PLC0415 (models cannot be imported any earlier)

        post_migrate.connect(stale_index.after_migrate, sender=self)
