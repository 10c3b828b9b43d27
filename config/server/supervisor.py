"""Keeps a job worker and the embedded Postgres running beside the web server."""

import logging
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial

from django.conf import settings

from .embedded import server

WORKER = (sys.executable, "-P", "-m", "config.server.cli", "worker", "--supervised")
SECONDS_TO_STOP = 5
SECONDS_BETWEEN_LOOKS = 1

logger = logging.getLogger(__name__)


@contextmanager
def alongside(loop: Callable[[threading.Event], None], *, patience: float | None = None) -> Iterator[None]:
    """Run a loop in a thread, and afterwards set its event and wait for it to end."""
    stopping = threading.Event()
    thread = threading.Thread(target=loop, args=[stopping], daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join(patience)


def job_worker() -> AbstractContextManager[None]:
    return alongside(_supervise)


def embedded_postgres() -> AbstractContextManager[None]:
    """Does nothing if DATABASE_URL names another."""
    is_ours = settings.DATABASES["default"]["ENGINE"] == server.__package__
    return alongside(partial(server.keep_running, settings.HOME)) if is_ours else nullcontext()


def stop_with_supervisor() -> None:
    """For the worker. Its input is a pipe that closes however the supervisor ends."""

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=watch, daemon=True).start()


def _supervise(stopping: threading.Event) -> None:
    worker = _start()
    while not stopping.wait(SECONDS_BETWEEN_LOOKS):
        if worker.poll() is not None:
            logger.warning("The job worker ended with status %s. Starting another.", worker.returncode)
            _stop(worker)
            worker = _start()
    _stop(worker)


def _start() -> subprocess.Popen[bytes]:
    # In a session of its own, so that Ctrl-C reaches it once, through the supervisor.
    return subprocess.Popen(WORKER, stdin=subprocess.PIPE, start_new_session=True)


def _stop(worker: subprocess.Popen[bytes]) -> None:
    try:
        worker.communicate(timeout=SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        worker.kill()
        worker.wait()
