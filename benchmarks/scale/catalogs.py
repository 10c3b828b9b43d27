"""One catalog in a data folder of its own, worked through the `pressmark` command."""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

PRESSMARK = str(Path(sys.executable).with_name("pressmark"))
_SAMPLE = """
import json
from django.db import connection
from django.test import Client
from accounts.models import Team, User
from catalog.models import Record

user, _ = User.objects.get_or_create(username="benchmark", role="cataloguer")
user.teams.set([Team.objects.default()])
(client := Client()).force_login(user)
with connection.cursor() as cursor:
    # The import queued a check of its records, which would run beside the timed requests.
    cursor.execute("TRUNCATE procrastinate_jobs CASCADE")
    cursor.execute("VACUUM ANALYZE")
    cursor.execute("SELECT pg_database_size(current_database()), current_setting('server_version')")
    size, version = cursor.fetchone()
print(json.dumps({
    "session": client.cookies["sessionid"].value, "bytes": size, "postgres": version,
    **{kind: list(Record.objects.filter(kind=kind).order_by("?").values_list("pk", "label")[:2000])
       for kind in ("work", "instance", "agent")},
}))
"""


@dataclass(frozen=True)
class Cost:
    milliseconds_a_record: float
    peak_megabytes: float


@dataclass(frozen=True)
class Catalog:
    instances: int
    home: Path

    def cost_of(self, *arguments: str) -> Cost:
        """Less the time that a command takes to start. Memory is that of all its Python processes."""
        self._run("shell", "-c", "pass")
        start_up, _ = self._run("shell", "-c", "pass")
        seconds, peak = self._run(*arguments)
        return Cost((seconds - start_up) * 1000 / self.instances, peak / 2**20)

    def sample(self) -> dict:
        """Records picked at random, a cataloguer's session, and facts about the database."""
        command = [PRESSMARK, "shell", "--verbosity", "0", "-c", _SAMPLE]
        return json.loads(
            subprocess.run(command, env=self._environment, check=True, stdout=subprocess.PIPE).stdout
        )

    @contextmanager
    def served(self) -> Iterator[tuple[int, psutil.Process]]:
        """Its port, and its one web worker."""
        command = [PRESSMARK, "serve", "--port", "0", "--workers", "1"]
        with subprocess.Popen(command, env=self._environment, stdout=subprocess.PIPE, text=True) as server:
            try:
                port = int(re.search(r":(\d+)/", server.stdout.readline())[1])
                children = psutil.Process(server.pid).children()
                yield port, next(each for each in children if "--multiprocessing-fork" in each.cmdline())
            finally:
                server.terminate()

    @property
    def _environment(self) -> dict[str, str]:
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("PRESSMARK_")}
        inherited.pop("DATABASE_URL", None)
        return inherited | {
            "PRESSMARK_HOME": str(self.home),
            "PRESSMARK_OFFLINE": "1",
            "PRESSMARK_SPARQL_URL": "off",
            "DJANGO_SETTINGS_MODULE": "benchmarks.scale.settings",
            "PYTHONPATH": str(Path(__file__).parents[2]),
        }

    def _run(self, *arguments: str) -> tuple[float, int]:
        start, peak = time.perf_counter(), 0
        log = self.home.with_suffix(".log")
        with log.open("w") as errors:
            command = psutil.Popen(
                [PRESSMARK, *arguments], env=self._environment, stdout=subprocess.DEVNULL, stderr=errors
            )
            while command.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    family = [
                        command,
                        *(each for each in command.children() if "postgres" not in each.name()),
                    ]
                    peak = max(peak, sum(each.memory_info().rss for each in family))
                time.sleep(0.1)
        if command.returncode:
            sys.exit(f"pressmark {arguments[0]} ended with status {command.returncode}; see {log}.")
        return time.perf_counter() - start, peak
