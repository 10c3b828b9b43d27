"""An import resumes after its real worker process is killed."""

import os
import signal

import psutil
import pytest
from django.db import connection

from catalog.exchange.importer import BATCH_SIZE
from catalog.models import Import, Record
from catalog.models.imports import ImportState
from tests.waits import eventually

from .conftest import press, upload, works

pytestmark = pytest.mark.usefixtures("real_queue")


def query(sql):
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return cursor.description and cursor.fetchall()


def test_a_worker_killed_mid_job_is_replaced_and_the_job_resumes(signed_in, team, installation):
    job = upload(signed_in, team, works(BATCH_SIZE + 50))
    press(signed_in, job, "start")
    # The second batch halts here, with its records written and not yet committed.
    query(f"""
        CREATE FUNCTION halt() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN PERFORM pg_advisory_xact_lock(4242); RETURN NEW; END';
        CREATE TRIGGER halt BEFORE UPDATE ON catalog_import FOR EACH ROW
            WHEN (NEW.units_done > {BATCH_SIZE}) EXECUTE FUNCTION halt();
        """)
    try:
        query("SELECT pg_advisory_lock(4242)")
        database = connection.settings_dict
        url = f"postgres://postgres@/{database['NAME']}?host={database['HOST']}"
        server = installation.serve(DATABASE_URL=url)
        eventually(lambda: query("SELECT 1 FROM pg_locks WHERE objid = 4242 AND NOT granted"))
        [worker] = [
            each for each in psutil.Process(server.process.pid).children() if "worker" in each.cmdline()
        ]
        os.kill(worker.pid, signal.SIGKILL)
        assert Record.objects.count() == BATCH_SIZE
    finally:
        query("SELECT pg_advisory_unlock_all()")
        query("DROP FUNCTION halt CASCADE")
    query("UPDATE procrastinate_workers SET last_heartbeat = now() - interval '1 minute'")

    eventually(Import.objects.filter(state=ImportState.DONE).exists)
    labels = sorted(f"Volume {n}" for n in range(BATCH_SIZE + 50))
    assert sorted(Record.objects.values_list("label", flat=True)) == labels
    assert sorted(job.lines.filter(result="created").values_list("label", flat=True)) == labels
    server.press_ctrl_c()
    stopped = server.wait()
    assert stopped.returncode == 0
    assert "Starting another" in stopped.stderr
