"""Time importing BIBFRAME files into Pressmark and into Blue Core, in one run on one Postgres server.

docs/programmer/measurements.md says how to set it up.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

HERE = Path(__file__).parent
# Pressmark takes under a second, which a moment's noise can move by a third.
SHORT_RUNS = 3


@contextmanager
def scratch_database(server: str) -> Iterator[str]:
    name = f"pressmark_benchmark_{os.getpid()}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def timed(python: str, script: str, *flags: str, server: str, files: list[Path]) -> float:
    """Each side starts up, makes its tables in an empty database, and only then starts its own clock."""
    with scratch_database(server) as url, tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"DATABASE_URL": url, "PRESSMARK_HOME": home, "PRESSMARK_OFFLINE": "1"}
        command = [python, str(HERE / script), *flags, *map(str, files)]
        result = json.loads(
            subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout
        )
    sys.stderr.write(f"{script}: {result}\n")
    if result["files"] != len(files):
        sys.exit(f"{script} stored {result['files']} of {len(files)} files, so the times cannot be compared.")
    return float(result["seconds"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="Its RDF/XML files are imported.")
    parser.add_argument(
        "--postgres", required=True, metavar="URL", help="A server to make scratch databases on."
    )
    parser.add_argument("--blue-core", default="build/bluecore/bin/python", metavar="PYTHON")
    parser.add_argument("--also", metavar="PYTHON", help="Time Pressmark under this interpreter too.")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    if not (files := sorted(options.folder.rglob("*.rdf"))):
        parser.error(f"{options.folder} holds no .rdf files")
    if not Path(options.blue_core).exists():
        parser.error(f"{options.blue_core} does not exist; see docs/programmer/measurements.md")

    sides = {
        "Pressmark": (sys.executable, "into_pressmark.py"),
        "Blue Core": (options.blue_core, "into_blue_core.py"),
        "Blue Core, set for bulk loads": (options.blue_core, "into_blue_core.py", "--bulk"),
    }
    if options.also:
        sides[f"Pressmark under {options.also}"] = (options.also, "into_pressmark.py")
    times: dict[str, list[float]] = {name: [] for name in sides}
    for _ in range(options.rounds):
        for name, command in sides.items():
            for _ in range(SHORT_RUNS if name.startswith("Pressmark") else 1):
                times[name].append(timed(*command, server=options.postgres, files=files))
    medians = {name: statistics.median(seconds) for name, seconds in times.items()}
    for name, seconds in medians.items():
        sys.stdout.write(f"{name}: {seconds:.2f} s ({min(times[name]):.2f} to {max(times[name]):.2f}), ")
        sys.stdout.write(f"{len(files) / seconds:.1f} files a second, ")
        sys.stdout.write(f"{seconds / medians['Pressmark']:.1f} times Pressmark's time\n")


if __name__ == "__main__":
    main()
