"""Build a small and a large catalog from real MARC records, and report ratios measured in one run."""

import argparse
import json
import os
import platform
import random
import shutil
import statistics
import sys
from collections import defaultdict
from contextlib import ExitStack
from dataclasses import astuple
from itertools import product
from pathlib import Path

import psutil

from .catalogs import Catalog
from .record_variants import real_records, write_catalog
from .requests import BARE, VISITS, Visitor

WARM_UP = 15
MOST_GROWTH, MOST_MEGABYTES = 1.3, 200


def say(line: str = "") -> None:
    sys.stdout.write(f"{line}\n")
    sys.stdout.flush()


def row(*cells: object, holds: bool = True) -> bool:
    say("| " + " | ".join([*map(str, cells), "" if holds else "MISSED"]) + " |")
    return holds


def heading(*cells: str) -> None:
    say()
    row(*cells)
    say("| --- " * (len(cells) + 1) + "|")


def build(catalogs: list[Catalog], source: Path, costs_file: Path) -> None:
    if not (real := real_records(source)):
        sys.exit(f"{source} holds no MARC records. Name a folder that does with --records.")
    say(f"Varying {len(real):,} real records.")
    costs = defaultdict(list)
    for catalog in catalogs:
        shutil.rmtree(catalog.home, ignore_errors=True)
        write_catalog(real, catalog.instances, file := catalog.home.with_suffix(".mrc"))
        costs["Import"].append(astuple(catalog.cost_of("import", str(file))))
        costs["Export"].append(astuple(catalog.cost_of("export", "--model", "bibliotek-o")))
    costs_file.write_text(json.dumps(costs))


def report_costs(sizes: list[str], costs_file: Path) -> list[bool]:
    heading("", *sizes, "Growth")
    return [
        row(
            f"{name}: {what}",
            f"{small:.1f}",
            f"{large:.1f}",
            f"{large / small:.2f}",
            holds=large <= small * MOST_GROWTH,
        )
        for name, costs in json.loads(costs_file.read_text()).items()
        for what, small, large in zip(("ms an Instance", "peak MB"), *costs, strict=True)
    ]


def report_requests(catalogs: list[Catalog], sizes: list[str], rounds: int) -> list[bool]:
    """The requests to both catalogs take shuffled turns, so that a slow moment falls on all alike."""
    times = defaultdict(list)
    samples = [catalog.sample() for catalog in catalogs]
    with ExitStack() as stack:
        ports, workers = zip(*(stack.enter_context(catalog.served()) for catalog in catalogs), strict=True)
        visitors = list(map(Visitor, ports, samples))
        turns = list(product(VISITS, (0, 1)))
        for seed in range(WARM_UP + rounds):
            for name, number in random.Random(seed).sample(turns, len(turns)):
                VISITS[name].make(visitors[number])
                times[name, number].append(visitors[number].seconds * 1000)
        megabytes = workers[-1].memory_info().rss / 2**20

    def figures(name: str, number: int) -> tuple[float, float]:
        timed = times[name, number][WARM_UP:]
        return statistics.median(timed), statistics.quantiles(timed, n=20)[-1]

    heading(
        "Times the bare view: median (95th percentile)", *sizes, "Median, ms", "At most", "Growth", "At most"
    )
    verdicts = []
    for name, visit in VISITS.items():
        ratios = [[each / figures(BARE, number)[0] for each in figures(name, number)] for number in (0, 1)]
        small, large = figures(name, 0)[0], figures(name, 1)[0]
        shown = [f"{median:.1f} ({high:.1f})" for median, high in ratios]
        holds = ratios[1][0] <= visit.most and large <= small * visit.growth
        verdicts.append(
            row(name, *shown, f"{large:.1f}", visit.most, f"{large / small:.2f}", visit.growth, holds=holds)
        )
    say(f"\nThe web worker holds {megabytes:.0f} MB, of at most {MOST_MEGABYTES}.")
    say(
        f"Postgres {samples[-1]['postgres']}: "
        + " and ".join(f"{each['bytes'] / 2**20:,.0f} MB" for each in samples)
    )
    return [*verdicts, megabytes < MOST_MEGABYTES]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    reference = Path(os.environ.get("PRESSMARK_REFERENCE_DATA", "../shared"))
    parser.add_argument(
        "--records", type=Path, default=reference / "data/marc", help="A folder of MARC files."
    )
    parser.add_argument("--folder", type=Path, default=Path("build/bench"), help="Where the catalogs go.")
    parser.add_argument("--sizes", type=int, nargs=2, default=[10_000, 100_000], metavar="INSTANCES")
    parser.add_argument("--rounds", type=int, default=150)
    parser.add_argument("--again", action="store_true", help="Time requests to the catalogs of the last run.")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    catalogs = [Catalog(size, options.folder.absolute() / str(size)) for size in options.sizes]
    sizes, costs_file = [f"{size:,}" for size in options.sizes], options.folder / "costs.json"

    memory = psutil.virtual_memory().total / 2**30
    say(f"{os.cpu_count()} cores, {memory:.0f} GB, {platform.machine()}, Python {platform.python_version()}")
    if not options.again:
        build(catalogs, options.records, costs_file)
    verdicts = report_costs(sizes, costs_file) + report_requests(catalogs, sizes, options.rounds)
    sys.exit(0 if all(verdicts) else 1)


main()
