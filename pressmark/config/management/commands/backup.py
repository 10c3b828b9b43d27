from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from pressmark.config.backups.writing import back_up


class Command(BaseCommand):
    help = "Write the whole catalog to one file. People can go on working."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", type=Path, metavar="FILE", help="It replaces any of that name, once it is whole."
        )

    def handle(self, *args: str, file: Path, **options: Any) -> None:
        if file.exists() and not file.is_file():
            raise CommandError(f"{file} is not a file. Give the backup a name of its own.", returncode=2)
        try:
            manifest = back_up(file)
        except OSError as error:
            raise CommandError(
                f"Cannot write {file}: {error.strerror}. No backup was made.", returncode=2
            ) from error
        self.stderr.write(f"Backed up {manifest} to {file}.", style_func=str)
