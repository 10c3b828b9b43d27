"""``pressmark samples``: adds the sample records."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from accounts.models import Team
from catalog.exchange.importer import ImportAction, ImportRun, store_units
from catalog.exchange.samples import read_sample_groups
from catalog.models import Record
from vocab import cache


class Command(BaseCommand):
    help = "Add the sample records."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--if-new", action="store_true", help="Only if the catalog never had a record.")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["if_new"] and Record.objects.exists():
            return
        stored = store_units(
            read_sample_groups(cache.current()), ImportRun(Team.objects.default(), "Sample records")
        )
        added = sum(outcome.action is ImportAction.CREATED for outcome in stored.outcomes)
        self.stderr.write(f"Added {added} sample records.", style_func=str)
