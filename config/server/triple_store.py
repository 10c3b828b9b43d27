"""Runs the embedded triple store, an Oxigraph server on a loopback port that exits with this process."""

import fcntl
import logging
import shutil
import subprocess
import sysconfig
import threading
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import TextIO

import psutil
from django.conf import settings

from config.data_folder import TripleStoreFolder

from . import supervisor, web

POLL_SECONDS = 0.2
MAX_BACKOFF_SECONDS = 60

# The shell becomes Oxigraph, and leaves behind a reader of our pipe, which closes however we end. The reader
# then kills their process group. Oxigraph has no gentler way to stop: it recovers from its write-ahead log.
_EXIT_WITH_PARENT = ("/bin/sh", "-c", 'exec 3<&0; (read -r _ <&3; kill -s KILL 0) & exec "$@"', "sh")

logger = logging.getLogger(__name__)


def supervise() -> AbstractContextManager[None]:
    """Keep the store running during the block, without waiting for it to start.

    Do nothing if SPARQL is off or uses an external store.
    """
    is_ours = settings.SPARQL_ENABLED and not settings.SPARQL_URL
    return supervisor.run_in_thread(_keep_running) if is_ours else nullcontext()


def start(folder: TripleStoreFolder, port: int) -> subprocess.Popen[bytes]:
    """Start an Oxigraph server, which runs until its stdin is closed."""
    places = (sysconfig.get_path("scripts", scheme) for scheme in sysconfig.get_scheme_names())
    beside_python = shutil.which("oxigraph", path=":".join([sysconfig.get_path("scripts"), *places]))
    command = [beside_python or "oxigraph", "serve", f"--location={folder.data}", f"--bind=127.0.0.1:{port}"]
    with folder.log.open("wb") as log:
        return subprocess.Popen(
            [*_EXIT_WITH_PARENT, *command, f"--timeout-s={settings.SPARQL_SECONDS}"],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )


def _keep_running(stopping: threading.Event) -> None:
    """Run the store, restarting it with backoff, until `stopping` is set."""
    folder, pause = settings.HOME.sparql, POLL_SECONDS
    while not stopping.is_set():
        try:
            settings.HOME.create()
            folder.path.mkdir(exist_ok=True)
            with folder.address_file.open("a") as address_file:
                fcntl.flock(address_file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                answered = _run_once(folder, address_file, stopping)
            pause = POLL_SECONDS if answered else min(pause * 2, MAX_BACKOFF_SECONDS)
        except BlockingIOError:
            # Another process with this data folder runs the store. This one stands by.
            pause = POLL_SECONDS
        except OSError as error:
            logger.warning("Cannot run the triple store in %s: %s.", folder.path, error.strerror)
            pause = MAX_BACKOFF_SECONDS
        stopping.wait(pause)


def _run_once(folder: TripleStoreFolder, address_file: TextIO, stopping: threading.Event) -> bool:
    """Run the store until it needs a restart or `stopping` is set. Return whether it ever listened."""
    address_file.truncate(0)
    endpoint, listening = web.Endpoint.find_free("127.0.0.1", 0), False
    with start(folder, endpoint.port) as store:
        while not stopping.wait(POLL_SECONDS):
            if reason := _find_restart_reason(store, folder, endpoint):
                logger.warning("The triple store %s. Starting it again.", reason)
                break
            if not listening and (listening := endpoint.is_listening()):
                address_file.write(f"{endpoint.url}\n")
                address_file.flush()
        address_file.truncate(0)
    return listening


def _find_restart_reason(
    store: subprocess.Popen[bytes], folder: TripleStoreFolder, endpoint: web.Endpoint
) -> str:
    """Return why the store must be restarted, or "" if it is healthy."""
    if store.poll() is not None:
        last_log_line = folder.log.read_text(errors="replace").strip().rpartition("\n")[2]
        return f"ended with status {store.returncode}, after saying {last_log_line!r}"
    if folder.take_restart_request() == endpoint.url:
        return "would not stop a query that ran out of time"
    if not folder.data.is_dir() and folder.address():
        return "has lost its data folder"
    with suppress(psutil.Error):
        if psutil.Process(store.pid).memory_info().rss > settings.SPARQL_MEMORY_BYTES:
            return "took more memory than PRESSMARK_SPARQL_MEMORY_MB allows"
    return ""
