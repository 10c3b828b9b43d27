"""The `pressmark backup` command, which writes the whole catalog to one file."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError

from config.server.backups.dump import write_backup
from config.server.backups.tables import is_catalog_empty


class Command(BaseCommand):
    help = "Write the whole catalog to one file. People can go on working."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", type=Path, metavar="FILE", help="It replaces any of that name, once it is whole."
        )

    def handle(self, *args: str, file: Path, **options: Any) -> None:
        if file.exists() and not file.is_file():
            raise CommandError(f"{file} is not a file. Give the backup a name of its own.", returncode=2)
        # A scheduled command that lacks its settings sees an empty catalog, and must not replace a backup.
        if file.exists() and file.stat().st_size and is_catalog_empty():
            reason = f"This catalog is empty, so {file} was kept. Check PRESSMARK_HOME and DATABASE_URL."
            raise CommandError(reason, returncode=2)
        try:
            manifest = write_backup(file.resolve())
        except (OSError, DatabaseError) as error:
            cause = error.strerror if isinstance(error, OSError) else str(error).partition("\n")[0]
            raise CommandError(f"Cannot write {file}: {cause}. No backup was made.", returncode=2) from error
        self.stderr.write(f"Backed up {manifest} to {file}.", style_func=str)
