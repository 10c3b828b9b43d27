from urllib.parse import urlencode

import pytest
from django.test import Client

from tests.catalog.editor.copy_cataloguing.conftest import sru  # noqa: F401
from tests.catalog.editor.drafts.tabs import Tab
from tests.catalog.exchange.jobs.conftest import empty_the_queue, works
from tests.catalog.lookups.conftest import prompt, services  # noqa: F401
from vocab import cache

from .awkward_text import Findings
from .sample_catalog import furnish


@pytest.fixture
def things(team, administrator, sru, prompt):  # noqa: F811
    """What the examples of the routes are filled in with."""
    furnished = furnish(team, administrator, sru)
    yield furnished | _bodies(administrator, furnished["work"])
    empty_the_queue()
    cache.expire()


def _bodies(administrator, work):
    client = Client()
    client.force_login(administrator)
    form = Tab(client, "/new/book")
    form.type("Title", "Tides", "Work")
    form.press("Add subject")
    form.type("Subject", "Tides")
    return {
        "form": urlencode(form.data() | {"draft.sequence": 1}, doseq=True),
        "header": urlencode({"record": form.data()["record"][0]}),
        "subdivide": form.form.xpath(".//button[@aria-label='Subdivide subject']/@hx-post")[0],
        "turtle": works(1),
        "turtle_of_work": client.get(f"{work}.ttl").text.replace("Two years", "Three years"),
    }


@pytest.fixture
def findings():
    return Findings()


@pytest.fixture
def admin(client, administrator):
    client.force_login(administrator)
    client.raise_request_exception = False
    yield client
    cache.expire()
