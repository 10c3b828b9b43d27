"""The `pressmark restore` command, which replaces the catalog with a backup."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from config.server.backups.manifest import RestoreError
from config.server.backups.restore import restore_backup


class Command(BaseCommand):
    help = "Bring back a catalog from a backup."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="Replace the catalog that is here.")

    def handle(self, *args: str, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            manifest = restore_backup(file, overwrite=overwrite)
        except (RestoreError, OSError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            raise CommandError(
                f"Cannot restore {file}: {cause}. Nothing was changed.", returncode=2
            ) from error
        self.stderr.write(f"Restored {manifest}, as of {manifest.made:%Y-%m-%d %H:%M} UTC.", style_func=str)
