"""Keeps the data folder's Postgres running for as long as any Pressmark process uses it."""

import atexit
import logging
import signal
import subprocess
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from django.db import OperationalError
from fasteners import InterProcessLock, InterProcessReaderWriterLock

from config.data_folder import DataFolder

from .cluster import Cluster, SocketAddress

POLL_SECONDS = 1
MAX_BACKOFF_SECONDS = 30

logger = logging.getLogger(__name__)


@cache
def start(home: DataFolder) -> SocketAddress:
    """Start the server or join the running one. The last process to exit stops it."""
    with _wrap_errors(home):
        return _register_and_start(home)


def keep_running(home: DataFolder, stopping: threading.Event) -> None:
    """Restart the server whenever it dies, until `stopping` is set. Call `start` first."""
    cluster, pause = Cluster(home.postgres), POLL_SECONDS
    while not stopping.wait(pause):
        try:
            with _wrap_errors(home):
                _restart_if_stopped(cluster, home)
            pause = POLL_SECONDS
        except OperationalError as error:
            logger.warning("%s", error)
            pause = min(pause * 2, MAX_BACKOFF_SECONDS)


def _restart_if_stopped(cluster: Cluster, home: DataFolder) -> None:
    # A folder that was removed must not come back as an empty catalog.
    if cluster.exists():
        with _start_lock(home):
            if not cluster.address():
                logger.warning("Postgres has stopped. Starting it again.")
                cluster.start()


@contextmanager
def _wrap_errors(home: DataFolder) -> Iterator[None]:
    """Re-raise a failure to start Postgres as Django's `OperationalError`."""
    try:
        yield
    except subprocess.SubprocessError as error:
        raise OperationalError(f"Postgres did not start; see {home.postgres / 'log'}") from error
    except (OSError, RuntimeError, ValueError) as error:
        raise OperationalError(str(error)) from error


def _start_lock(home: DataFolder) -> InterProcessLock:
    return InterProcessLock(home.path / "postgres-start.lock")


def _register_and_start(home: DataFolder) -> SocketAddress:
    home.create()
    # A shared file lock counts the users, because the kernel releases it however a process ends.
    users = InterProcessReaderWriterLock(home.path / "postgres-users.lock")
    users.acquire_read_lock()
    with _start_lock(home), _block_signals():
        cluster = Cluster(home.postgres)
        atexit.register(_unregister, cluster, users)
        return cluster.address() or cluster.start()


def _unregister(cluster: Cluster, users: InterProcessReaderWriterLock) -> None:
    """Release this process's shared lock, and stop the server if no other process uses it."""
    with _block_signals():
        users.release_read_lock()
        if users.acquire_write_lock(blocking=False):
            cluster.stop()
            users.release_write_lock()


@contextmanager
def _block_signals() -> Iterator[None]:
    """Defer SIGINT and SIGTERM to the end of the block, so that no server is left half started or stopped."""
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)
