"""Importing and exporting in a browser."""

import pytest
from playwright.sync_api import expect

from catalog.models import Import
from tests.catalog.exchange.jobs.conftest import real_queue, work, works  # noqa: F401

pytestmark = pytest.mark.usefixtures("real_queue")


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
