"""The job worker: procrastinate's worker, plus recovery of dead workers' jobs and triple store sync."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from typing import Any

from procrastinate import App, signals
from procrastinate.contrib.django import app
from procrastinate.contrib.django.django_connector import DjangoConnector
from procrastinate.exceptions import ConnectorException
from procrastinate.manager import JobManager
from psycopg import OperationalError
from psycopg_pool import PoolTimeout

from catalog.api.sparql import sync

from . import supervisor

SYNC_STOP_TIMEOUT_SECONDS = 2
SECONDS_BETWEEN_HEARTBEATS = 2
SECONDS_UNTIL_PRESUMED_DEAD = 15
# Far longer, because a worker that was only slow fails once its row has been pruned.
SECONDS_UNTIL_PRUNED = 3600

logger = logging.getLogger(__name__)


class _RetryingJobManager(JobManager):
    """A job manager that retries once when recording how a job ended.

    Otherwise the job would stay marked as running for as long as its worker lived. The retry has a new
    connection. If that fails too, the worker loses the database and its jobs are requeued.
    """

    async def finish_job(self, *args: Any, **kwargs: Any) -> None:
        await _retry_once(partial(super().finish_job, *args, **kwargs))

    async def retry_job(self, *args: Any, **kwargs: Any) -> None:
        await _retry_once(partial(super().retry_job, *args, **kwargs))


async def _retry_once(record: Callable[[], Awaitable[None]]) -> None:
    try:
        await record()
    except ConnectorException as error:
        if not isinstance(error.__cause__, OperationalError) or isinstance(error.__cause__, PoolTimeout):
            raise
        await record()


def run() -> None:
    """Run jobs until interrupted or terminated. A running job is asked to stop, and is requeued."""
    with (
        # In a thread of its own, or it would wait its turn behind a long import.
        supervisor.run_in_thread(sync.run_sync_loop, timeout=SYNC_STOP_TIMEOUT_SECONDS),
        app.replace_connector(DjangoConnector().get_worker_connector()) as queue,
    ):
        queue.job_manager = _RetryingJobManager(queue.connector)
        asyncio.run(_run_with_reconnects(queue))


async def _run_with_reconnects(queue: App) -> None:
    stopping = asyncio.Event()
    with signals.on_stop(stopping.set):
        while not stopping.is_set():
            try:
                await _run_while_connected(queue, stopping)
            except ConnectorException as error:
                logger.warning("The job worker is waiting for the database: %s", error.__cause__)
            with suppress(TimeoutError):
                await asyncio.wait_for(stopping.wait(), SECONDS_BETWEEN_HEARTBEATS)


async def _run_while_connected(queue: App, stopping: asyncio.Event) -> None:
    """Run procrastinate's worker until `stopping` is set or it loses the database, when it gives up."""
    async with queue.open_async():
        worker = asyncio.create_task(
            queue.run_worker_async(
                delete_jobs="successful",
                fetch_job_polling_interval=SECONDS_BETWEEN_HEARTBEATS,
                update_heartbeat_interval=SECONDS_BETWEEN_HEARTBEATS,
                stalled_worker_timeout=SECONDS_UNTIL_PRUNED,
                shutdown_graceful_timeout=0,
                install_signal_handlers=False,
            )
        )
        tasks = [
            worker,
            asyncio.create_task(_requeue_stalled_jobs(queue)),
            asyncio.create_task(stopping.wait()),
        ]
        await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in tasks:
            task.cancel()
        with suppress(asyncio.CancelledError):
            await worker


async def _requeue_stalled_jobs(queue: App) -> None:
    """Keep requeueing dead workers' jobs. A periodic job would have to wait behind a long import."""
    jobs = queue.job_manager
    while True:
        # Another worker may get to a job first.
        with suppress(ConnectorException):
            for job in await jobs.get_stalled_jobs(seconds_since_heartbeat=SECONDS_UNTIL_PRESUMED_DEAD):
                await jobs.retry_job(job)
        await asyncio.sleep(SECONDS_BETWEEN_HEARTBEATS)
