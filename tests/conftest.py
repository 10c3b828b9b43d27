import gc
import os
import shutil
from pathlib import Path

import hypothesis
import pytest
from django.urls import reverse
from hypothesis.internal.conjecture import providers
from playwright.sync_api import expect, sync_playwright

from accounts.models import Role, Team, User
from tests.catalog.lookups.replay import replay  # noqa: F401
from tests.catalog.records import BOOK, load
from tests.database_flush import requests_finish, spare_an_unchanged_term_cache  # noqa: F401
from tests.installation import installation  # noqa: F401

PASSWORD = "folio quarto octavo"
CHECKOUT = Path(__file__).resolve().parent.parent
SLOW_FOLDERS = {"browser", "faults", "limits", "site"}
SLOW_FIXTURES = {"first_release", "installation", "reference_data", "transactional_db"}

hypothesis.settings.register_profile(
    "random",
    deadline=None,
    database=None,
    derandomize=False,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.register_profile(
    "repeatable", hypothesis.settings.get_profile("random"), derandomize=True
)
hypothesis.settings.load_profile("repeatable")
# Hypothesis also draws on the constants of whichever of our modules have been imported so far. That depends
# on which tests a worker happened to run before, so even derandomized examples would differ from run to run.
pytest.MonkeyPatch().setattr(providers, "_get_local_constants", providers.Constants)
# Long enough that no test depends on the speed of the machine.
BROWSER_TIMEOUT_MS = 60_000
expect.set_options(timeout=BROWSER_TIMEOUT_MS)
# After following a link, Playwright would click a button as soon as it is drawn, which can be before htmx has
# loaded. It does wait for whatever is disabled.
DISABLED_UNTIL_SCRIPTS_RUN = """{
    const observer = new MutationObserver(() => {
        document.documentElement.setAttribute("aria-disabled", "true");
        observer.disconnect();
    });
    observer.observe(document, { childList: true });
    addEventListener("DOMContentLoaded", () => {
        observer.disconnect();
        document.documentElement.removeAttribute("aria-disabled");
    });
}"""


def make_user(username, role, *teams):
    user = User.objects.create_user(username, PASSWORD, role=role)
    user.teams.set(teams)
    return user


@pytest.fixture
def team(db):
    return Team.objects.default()


@pytest.fixture
def other_team(team):
    return Team.objects.create(name="Special collections")


@pytest.fixture
def cataloguer(team):
    return make_user("test-cataloguer", Role.CATALOGUER, team)


@pytest.fixture
def outsider(other_team):
    return make_user("test-outsider", Role.CATALOGUER, other_team)


@pytest.fixture
def reader(db):
    return make_user("test-reader", Role.READER)


@pytest.fixture
def administrator(team):
    return make_user("test-administrator", Role.ADMINISTRATOR, team)


@pytest.fixture
def book(team):
    return load(BOOK, team)


@pytest.fixture
def signed_in(client, cataloguer):
    client.force_login(cataloguer)
    return client


@pytest.fixture(scope="session")
def reference_data():
    """The folder of official vocabularies and real records, which is kept outside the repository."""
    named = os.environ.get("PRESSMARK_REFERENCE_DATA")
    root = Path(named or CHECKOUT.parent / "shared")
    for folder in (root / "data", root):
        if (folder / "vocabularies").is_dir():
            return folder
    give_up = pytest.fail if named else pytest.skip
    return give_up(f"No reference data in {root}: see docs/programmer/contributing.md.")


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            args=["--disable-background-networking", "--disable-component-update", "--disable-quic"],
        )


@pytest.fixture
def page(live_server, transactional_db, settings, browser, requests_finish):  # noqa: F811
    """A tab on the live site. A script error or a Content-Security-Policy violation fails the test."""
    settings.BASE_URL = live_server.url
    faults = []
    with browser.new_context(base_url=live_server.url) as context:
        context.set_default_timeout(BROWSER_TIMEOUT_MS)
        context.add_init_script(DISABLED_UNTIL_SCRIPTS_RUN)
        context.on("weberror", lambda event: faults.append(str(event.error)))
        context.expose_function("reportViolation", faults.append)
        context.add_init_script(
            """addEventListener("securitypolicyviolation", (event) =>
                reportViolation(`${event.violatedDirective} blocked ${event.blockedURI}`))"""
        )
        yield context.new_page()
    assert faults == []


@pytest.fixture
def sign_in():
    def sign_in(page, user):
        page.goto(reverse("accounts:sign-in"))
        page.get_by_label("Username").fill(user.username)
        page.get_by_label("Password").fill(PASSWORD)
        with page.expect_navigation():
            page.get_by_role("main").get_by_role("button", name="Sign in").click()

    return sign_in


def pytest_collection_modifyitems(items):
    for item in items:
        database = item.get_closest_marker("django_db")
        if (
            item.path.parent.name in SLOW_FOLDERS
            or SLOW_FIXTURES.intersection(item.fixturenames)
            or (database and database.kwargs.get("transaction"))
        ):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    """The cycle collector would otherwise scan every module and term again and again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)
