"""Running the `pressmark` command in real processes."""

import os
import re
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest

from tests.waits import SECONDS_BEFORE_GIVING_UP


def finish(process):
    """Wait for the process and for its workers, which share its pipes."""
    stdout, stderr = process.communicate(timeout=SECONDS_BEFORE_GIVING_UP)
    return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)


def _as_from_a_terminal():
    """Under nohup, or in the background, the tests ignore these signals, and so would all that they start."""
    for number in (signal.SIGHUP, signal.SIGINT):
        signal.signal(number, signal.SIG_DFL)


@dataclass
class Server:
    process: subprocess.Popen
    url: str

    @property
    def port(self):
        return self.url.rpartition(":")[2]

    def set_up_link(self):
        return next(line.strip() for line in self.process.stdout if "/set-up/" in line)

    def press_ctrl_c(self):
        """A terminal interrupts the whole process group."""
        os.killpg(self.process.pid, signal.SIGINT)

    def kill_every_process(self):
        supervisor = psutil.Process(self.process.pid)
        processes = [supervisor, *supervisor.children()]
        # All are frozen first, so that none sees another die and tidies up.
        for process in processes:
            process.suspend()
        for process in processes:
            process.kill()

    def wait(self):
        return finish(self.process)


class Installation:
    """The `pressmark` command in real processes, with a data folder of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.home = folder / "home"
        self.program = [Path(sys.executable).with_name("pressmark")]
        self.environment = {**os.environ, "PRESSMARK_HOME": str(self.home)}
        self.environment.pop("PRESSMARK_SPARQL_URL", None)
        self.environment.pop("DJANGO_SETTINGS_MODULE", None)
        self.started = []
        self.stderr = subprocess.PIPE

    def start(self, *arguments, **environment):
        process = subprocess.Popen(
            [*self.program, *arguments],
            cwd=self.folder,
            env=self.environment | environment,
            stdout=subprocess.PIPE,
            stderr=self.stderr,
            text=True,
            start_new_session=True,
            preexec_fn=_as_from_a_terminal,  # noqa: PLW1509
        )
        self.started.append(process)
        return process

    def run(self, *arguments, **environment):
        return finish(self.start(*arguments, **environment))

    def python(self, code, **environment):
        result = self.run("shell", "--verbosity=0", "--command", code, **environment)
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout.strip()

    def serve(self, *arguments, port=0, **environment):
        process = self.start("serve", f"--port={port}", "--workers=1", *arguments, **environment)
        address = re.search(r"http://[\d.:]+", process.stdout.readline())
        assert address, process.stderr and process.stderr.read()
        return Server(process, address[0])

    def postgres(self):
        """This folder's running Postgres, if there is one."""
        with suppress(FileNotFoundError):
            return psutil.Process(int((self.home / "postgres/postmaster.pid").read_text().split()[0]))

    def stop_everything(self):
        for process in self.started:
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.communicate()
        if postgres := self.postgres():
            postgres.send_signal(signal.SIGQUIT)
            postgres.wait(SECONDS_BEFORE_GIVING_UP)


@pytest.fixture
def installation():
    # Not tmp_path: run as root, the embedded Postgres opens every folder above its own for reading.
    with tempfile.TemporaryDirectory(prefix="pressmark-") as folder:
        installation = Installation(Path(folder))
        yield installation
        installation.stop_everything()
