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

from .embedded import lifecycle

WORKER_COMMAND = (sys.executable, "-P", "-m", "config.server.cli", "worker", "--supervised")
STOP_TIMEOUT_SECONDS = 5
POLL_SECONDS = 1

logger = logging.getLogger(__name__)


@contextmanager
def run_in_thread(loop: Callable[[threading.Event], None], *, timeout: float | None = None) -> Iterator[None]:
    """Run `loop` in a thread during the block. Then set its event, and wait up to `timeout` for it to end."""
    stopping = threading.Event()
    thread = threading.Thread(target=loop, args=[stopping], daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join(timeout)


def supervise_job_worker() -> AbstractContextManager[None]:
    """Run a job worker process during the block, and restart it if it exits."""
    return run_in_thread(_keep_worker_running)


def supervise_postgres() -> AbstractContextManager[None]:
    """Restart the embedded Postgres if it dies during the block. Do nothing if DATABASE_URL is set."""
    is_ours = settings.DATABASES["default"]["ENGINE"] == lifecycle.__package__
    return run_in_thread(partial(lifecycle.keep_running, settings.HOME)) if is_ours else nullcontext()


def stop_with_supervisor() -> None:
    """Make this worker stop with its supervisor. Its stdin is a pipe that closes however that one exits."""

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=watch, daemon=True).start()


def _keep_worker_running(stopping: threading.Event) -> None:
    worker = _start_worker()
    while not stopping.wait(POLL_SECONDS):
        if worker.poll() is not None:
            logger.warning("The job worker ended with status %s. Starting another.", worker.returncode)
            _stop_worker(worker)
            worker = _start_worker()
    _stop_worker(worker)


def _start_worker() -> subprocess.Popen[bytes]:
    # In a session of its own, so that Ctrl-C reaches it once, through the supervisor.
    return subprocess.Popen(WORKER_COMMAND, stdin=subprocess.PIPE, start_new_session=True)


def _stop_worker(worker: subprocess.Popen[bytes]) -> None:
    try:
        worker.communicate(timeout=STOP_TIMEOUT_SECONDS)
    except subprocess.TimeoutExpired:
        worker.kill()
        worker.wait()
