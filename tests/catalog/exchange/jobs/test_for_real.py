"""With real worker processes, and a real browser."""

import os
import signal

import psutil
import pytest
from django.db import connection
from playwright.sync_api import expect

from catalog.exchange.importer import BATCH
from catalog.models import Import, Record
from catalog.models.imports import State
from tests.config.conftest import installation  # noqa: F401
from tests.waits import eventually

from .conftest import press, upload, work, works

pytestmark = pytest.mark.usefixtures("real_queue")


def query(sql):
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return cursor.description and cursor.fetchall()


def test_a_worker_killed_mid_job_is_replaced_and_the_job_resumes(signed_in, team, installation):  # noqa: F811
    job = upload(signed_in, team, works(BATCH + 50))
    press(signed_in, job, "start")
    # The second batch halts here, with its records written and not yet committed.
    query(f"""
        CREATE FUNCTION halt() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN PERFORM pg_advisory_xact_lock(4242); RETURN NEW; END';
        CREATE TRIGGER halt BEFORE UPDATE ON catalog_import FOR EACH ROW
            WHEN (NEW.units_done > {BATCH}) EXECUTE FUNCTION halt();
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
        assert Record.objects.count() == BATCH
    finally:
        query("SELECT pg_advisory_unlock_all()")
        query("DROP FUNCTION halt CASCADE")
    query("UPDATE procrastinate_workers SET last_heartbeat = now() - interval '1 minute'")

    eventually(Import.objects.filter(state=State.DONE).exists)
    labels = sorted(f"Volume {n}" for n in range(BATCH + 50))
    assert sorted(Record.objects.values_list("label", flat=True)) == labels
    assert sorted(job.lines.filter(result="created").values_list("label", flat=True)) == labels
    server.press_ctrl_c()
    stopped = server.wait()
    assert stopped.returncode == 0
    assert "Starting another" in stopped.stderr


def test_a_cataloguer_pastes_watches_and_exports(page, sign_in, cataloguer):
    sign_in(page, cataloguer)
    page.get_by_text("Menu").click()
    page.get_by_role("link", name="Import", exact=True).click()
    page.get_by_label("Or paste records").fill(works(2))
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Start the import").click()
    expect(page.get_by_role("progressbar", name="Waiting")).to_be_visible()
    work(Import.objects.get())
    page.get_by_text("2 new").wait_for()

    page.goto("/search?q=volume")
    page.get_by_label("Volume 1").check()
    page.get_by_role("button", name="Export ticked").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download", exact=True).click()
    exported = download.value.path().read_text()
    assert ("Volume 1" in exported, "Volume 0" in exported) == (True, False)
