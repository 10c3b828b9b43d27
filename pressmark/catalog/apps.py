from django.apps import AppConfig
from django.db.models.signals import post_migrate


class CatalogConfig(AppConfig):
    name = "pressmark.catalog"

    def ready(self) -> None:
        from pressmark.catalog.store import upgrading  # noqa: PLC0415 (models cannot be imported any earlier)

        post_migrate.connect(upgrading.after_migrate, sender=self)
