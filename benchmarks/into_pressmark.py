"""Import files as `pressmark import` does, and print the time from opening the first to the last commit."""

import json
import os
import sys
import time
from pathlib import Path

import django
from django.db import transaction

os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
django.setup()

from accounts.models import Team  # noqa: E402
from catalog.exchange.jobs import inputs, runner  # noqa: E402
from catalog.models import Record  # noqa: E402
from catalog.models.imports import Import, ImportResult, ImportState  # noqa: E402
from config.server import database  # noqa: E402


def refused_files(paths: list[Path]) -> set[str]:
    job = Import.objects.create(name="A benchmark", team=Team.objects.default(), state=ImportState.RUNNING)
    lines = [line for batch in runner.run_batches(job, inputs.from_paths(paths)) for line in batch]
    return {line.position for line in lines if line.result == ImportResult.REFUSED}


def main(paths: list[Path]) -> None:
    with database.prepare():
        # The tables that load on first use are part of starting up.
        with transaction.atomic():
            refused_files(paths[:1])
            transaction.set_rollback(True)
        start = time.perf_counter()
        refused = refused_files(paths)
        seconds = time.perf_counter() - start
        result = {"seconds": seconds, "files": len(paths) - len(refused), "records": Record.objects.count()}
    json.dump(result, sys.stdout)


if __name__ == "__main__":
    main(list(map(Path, sys.argv[1:])))
