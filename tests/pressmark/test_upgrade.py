"""A catalog that the first release's own code made, opened by today's."""

import json
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest

from tests.catalog.marc_files import marc_book, marc_file
from tests.catalog.records import BOOK, PROLOGUE, canonical_triples
from tests.conftest import PASSWORD
from tests.installation import Installation
from tests.waits import SECONDS_BEFORE_GIVING_UP, eventually

# The first release runs this, so `pressmark` and `tests` are its own. No worker runs, so the import waits.
A_DAYS_WORK = f"""
import json
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from pressmark.accounts import links, tokens
from pressmark.accounts.models import Role, Team, User
from pressmark.catalog.models import Record
from tests.catalog.desk.tabs import Tab

assert Record.__module__ == "pressmark.catalog.models.record"
team = Team.objects.default()
user = User.objects.create_user("test-administrator", {PASSWORD!r}, role=Role.ADMINISTRATOR)
user.teams.add(team)
client = Client(HTTP_HOST="localhost")
client.post("/accounts/sign-in", {{"username": user.username, "password": {PASSWORD!r}}})

work = Record.objects.get(kind="work", label="Walden")
form = Tab.editing(client, work)
form.showing("Two years by a pond.")[0].text = "Two years and two months by a pond."
form.save()
form = Tab(client, "/new/book")
form.type("Title", "An unfinished tide table", "Work")
draft = form.keep()

upload = SimpleUploadedFile("queued.mrc", open("queued.mrc", "rb").read())
queued = client.post("/imports/", {{"team": team.pk, "chosen": upload}})["Location"]
assert client.post(queued + "/start").status_code == 302

print(json.dumps(dict(
    session=client.cookies["sessionid"].value,
    token=tokens.issue(user, "A script"),
    invitation=links.issue(User.objects.create_user("test-invited", role=Role.READER)).url,
    work=work.get_absolute_url(),
    draft=draft,
    queued=queued,
)))
"""
SETTINGS = {"PRESSMARK_SPARQL_URL": "off", "PRESSMARK_BASE_URL": "http://localhost"}
EXPORT = ("export", "--model", "bibliotek-o", "--format", "nt")


def output(installation, *arguments, **environment):
    result = installation.run(*arguments, **environment)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def upgraded(first_release):
    with tempfile.TemporaryDirectory(prefix="pressmark-") as name:
        site, folder = Installation(Path(name)), Path(name)
        site.environment |= SETTINGS
        (folder / "book.ttl").write_text(PROLOGUE + BOOK)
        (folder / "book.xml").write_bytes(marc_file("xml", marc_book()))
        (folder / "queued.mrc").write_bytes(marc_file("mrc", marc_book(2, "Queued before the upgrade")))
        today, site.program = site.program, [sys.executable, "-m", "pressmark.config.cli"]
        old = {"PYTHONPATH": str(first_release)}
        try:
            output(site, "import", "book.ttl", "book.xml", **old)
            made = json.loads(site.python(A_DAYS_WORK, **old))
            made["export"] = output(site, *EXPORT, **old)
            output(site, "backup", "backup.zip", **old)
            site.program = today
            made["export_today"] = output(site, *EXPORT)
            yield SimpleNamespace(**made, url=site.serve().url, backup=folder / "backup.zip")
        finally:
            site.stop_everything()


def get(upgraded, path, **headers):
    return httpx.get(upgraded.url + path, headers=headers, timeout=SECONDS_BEFORE_GIVING_UP, trust_env=False)


def get_signed_in(upgraded, path):
    return get(upgraded, path, Cookie=f"sessionid={upgraded.session}")


def test_its_data_folder_opens_with_every_statement(upgraded):
    assert "Łódź café" in upgraded.export
    assert canonical_triples(upgraded.export_today, "nt") == canonical_triples(upgraded.export, "nt")


def test_its_records_keep_their_addresses_history_and_search_entries(upgraded):
    assert "two months" in get(upgraded, upgraded.work).text
    assert "Two years by a pond." in get_signed_in(upgraded, f"{upgraded.work}/revisions/1").text
    assert upgraded.work in get(upgraded, "/search?q=thoreau").text


def test_its_sessions_stay_signed_in(upgraded):
    assert get(upgraded, "/accounts/people", Accept="text/html").status_code == 302
    assert "test-invited" in get_signed_in(upgraded, "/accounts/people").text


def test_its_tokens_and_invitations_still_work(upgraded):
    assert get(upgraded, "/api/works", Authorization=f"Bearer {upgraded.token}x").status_code == 401
    assert get(upgraded, "/api/works", Authorization=f"Bearer {upgraded.token}").status_code == 200
    assert "Type it again" in get(upgraded, httpx.URL(upgraded.invitation).path).text


def test_its_drafts_reopen(upgraded):
    assert "An unfinished tide table" in get_signed_in(upgraded, upgraded.draft).text


def test_its_queued_jobs_run(upgraded):
    assert "Queued before the upgrade" not in upgraded.export_today
    eventually(lambda: "Queued before the upgrade" in get(upgraded, "/search?q=queued").text)


def test_its_backups_restore(upgraded, installation):
    installation.environment |= SETTINGS
    output(installation, "restore", upgraded.backup)
    assert canonical_triples(output(installation, *EXPORT), "nt") == canonical_triples(upgraded.export, "nt")
