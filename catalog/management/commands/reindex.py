"""``pressmark reindex``: rebuilds the tables that are derived from the records."""

from typing import Any

from django.core.management.base import BaseCommand

from catalog import store


class Command(BaseCommand):
    help = "Rebuild the links, the search index and the clean-up queue from the records."

    def handle(self, *args: Any, **options: Any) -> None:
        store.rebuild()
