"""Regenerate the manual's screenshots in docs/images/, by using a temporary site in Chromium.

Run it with `make screenshots`. It follows the steps of "Your first book", so it fails if they stop working.
"""

import os
import re
import secrets
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Locator, Page, expect, sync_playwright

IMAGES = Path(__file__).resolve().parent / "images"
MANAGE = IMAGES.parent.parent / "manage.py"
TIMEOUT_MS = 30_000
TITLE = "The country of the pointed firs"
# Invented records. Each has a credits note, which an import keeps as legacy text.
MARC_RECORDS = r"""=LDR  00000ngm a2200000 i 4500
=001  demo-1
=245  00$aTides of the Maine shore.
=264  \1$aPortland :$bHarbor Films,$c2019.
=508  \\$aDirector, Nora Hartwell ; photographer, Sam Okoro.

=LDR  00000ngm a2200000 i 4500
=001  demo-2
=245  00$aLighthouse keepers.
=264  \1$aPortland :$bHarbor Films,$c2021.
=508  \\$aProducer, Ines Duarte.
=949  \\$aShelf 9
"""


@contextmanager
def serve_samples() -> Iterator[str]:
    """Serve the sample records from a temporary data folder, and yield the set-up link."""
    # No setting of a real site, least of all its database, may reach this one.
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("PRESSMARK_", "DATABASE_URL", "DJANGO_"))
    }
    command = [sys.executable, MANAGE, "serve", "--demo", "--port", "0", "--workers", "1"]
    with TemporaryDirectory(prefix="pressmark-") as home:
        settings = {"PRESSMARK_HOME": home, "PRESSMARK_OFFLINE": "1", "PRESSMARK_SPARQL_URL": "off"}
        with subprocess.Popen(command, env=inherited | settings, stdout=subprocess.PIPE, text=True) as server:
            try:
                link = next((line.strip() for line in server.stdout or () if "/set-up/" in line), None)
                yield link or sys.exit("The site did not start.")
            finally:
                server.terminate()


def capture(page: Page, name: str, height: int, width: int = 1000) -> None:
    """Save the top of the page as images/NAME.png."""
    page.set_viewport_size({"width": width, "height": height})
    page.mouse.move(0, 0)
    page.wait_for_function("() => !document.querySelector('.htmx-request')")
    if page.evaluate("() => performance.getEntriesByType('navigation')[0].responseStatus") != HTTPStatus.OK:
        sys.exit(f"{page.url} is an error page.")
    page.evaluate("() => scrollTo(0, 0)")
    page.screenshot(path=IMAGES / f"{name}.png", animations="disabled")
    page.set_viewport_size({"width": 1280, "height": 900})


def find_input(page: Page, kind: str, label: str) -> Locator:
    """Return the first input with this label, in the editor's form for a Work, Instance or Item."""
    form = page.get_by_role("region", name=kind, exact=True)
    return form.get_by_label(label, exact=True).and_(form.locator("input, textarea")).first


def pick(field: Locator, text: str, option: str) -> None:
    field.fill(text)
    with field.page.expect_response(re.compile("/editor/(pick|value)")):
        field.page.get_by_role("option", name=option).first.click()


def follow(page: Page, link: str) -> None:
    with page.expect_navigation():
        page.get_by_role("link", name=link, exact=True).first.click()


def save(page: Page) -> None:
    with page.expect_navigation():
        page.get_by_role("button", name="Save", exact=True).click()


def create_administrator(page: Page, link: str) -> None:
    page.goto(link)
    page.get_by_label("Username").fill("nora")
    password = secrets.token_urlsafe()
    for field in page.locator("[type=password]").all():
        field.fill(password)
    with page.expect_navigation():
        page.get_by_role("button", name="Create administrator").click()


def catalogue_a_book(page: Page) -> None:
    follow(page, "New")
    capture(page, "new", 608)
    follow(page, "Book")
    find_input(page, "Work", "Title").fill(TITLE)
    pick(find_input(page, "Work", "Agent"), "Jewett, Sarah Orne", "Create a new person")
    pick(find_input(page, "Work", "Language"), "English", "English")
    find_input(page, "Work", "Subject").fill("Maine")
    pick(find_input(page, "Instance", "Agent"), "Houghton, Mifflin", "Create a new organization")
    for label, text in {"Place": "Boston", "Date": "1896", "Extent": "213 pages"}.items():
        find_input(page, "Instance", label).fill(text)
    page.get_by_role("button", name="Add an Item").click()
    find_input(page, "Item", "Shelf mark").fill("PS2132 .C6 1896")
    expect(page.locator("#preview")).to_contain_text("PS2132")
    expect(page.locator("#draft-state")).to_have_text("Draft saved")
    capture(page, "editor", 900, width=1400)
    save(page)
    page.reload()
    capture(page, "record", 714)


def revise_the_book(page: Page) -> None:
    follow(page, "Edit")
    find_input(page, "Instance", "Extent").fill("iv, 213 pages")
    find_input(page, "Instance", "Place").fill("Boston and New York")
    save(page)
    follow(page, "History")
    page.goto(f"{page.url}/compare?from=1&to=2")
    capture(page, "history", 450)


def search(page: Page) -> None:
    page.goto("/search?q=whale")
    capture(page, "search", 480)


def import_and_clean_up(page: Page) -> None:
    page.goto("/imports/")
    page.locator("textarea").fill(MARC_RECORDS)
    page.get_by_role("button", name="Preview").click()
    start = page.get_by_role("button", name="Start the import")
    start.wait_for()
    capture(page, "import", 690)
    start.click()
    page.get_by_text("Export its records").wait_for()
    page.goto("/cleanup/")
    capture(page, "clean-up", 375)


def main() -> None:
    expect.set_options(timeout=TIMEOUT_MS)
    with serve_samples() as link, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            # Text without coloured fringes compresses better.
            args=["--disable-background-networking", "--disable-component-update", "--disable-lcd-text"],
        )
        page = browser.new_page(base_url=link.partition("/accounts/")[0], color_scheme="light")
        page.set_default_timeout(TIMEOUT_MS)
        create_administrator(page, link)
        for step in (catalogue_a_book, revise_the_book, search, import_and_clean_up):
            step(page)


if __name__ == "__main__":
    main()
