"""The web server: granian's supervisor in this process, Django in its workers."""

import atexit
import gc
import multiprocessing
import os
import signal
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from ipaddress import ip_address
from typing import Self

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.core.wsgi import get_wsgi_application
from granian.constants import Interfaces
from granian.log import LogLevels
from granian.server import Server

from . import database, request_body

THREADS_PER_WORKER = 4
SHUTDOWN_TIMEOUT_SECONDS = 5


@dataclass(frozen=True)
class Endpoint:
    """The IP address and port to listen on."""

    address: str
    port: int

    @classmethod
    def find_free(cls, host: str, port: int) -> Self:
        """Return the endpoint if its port is free, or else raise OSError. Port 0 picks a free one.

        Granian would not raise: it shares a port with another granian.
        """
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        with socket.socket(family) as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
            return cls(*probe.getsockname()[:2])

    @property
    def is_wildcard(self) -> bool:
        return ip_address(self.address).is_unspecified

    @property
    def reachable_address(self) -> str:
        """The address to connect to, which is loopback for a wildcard."""
        if not self.is_wildcard:
            return self.address
        return "::1" if ":" in self.address else "127.0.0.1"

    @property
    def url(self) -> str:
        host = self.reachable_address
        return f"http://[{host}]:{self.port}" if ":" in host else f"http://{host}:{self.port}"

    def is_listening(self) -> bool:
        try:
            socket.create_connection((self.reachable_address, self.port), timeout=1).close()
        except OSError:
            return False
        return True


def serve(endpoint: Endpoint, *, workers: int, when_listening: Callable[[], None]) -> None:
    """Serve until interrupted or terminated."""
    # A forked worker would inherit this process's database sockets and threads.
    multiprocessing.set_start_method("spawn", force=True)
    server = Server(
        settings.WSGI_APPLICATION,
        address=endpoint.address,
        port=endpoint.port,
        interface=Interfaces.WSGI,
        workers=workers,
        blocking_threads=THREADS_PER_WORKER,
        respawn_failed_workers=True,
        workers_kill_timeout=SHUTDOWN_TIMEOUT_SECONDS,
        log_level=LogLevels.error,
        log_dictconfig={**settings.LOGGING, "loggers": dict(settings.LOGGING["loggers"])},
    )
    under_nohup = signal.getsignal(signal.SIGHUP) is signal.SIG_IGN

    def announce() -> None:
        while not endpoint.is_listening():
            time.sleep(0.05)
        when_listening()

    @server.on_startup
    def started() -> None:
        # Granian takes a hang-up as an order to reload, and so would outlive its terminal.
        signal.signal(signal.SIGHUP, signal.SIG_IGN if under_nohup else server.signal_handler_interrupt)
        threading.Thread(target=announce, daemon=True).start()

    server.serve(target_loader=_start_worker, wrap_loader=False)


def _start_worker() -> WSGIHandler:
    """Set up a web worker process, and return its WSGI application."""
    # A worker that gets Ctrl-C and its supervisor's signal together can hang, so it leaves
    # the terminal's process group.
    os.setsid()
    # Exit handlers run in reverse order, so this is the last. Python would go on to end any of granian's
    # threads that asked for the interpreter, which Rust takes for a panic.
    atexit.register(os._exit, 0)
    with _freeze_loaded_objects():
        application = get_wsgi_application()
        import_module(settings.ROOT_URLCONF)
    database.register_process()
    atexit.register(database.disconnect)
    threading.Thread(target=_stop_with_supervisor, daemon=True).start()
    application.request_class = request_body.CompleteBodyRequest
    return application


@contextmanager
def _freeze_loaded_objects() -> Iterator[None]:
    """Exempt what the block loads from garbage collection, or requests would stall while it is scanned."""
    gc.disable()
    yield
    gc.freeze()
    # A large form makes tens of thousands of objects, and nearly all are freed without the collector.
    gc.set_threshold(20_000)
    gc.enable()


def _stop_with_supervisor() -> None:
    """Stop this worker when its supervisor exits, or it would hold the port against the next start."""
    if supervisor := multiprocessing.parent_process():
        supervisor.join()
        os.kill(os.getpid(), signal.SIGTERM)
