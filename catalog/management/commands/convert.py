"""``pressmark convert``: converts files without a database."""

from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from catalog.crosswalks.marc.formats import MarcFormat
from catalog.description.envelope import Envelope
from catalog.exchange.converter import ConvertedPart, MarcConverter, RdfConverter, convert_pieces
from catalog.exchange.files import SOME_REFUSED, UNUSABLE, open_paths
from catalog.exchange.import_units import Refusal
from catalog.exchange.mapping_option import add_mapping_argument, load_mapping_option
from catalog.exchange.output_options import add_output_arguments, parse_output_options, write_bytes
from catalog.exchange.readers import read_pieces, workers
from catalog.models.imports import ImportResult
from catalog.publish.output_models import RDF_MODELS


class Command(BaseCommand):
    help = "Convert files to another model or syntax, keeping their IRIs. Needs no database."
    needs_database = False
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "files", nargs="+", type=Path, metavar="FILE", help="A file, an archive or a folder."
        )
        add_output_arguments(parser, "--to")
        add_mapping_argument(parser)

    def handle(self, *args: Any, files: list[Path], **options: Any) -> None:
        model, chosen = parse_output_options(options)
        pieces = read_pieces(open_paths(files), load_mapping_option(options["mapping"], self.log))
        first = list(islice(pieces, 2))
        convert: MarcConverter | RdfConverter
        if isinstance(chosen, MarcFormat):
            convert, framing = MarcConverter(chosen), chosen.framing
        else:
            convert = RdfConverter(chosen, RDF_MODELS[model.name].convert, is_whole_file=len(first) == 1)
            framing = Envelope() if convert.is_whole_file else chosen.framing
        results = convert_pieces(convert, chain(first, pieces), workers.count_cores())
        left_out: Counter[ImportResult] = Counter()
        parts = self.report_results(results, left_out)
        if part := next(parts, None):
            write_bytes(framing.around(chain([part], parts)), self.stdout)
        if skipped := left_out[ImportResult.SKIPPED]:
            self.log(f"{skipped:,} not bibliographic, and so not converted.")
        if not part:
            raise CommandError("Nothing could be used.", returncode=UNUSABLE)
        if refused := left_out[ImportResult.REFUSED]:
            raise CommandError(f"{refused:,} refused; the rest are converted.", returncode=SOME_REFUSED)

    def report_results(
        self, results: Iterable[ConvertedPart | Refusal], left_out: Counter[ImportResult]
    ) -> Iterator[bytes]:
        """Yield the converted data. Print notices and refusals, and count the refusals in `left_out`."""
        for each in results:
            if isinstance(each, Refusal):
                result = ImportResult.SKIPPED if each.skipped else ImportResult.REFUSED
                left_out[result] += 1
                label = f"“{each.label}”: " if each.label else ""
                self.log(f"{each.position}: {result}: {label}{each.cause}")
                continue
            for notice in each.notices:
                self.log(f"{each.position}: {notice}")
            if each.data:
                yield each.data

    def log(self, line: str) -> None:
        self.stderr.write(line, style_func=str)
