from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse
from procrastinate.contrib.django import app
from procrastinate.contrib.django.models import ProcrastinateJob

from catalog.models import Import
from tests.catalog.records import PROLOGUE, title


def works(count):
    return PROLOGUE + "".join(f":w{n} a bf:Work ; {title(f'Volume {n}')} .\n" for n in range(count))


def upload(client, team, text="", **files):
    chosen = [
        SimpleUploadedFile(name, data if isinstance(data, bytes) else data.encode())
        for name, data in files.items()
    ]
    response = client.post(reverse("exchange:imports"), {"chosen": chosen, "text": text, "team": team.pk})
    assert response.status_code == 302
    return Import.objects.first()


def press(client, job, action, **data):
    response = client.post(reverse(f"exchange:{action}", args=[job.pk]), data)
    job.refresh_from_db()
    return response


def work(job, should_abort=lambda: False):
    """Run the queued jobs in this thread, where they can see the test's transaction."""
    for queued in ProcrastinateJob.objects.order_by("pk"):
        task = app.tasks[queued.task_name]
        task(*[SimpleNamespace(should_abort=should_abort)] * task.pass_context, **queued.args)
    empty_the_queue()
    job.refresh_from_db()


def empty_the_queue():
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM procrastinate_jobs; DELETE FROM procrastinate_workers")


@pytest.fixture
def real_queue(transactional_db):
    """Django's flush passes over procrastinate's tables, whose models are unmanaged."""
    yield
    empty_the_queue()
