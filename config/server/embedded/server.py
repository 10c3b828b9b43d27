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

from config.data_folder import Home

from .cluster import Address, Cluster

SECONDS_BETWEEN_LOOKS = 1
LONGEST_PAUSE = 30

logger = logging.getLogger(__name__)


@cache
def start(home: Home) -> Address:
    """Start the server or join the running one. The last process to exit stops it."""
    with _failure_explained(home):
        return _join(home)


def keep_running(home: Home, stopping: threading.Event) -> None:
    """For a process that has joined the server and will stay: start it again whenever it dies."""
    cluster, pause = Cluster(home.postgres), SECONDS_BETWEEN_LOOKS
    while not stopping.wait(pause):
        try:
            with _failure_explained(home):
                _revive(cluster, home)
            pause = SECONDS_BETWEEN_LOOKS
        except OperationalError as error:
            logger.warning("%s", error)
            pause = min(pause * 2, LONGEST_PAUSE)


def _revive(cluster: Cluster, home: Home) -> None:
    # A folder that was removed must not come back as an empty catalog.
    if cluster.exists():
        with _turn_to_start(home):
            if not cluster.address():
                logger.warning("Postgres has stopped. Starting it again.")
                cluster.start()


@contextmanager
def _failure_explained(home: Home) -> Iterator[None]:
    try:
        yield
    except subprocess.SubprocessError as error:
        raise OperationalError(f"Postgres did not start; see {home.postgres / 'log'}") from error
    except (OSError, RuntimeError, ValueError) as error:
        raise OperationalError(str(error)) from error


def _turn_to_start(home: Home) -> InterProcessLock:
    return InterProcessLock(home.path / "postgres-start.lock")


def _join(home: Home) -> Address:
    home.create()
    # A shared file lock counts the users, because the kernel releases it however a process ends.
    users = InterProcessReaderWriterLock(home.path / "postgres-users.lock")
    users.acquire_read_lock()
    with _turn_to_start(home), _uninterrupted():
        cluster = Cluster(home.postgres)
        atexit.register(_leave, cluster, users)
        return cluster.address() or cluster.start()


def _leave(cluster: Cluster, users: InterProcessReaderWriterLock) -> None:
    with _uninterrupted():
        users.release_read_lock()
        if users.acquire_write_lock(blocking=False):
            cluster.stop()
            users.release_write_lock()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C back until the end, so that no server is left half started or half stopped."""
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)
