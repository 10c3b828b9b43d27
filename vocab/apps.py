"""The app configuration, which connects the term cache to migrations and requests."""

from django.apps import AppConfig
from django.core.signals import request_finished, request_started
from django.db.models.signals import post_migrate


class VocabConfig(AppConfig):
    name = "vocab"
    verbose_name = "Vocabularies"

    def ready(self) -> None:
        from vocab import cache  # noqa: PLC0415 (models cannot be imported any earlier)

        # `migrate` sends this even with nothing to apply, so an upgrade of the tables alone is seen.
        post_migrate.connect(cache.after_migrate, sender=self)
        request_started.connect(cache.begin_request)
        request_finished.connect(cache.end_request)
