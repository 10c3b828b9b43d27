"""The `vocab load` and `vocab update` commands."""

from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from catalog.exchange.files import EMPTY_FOLDER, SOME_REFUSED, UNUSABLE, list_files
from catalog.models import terms_in_use
from catalog.vocabularies.loading import sources
from catalog.vocabularies.loading.loader import try_load
from vocab.namespaces import compact

_MAX_TERMS_LISTED = 10


class Command(BaseCommand):
    help = "Load vocabularies from files or addresses, or update the official ones."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        loading = actions.add_parser("load", help="Load OWL, RDFS, SKOS, MADS or the RDA Registry's CSV.")
        loading.add_argument(
            "sources",
            nargs="+",
            metavar="FILE_OR_URL",
            help="A file, gzipped or not, a folder or an address.",
        )
        loading.add_argument(
            "--replace", action="store_true", help="Replace every file loaded before for the same namespace."
        )
        updating = actions.add_parser("update", help="Fetch and load the official files.")
        for action in (loading, updating):
            action.add_argument("--all", action="store_true", help="Name every term that is affected.")

    def handle(self, *args: Any, **options: Any) -> None:
        self.options, self.used, self.refused = options, 0, 0
        if options["action"] == "update":
            self._update()
        for source in options.get("sources", ()):
            if sources.is_address(source):
                self._load(source, partial(sources.from_address, source))
            elif paths := list_files(Path(source)):
                for path in paths:
                    self._load(str(path), partial(sources.from_path, path))
            else:
                self._refuse(source, EMPTY_FOLDER)
        if not self.used:
            raise CommandError("Nothing could be used.", returncode=UNUSABLE)
        if self.refused:
            total = self.used + self.refused
            raise CommandError(f"{self.refused} of {total} files were refused.", returncode=SOME_REFUSED)

    def _update(self) -> None:
        if settings.OFFLINE:
            raise CommandError(f"Nothing was fetched: {sources.OFFLINE_MESSAGE}.", returncode=UNUSABLE)
        for address in sources.OFFICIAL_URLS:
            self._load(address, partial(sources.from_publisher, address))

    def _load(self, name: str, get_document: Callable[[], sources.Document]) -> None:
        outcome = try_load(name, get_document, terms_in_use, alone=self.options.get("replace", False))
        if not (report := outcome.report):
            self._refuse(name, outcome.refusal)
            return
        self.used += 1
        for line in (*report.notes, report.summary):
            self._report(f"{name}: {line}")
        for heading, terms in report.lists:
            named = terms if self.options["all"] else terms[:_MAX_TERMS_LISTED]
            rest = f" and {len(terms) - len(named)} more" if len(named) < len(terms) else ""
            self._report(f"  {heading}: {', '.join(compact(term.iri) for term in named)}{rest}")

    def _refuse(self, name: str, cause: str) -> None:
        """Report and count a refused file, which never stops the others from loading."""
        self.refused += 1
        self._report(f"{name}: refused: {cause}")

    def _report(self, line: str) -> None:
        self.stderr.write(line, style_func=str)
