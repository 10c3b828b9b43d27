"""The model and format options of `convert` and `export`, and writing bytes to standard output."""

from argparse import ArgumentParser
from collections.abc import Iterable
from typing import Any

from django.core.management.base import CommandError, OutputWrapper

from catalog.description.rdf.rdfxml import InexpressibleError
from catalog.publish.output_models import MODELS, OutputFormat, OutputModel, UnknownOutputError

from .files import UNUSABLE


def add_output_arguments(parser: ArgumentParser, model_flag: str) -> None:
    suffixes = dict.fromkeys(suffix for model in MODELS.values() for suffix in model.formats)
    parser.add_argument(model_flag, dest="model", choices=MODELS, required=True, help="The model to write.")
    parser.add_argument("--format", choices=suffixes, help="By default ttl for RDF, and xml for MARC.")


def parse_output_options(options: dict[str, Any]) -> tuple[OutputModel, OutputFormat]:
    """Return the model and format that the options name, or raise CommandError if they do not go together."""
    model = MODELS[options["model"]]
    try:
        return model, model.format(options["format"])
    except UnknownOutputError as error:
        raise CommandError(str(error), returncode=UNUSABLE) from None


def write_bytes(chunks: Iterable[bytes], stdout: OutputWrapper) -> None:
    try:
        for chunk in chunks:
            # Bytes where possible, so that the terminal's encoding cannot alter them.
            if buffer := getattr(stdout, "buffer", None):
                buffer.write(chunk)
            else:
                stdout.write(chunk.decode(), ending="")
    except InexpressibleError as error:
        raise CommandError(str(error), returncode=UNUSABLE) from None
    stdout.flush()
