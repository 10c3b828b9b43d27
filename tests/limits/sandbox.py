"""Running something in a child process that has little memory and little time, and what to try it with."""

import gzip
import multiprocessing
import random
import resource
from pathlib import Path

MB = 2**20
CPU_SECONDS = 20


def bomb():
    """Four gigabytes in a few kilobytes."""
    return gzip.compress(gzip.compress(bytes(MB)) * 4000)


def spaces_gzipped(megabytes):
    """With enough noise to stay within the ratio that is allowed."""
    return gzip.compress(b" " * MB + random.Random(0).randbytes(5000).hex().encode()) * megabytes


def capped(function, *arguments, memory=1024 * MB):
    """What it returns, or else the exception. `memory` is over and above what the tests already hold."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_run, args=(sender, memory, function, arguments))
    child.start()
    sender.close()
    with receiver:
        try:
            return receiver.recv()
        except EOFError:
            child.join()
            raise AssertionError(f"The child was ended by signal {-child.exitcode}.") from None
        finally:
            child.join()


def _run(sender, memory, function, arguments):
    held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    limits = {resource.RLIMIT_AS: held + memory, resource.RLIMIT_CPU: CPU_SECONDS, resource.RLIMIT_CORE: 0}
    for which, limit in limits.items():
        resource.setrlimit(which, (limit, limit))
    try:
        sender.send(function(*arguments))
    except Exception as error:  # noqa: BLE001 - the test judges it
        sender.send(f"{type(error).__name__}: {error}")
