"""The `pressmark sparql` command, which reports on the triple store or rebuilds it."""

import time
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from catalog.api.sparql import sync
from catalog.api.sparql.client import TripleStoreError
from catalog.api.sparql.sync_position import SyncState, get_status
from config.server import triple_store

STORE_START_TIMEOUT_SECONDS = 30
SECONDS_BETWEEN_REPORTS = 10


class Command(BaseCommand):
    help = "Say how the triple store behind /sparql is doing, or rebuild it from the records."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("action", choices=["status", "rebuild"])

    def handle(self, *args: str, action: str, **options: Any) -> None:
        if action == "status":
            self.stdout.write((found := get_status()).message)
            if found.state is SyncState.DOWN:
                raise SystemExit(1)
            return
        if not settings.SPARQL_ENABLED:
            raise CommandError("There is no store to rebuild: PRESSMARK_SPARQL_URL is off.", returncode=2)
        with triple_store.supervise():
            deadline = time.monotonic() + STORE_START_TIMEOUT_SECONDS
            while not (settings.SPARQL_URL or settings.HOME.sparql.address()) and time.monotonic() < deadline:
                time.sleep(triple_store.POLL_SECONDS)
            try:
                self.rebuild()
            except TripleStoreError as error:
                raise CommandError(error.in_full, returncode=2) from error

    def rebuild(self) -> None:
        started = reported = time.monotonic()
        for mark in sync.rebuild():
            if time.monotonic() - reported > SECONDS_BETWEEN_REPORTS:
                reported = time.monotonic()
                doing = (
                    f"{mark.position:,} of {mark.goal:,} changes" if mark.cleared else "Emptying the store"
                )
                self.stderr.write(f"{doing}…", style_func=str)
        self.stderr.write(f"Rebuilt the triple store in {time.monotonic() - started:.0f} s.", style_func=str)
