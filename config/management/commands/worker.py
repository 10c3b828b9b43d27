"""The `pressmark worker` command, which runs background jobs without the site."""

from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.core.management import BaseCommand

from config.server import database, supervisor, worker


class Command(BaseCommand):
    help = "Run background jobs, such as imports, without the site."

    # Under `serve` the database is ready already.
    needs_database = False
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--supervised", action="store_true", help=SUPPRESS)

    def handle(self, *args: str, supervised: bool, **options: Any) -> None:
        if not supervised:
            with database.prepare(), supervisor.supervise_postgres():
                self.stderr.write("Waiting for jobs (Ctrl-C stops).", style_func=str)
                worker.run()
            return
        try:
            database.register_process()
            supervisor.stop_with_supervisor()
            worker.run()
        finally:
            database.disconnect()
