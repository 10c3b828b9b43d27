"""``pressmark export``: writes the whole catalog to standard output."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from catalog.exchange.exporter import stream_records
from catalog.exchange.output_options import add_output_arguments, parse_output_options, write_bytes
from catalog.models import Record


class Command(BaseCommand):
    help = "Write the whole catalog to standard output."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_output_arguments(parser, "--model")

    def handle(self, *args: Any, **options: Any) -> None:
        write_bytes(
            stream_records(Record.objects.live(), *parse_output_options(options), self.report), self.stdout
        )

    def report(self, record: Record, notice: str) -> None:
        self.stderr.write(f"{record.get_absolute_url()}: “{record.label}”: {notice}", style_func=str)
