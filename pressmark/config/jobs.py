"""The job worker: procrastinate's, which also takes over the jobs of workers that died.

It keeps the triple store in step, too.
"""

import asyncio
from contextlib import suppress

from procrastinate import App
from procrastinate.contrib.django import app
from procrastinate.contrib.django.django_connector import DjangoConnector
from procrastinate.exceptions import ConnectorException

from pressmark.catalog.sparql import following
from pressmark.config import supervision

SECONDS_TO_FINISH_A_BATCH = 2
SECONDS_BETWEEN_HEARTBEATS = 2
SECONDS_UNTIL_PRESUMED_DEAD = 15
# Far longer, because a worker that was only slow fails once it has been forgotten.
SECONDS_UNTIL_FORGOTTEN = 3600


def work() -> None:
    """Run jobs until interrupted or terminated. A job in hand is asked to stop, and queued again."""
    with (
        # In a thread of its own, or it would wait its turn behind a long import.
        supervision.alongside(following.follow, patience=SECONDS_TO_FINISH_A_BATCH),
        app.replace_connector(DjangoConnector().get_worker_connector()) as queue,
    ):
        asyncio.run(_work(queue))


async def _work(queue: App) -> None:
    async with queue.open_async():
        recovery = asyncio.create_task(_recover(queue))
        await queue.run_worker_async(
            delete_jobs="successful",
            fetch_job_polling_interval=SECONDS_BETWEEN_HEARTBEATS,
            update_heartbeat_interval=SECONDS_BETWEEN_HEARTBEATS,
            stalled_worker_timeout=SECONDS_UNTIL_FORGOTTEN,
            shutdown_graceful_timeout=0,
        )
        recovery.cancel()


async def _recover(queue: App) -> None:
    """Not a periodic job, which would wait its turn behind a long import."""
    jobs = queue.job_manager
    while True:
        # Another worker may get to a job first.
        with suppress(ConnectorException):
            for job in await jobs.get_stalled_jobs(seconds_since_heartbeat=SECONDS_UNTIL_PRESUMED_DEAD):
                await jobs.retry_job(job)
        await asyncio.sleep(SECONDS_BETWEEN_HEARTBEATS)
