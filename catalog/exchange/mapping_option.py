"""The ``--mapping`` option of `convert` and `import`: a library's own RDA mapping sheets."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from django.core.management.base import CommandError

from catalog.crosswalks.rda import RdaMapping, load_sheet_files, read_sheets
from catalog.description.files.decoder import UnreadableError

from .files import UNUSABLE


def add_mapping_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--mapping", type=Path, metavar="FOLDER", help="Your own RDA mapping sheets, as CSV or xlsx."
    )


def load_mapping_option(path: Path | None, report: Callable[[str], None]) -> RdaMapping | None:
    """Read the mapping sheets at `path`, if one is given, and pass each invalid row's error to `report`."""
    if path is None:
        return None
    try:
        mapping = read_sheets(load_sheet_files(path))
    except UnreadableError as error:
        raise CommandError(f"The mapping in {path} cannot be used: {error}.", returncode=UNUSABLE) from None
    for fault in mapping.faults:
        report(str(fault))
    return mapping
