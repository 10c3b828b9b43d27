"""Compare the CPU time of reading and converting MARCXML with and without the scanner, in one run."""

import argparse
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from unittest import mock

import pressmark
from catalog.crosswalks.marc.formats import marcxml, marcxml_scanner


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def decline(text: str) -> None:
    """Stand in for the scanner, and leave every record to the parser."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE", help="Bibliographic records, in any MARC format.")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()

    data = pressmark.convert(options.files, "marc", "xml")
    pieces = list(marcxml.FORMAT.pieces([data]))
    tasks = {
        "Parsing": lambda: sum(len(marcxml.FORMAT.parse(piece, []).fields) for piece in pieces),
        "Converting to bibliotek-o": lambda: pressmark.convert(data, "bibliotek-o", "rdf"),
    }
    times = defaultdict(list)
    for _ in range(options.rounds):
        for name, task in tasks.items():
            times[name, "scanner"].append(cpu_seconds(task))
            with mock.patch.object(marcxml_scanner, "scan_record", decline):
                times[name, "parser"].append(cpu_seconds(task))

    sys.stdout.write(f"{len(pieces):,} records\n")
    for name in tasks:
        fast, plain = (statistics.median(times[name, side]) for side in ("scanner", "parser"))
        sys.stdout.write(
            f"{name}: {fast:.2f} s with the scanner, {plain:.2f} s without, {plain / fast:.2f} times\n"
        )


if __name__ == "__main__":
    main()
