"""Parallel processing of pieces in worker processes, in order and with bounded read-ahead."""

import gc
import os
import pickle
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context, parent_process
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any, TypeVar

from catalog.exchange.garbage_collection import gc_disabled
from vocab.terms import Vocabulary

from .base import Piece

T = TypeVar("T")
PieceTask = Callable[[Piece, Vocabulary], T]

# A pool starts only after this much CPU time, and if the estimated work left is at least the second figure.
SECONDS_BEFORE_POOL = 0.5
MIN_SECONDS_FOR_POOL = 2
_BATCH_BYTES, _BATCH_PIECES = 96 * 1024, 50
_BATCHES_AHEAD, _BYTES_AHEAD = 8, 64 * 1024 * 1024

_worker_state: tuple[PieceTask[Any], Vocabulary]


def count_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_pieces(
    task: PieceTask[T], pieces: Iterable[Piece], vocabulary: Vocabulary, processes: int
) -> Iterator[tuple[Piece, T]]:
    """Yield each piece with the result of `task` on it, in order.

    Processes are slow to start, so the work stays in this one until it is clear that much remains.
    """
    remaining, spent = iter(pieces), 0.0
    for piece in remaining:
        start = time.thread_time()
        with gc_disabled():
            result = task(piece, vocabulary)
        spent += time.thread_time() - start
        yield piece, result
        much_remains = spent * (1 - piece.share) >= MIN_SECONDS_FOR_POOL * piece.share
        if processes > 1 and spent >= SECONDS_BEFORE_POOL and much_remains:
            yield from _map_in_pool(task, _batches(remaining), vocabulary, processes)


def _batches(pieces: Iterable[Piece]) -> Iterator[list[Piece]]:
    batch, size = [], 0
    for piece in pieces:
        batch.append(piece)
        size += len(piece.data)
        if size >= _BATCH_BYTES or len(batch) == _BATCH_PIECES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _map_in_pool(
    task: PieceTask[T], batches: Iterator[list[Piece]], vocabulary: Vocabulary, processes: int
) -> Iterator[tuple[Piece, T]]:
    ahead: deque[tuple[list[Piece], int, Future[bytes | None]]] = deque()

    def collect_oldest() -> Iterator[tuple[Piece, T]]:
        batch, _, future = ahead.popleft()
        packed = future.result()
        with gc_disabled():
            done = pickle.loads(packed) if packed else [task(piece, vocabulary) for piece in batch]
        return zip(batch, done, strict=True)

    with _start_pool(task, vocabulary, processes) as pool:
        try:
            for batch in batches:
                ahead.append((batch, sum(len(piece.data) for piece in batch), pool.submit(_run_batch, batch)))
                while len(ahead) > _BATCHES_AHEAD + 2 * processes or (
                    len(ahead) > 1 and sum(size for _, size, _ in ahead) > _BYTES_AHEAD
                ):
                    yield from collect_oldest()
            while ahead:
                yield from collect_oldest()
        finally:
            pool.shutdown(cancel_futures=True)


@contextmanager
def _start_pool(task: PieceTask[T], vocabulary: Vocabulary, processes: int) -> Iterator[ProcessPoolExecutor]:
    """Start a pool of forked processes, or of spawned ones where forking is unsafe.

    A fork has nothing to load, but is unsafe beside threads, such as a job worker's.
    """
    if sys.platform == "linux" and threading.active_count() == 1:
        yield ProcessPoolExecutor(processes, get_context("fork"), _init_worker, (task, vocabulary))
        return
    # Through a file, so that starting one process does not wait for the last to read its pipe.
    with NamedTemporaryFile(prefix="pressmark-task-") as assignment:
        pickle.dump((task, vocabulary), assignment)
        assignment.flush()
        yield ProcessPoolExecutor(processes, get_context("spawn"), _init_spawned_worker, (assignment.name,))


def _init_spawned_worker(path: str) -> None:
    # Loading takes a moment, in which Ctrl-C would print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with gc_disabled():
        _init_worker(*pickle.loads(Path(path).read_bytes()))


def _init_worker(task: PieceTask[Any], vocabulary: Vocabulary) -> None:
    global _worker_state  # noqa: PLW0603 - a pool has no other way to give a process its own state
    # Nothing that a fork inherits may be finalised: its connections and files are still the parent's.
    gc.freeze()
    # Ctrl-C reaches every process of the command, and the parent shuts the workers down cleanly.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    _worker_state = task, vocabulary


def _exit_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _run_batch(batch: list[Piece]) -> bytes | None:
    """Return a batch's pickled results, or None if they nest too deeply to pickle, as a long list does."""
    task, vocabulary = _worker_state
    with gc_disabled():
        done = [task(piece, vocabulary) for piece in batch]
        try:
            return pickle.dumps(done, pickle.HIGHEST_PROTOCOL)
        except RecursionError:
            return None
