"""Compare the CPU time of converting MARCXML to RDF/XML with Pressmark and with marc2bibframe2, in one run.

docs/programmer/measurements.md says how to set it up.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).parent
PRESSMARK = str(Path(sys.executable).with_name("pressmark"))
THEIRS = "marc2bibframe2"


def cpu_seconds() -> float:
    """Of every process that has ended, with the workers that it waited for."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: list[str]) -> tuple[float, float]:
    """CPU time and elapsed time, start-up included. A refused record stops the benchmark."""
    cpu, start = cpu_seconds(), time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return cpu_seconds() - cpu, time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE", help="Bibliographic records, in any MARC format.")
    parser.add_argument("--marc2bibframe2", default="build/marc2bibframe2/bin/python", metavar="PYTHON")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    if not Path(options.marc2bibframe2).exists():
        parser.error(f"{options.marc2bibframe2} does not exist; see docs/programmer/measurements.md")

    with tempfile.NamedTemporaryFile(suffix=".xml") as marcxml:
        subprocess.run([PRESSMARK, "convert", *options.files, "--to", "marc"], check=True, stdout=marcxml)
        count = Path(marcxml.name).read_bytes().count(b"<record>")
        sides = {THEIRS: [options.marc2bibframe2, str(HERE / "with_marc2bibframe2.py"), marcxml.name]} | {
            f"Pressmark, to {model}": [PRESSMARK, "convert", marcxml.name, "--to", model, "--format", "rdf"]
            for model in ("bibliotek-o", "bibframe")
        }
        rounds = [{name: timed(command) for name, command in sides.items()} for _ in range(options.rounds)]

    sys.stdout.write(f"{count:,} records\n")
    theirs = statistics.median(each[THEIRS][0] for each in rounds)
    for name in sides:
        cpus, elapsed = zip(*(each[name] for each in rounds), strict=True)
        cpu = statistics.median(cpus)
        sys.stdout.write(
            f"{name}: {cpu:.1f} s of CPU ({min(cpus):.1f} to {max(cpus):.1f}), {count / cpu:.0f} records a "
            f"CPU second, {statistics.median(elapsed):.1f} s elapsed, 1/{theirs / cpu:.1f} of {THEIRS}\n"
        )


if __name__ == "__main__":
    main()
