import json
import shutil
import zipfile
from pathlib import Path
from threading import Thread
from urllib.parse import quote

import httpx
import pytest
from django.conf import global_settings
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader

from accounts.models import Team
from catalog import store
from catalog.models import Record, Revision, SavedDraft, StoredProfile, Template
from catalog.models.changes import Datestamp, flush_backlog
from catalog.models.imports import Import, ImportState
from config.server.backups import dump
from config.server.backups.manifest import Manifest
from config.server.backups.tables import APP_LABELS, TRANSIENT_TABLES, is_catalog_empty, list_app_tables
from tests.catalog.records import EX
from tests.catalog.store.test_store import change
from tests.conftest import PASSWORD
from tests.installation import finish
from tests.waits import eventually
from vocab.models import CachedVocabulary
from vocab.terms import Kind, Term

KEPT = Path(__file__).with_name("backups")
pytestmark = pytest.mark.django_db(transaction=True)


def everything():
    with connection.cursor() as cursor:
        digest = "SELECT md5(string_agg(t::text, '' ORDER BY t::text)) FROM {} t"
        return {name: cursor.execute(digest.format(name)).fetchone() for name in list_app_tables()}


@pytest.fixture
def backup(book, cataloguer, tmp_path):
    call_command("backup", path := tmp_path / "catalog.zip")
    return path


@pytest.fixture
def command(installation):
    """Starts `pressmark` on the tests' own database."""
    host, port, name = (connection.settings_dict[each] for each in ("HOST", "PORT", "NAME"))
    url = f"postgres://postgres@{quote(host, safe='')}:{port}/{name}"

    def start(*arguments, largest_file=None):
        if largest_file:
            installation.program = [
                "sh",
                "-c",
                f'ulimit -f {largest_file // 1024}; exec "$@"',
                "sh",
                *installation.program,
            ]
        return installation.start(*arguments, DATABASE_URL=url)

    return start


def rewritten(path, member, rewrite):
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(changed := path.with_name("changed.zip"), "w") as new:
        for name in old.namelist():
            new.writestr(name, rewrite(old.read(name)) if name == member else old.read(name))
    return changed


def test_a_restore_brings_back_every_row_but_only_when_asked_to_overwrite(backup, book, cataloguer):
    before = everything()
    store.save([change(book["work"])], by=cataloguer)
    with pytest.raises(CommandError, match="Add --overwrite"):
        call_command("restore", backup)
    assert Record.objects.get(kind="work").revision == 2

    call_command("restore", backup, overwrite=True)
    assert everything() == before
    assert store.save([change(book["work"])], by=cataloguer)[0].revision == 2
    assert backup.stat().st_mode & 0o777 == 0o600


def test_a_backup_may_be_larger_than_a_plain_zip_allows(book, tmp_path, monkeypatch):
    before = everything()
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 1000)
    call_command("backup", tmp_path / "catalog.zip")
    call_command("restore", tmp_path / "catalog.zip", overwrite=True)
    assert everything() == before


def test_a_backup_is_of_one_moment_and_holds_up_no_save(book, cataloguer, team, tmp_path, monkeypatch):
    Import.objects.create(name="Under way", team=team, state=ImportState.RUNNING)
    write = dump._dump_table

    def save():
        store.save([change(book["work"])], by=cataloguer)
        connection.close()

    def write_and_be_overtaken(name, archive):
        if name == "catalog_revision":
            (colleague := Thread(target=save)).start()
            colleague.join()
        return write(name, archive)

    monkeypatch.setattr(dump, "_dump_table", write_and_be_overtaken)
    call_command("backup", tmp_path / "catalog.zip")
    assert Revision.objects.count() == 5
    call_command("restore", tmp_path / "catalog.zip", overwrite=True)
    assert (Revision.objects.count(), Import.objects.get().state) == (4, ImportState.CANCELLED)


def test_a_failing_write_leaves_the_last_backup_and_nothing_else(backup, command):
    last = backup.read_bytes()
    result = finish(command("backup", backup, largest_file=len(last) // 2))
    assert (result.returncode, "File too large. No backup was made" in result.stderr) == (2, True)
    assert (list(backup.parent.iterdir()), backup.read_bytes()) == ([backup], last)


def test_a_killed_backup_leaves_the_last_and_nothing_that_can_be_restored(backup, command):
    last = backup.read_bytes()
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("LOCK catalog_revision")
        process = command("backup", backup)
        [partial] = eventually(lambda: list(backup.parent.glob(".*.partial")))
        process.kill()
        finish(process)
    assert backup.read_bytes() == last
    with pytest.raises(CommandError, match="cut short"):
        call_command("restore", partial, overwrite=True)


def test_an_unusable_backup_is_refused_with_its_cause_and_changes_nothing(backup):
    def later(data):
        said = json.loads(data)
        said["migrations"]["catalog"] = "9999_later"
        return json.dumps(said)

    def refusal(path):
        with pytest.raises(CommandError, match="Nothing was changed") as refused:
            call_command("restore", path, overwrite=True)
        return str(refused.value)

    before = everything()
    assert "No such file" in refusal(backup.with_name("missing.zip"))
    assert "by a later release" in refusal(rewritten(backup, "manifest.json", later))
    assert "not a Pressmark backup" in refusal(rewritten(backup, "manifest.json", lambda _: b"[]"))
    assert "has 0 of its 4 rows" in refusal(rewritten(backup, "catalog_revision.tsv", lambda _: b""))
    assert "Postgres refused it" in refusal(
        rewritten(backup, "catalog_record.tsv", lambda data: b"?" + data[20:])
    )
    assert "in format 2" in refusal(rewritten(backup, "manifest.json", lambda _: b'{"format": 2}'))
    whole = backup.read_bytes()
    backup.write_bytes(whole[:50_000] + b"rot" + whole[50_003:])
    assert "damaged" in refusal(backup)
    backup.write_bytes(whole[:-200])
    assert "cut short" in refusal(backup)
    assert everything() == before
    assert Team.objects.create(name="Numbered after the others").pk > 1


@pytest.mark.django_db
def test_a_catalog_that_has_only_a_vocabulary_of_its_own_is_not_overwritten_unasked(team):
    assert is_catalog_empty()
    CachedVocabulary.objects.first().put([Term(f"{EX}limp", Kind.CLASS, "Limp vellum")])
    with pytest.raises(CommandError, match="Add --overwrite"):
        call_command("restore", KEPT / "format-1.zip")


@pytest.mark.django_db
def test_an_empty_catalog_does_not_take_the_place_of_the_last_backup(tmp_path):
    last = shutil.copy(KEPT / "format-1.zip", tmp_path)
    with pytest.raises(CommandError, match="This catalog is empty"):
        call_command("backup", last)


def test_every_table_is_backed_up_or_is_known_to_hold_nothing_worth_keeping(backup):
    with zipfile.ZipFile(backup) as archive:
        kept = {table.name for table in Manifest.from_archive(archive).tables}
    left_out = set(connection.introspection.table_names()) - kept
    others = ("auth_", "axes_", "django_", "procrastinate_")
    assert {name for name in left_out if not name.startswith(others)} == TRANSIENT_TABLES


@pytest.mark.django_db
def test_every_migration_can_be_taken_back_within_a_transaction():
    ours = [each for (app, _), each in MigrationLoader(None).disk_migrations.items() if app in APP_LABELS]
    assert len(ours) > 20
    for migration in ours:
        assert migration.atomic, migration
        assert all(operation.reversible for operation in migration.operations), migration


def test_a_backup_with_older_tables_is_migrated_once_it_is_in(backup, client):
    def older(data):
        said = json.loads(data)
        said["migrations"]["catalog"] = "0015_headings_and_facets"
        said["tables"] = [each for each in said["tables"] if "stamp" not in each["name"]]
        return json.dumps(said)

    call_command("restore", rewritten(backup, "manifest.json", older), overwrite=True)
    call_command("migrate", check_unapplied=True)
    assert (Datestamp.objects.count(), "Walden" in client.get("/search?q=thoreau").text) == (0, True)


def test_the_backup_that_is_kept_from_the_first_release_opens_whole(client, settings):
    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    call_command("restore", KEPT / "format-1.zip")
    assert (Record.objects.count(), Revision.objects.count(), flush_backlog()) == (13, 21, 21)
    client.post("/accounts/sign-in", {"username": "test-administrator", "password": PASSWORD})
    path = {each.source_iri.removeprefix(EX): each.get_absolute_url() for each in Record.objects.all()}

    for record in Record.objects.live():
        revisions = (f"/revisions/{number + 1}" for number in range(record.revision))
        for page in ("", ".ttl", "/history", "/edit", *revisions):
            assert client.get(f"{record.get_absolute_url()}{page}").status_code == 200
    assert (client.get(path["thoreau2"]).url, client.get(path["gone"]).status_code) == (path["thoreau"], 410)
    shown = {
        path["work"]: "A prize",
        path["instance"]: "Foxed.",
        "/search?q=woods": "Life in the woods",
        "/accounts/people": "test-invited",
        "/accounts/tokens": "A script",
        "/vocab/local/Photograph": "Photograph",
        "/vocab/?q=vellum": "Limp vellum",
        "/manage/mapping/": "ours.csv",
        f"{StoredProfile.objects.get().get_absolute_url()}preview": "Langue écrite",
        f"/drafts/{SavedDraft.objects.get().pk}": "Unfinished",
        f"/templates/{Template.objects.get().pk}/start": "Essays",
        f"/imports/{Import.objects.get(state=ImportState.DRAFT).pk}": "Volume 2",
    }
    assert [page for page, text in shown.items() if text not in client.get(page).text] == []


def test_a_new_site_that_is_already_served_takes_a_backup(installation):
    with httpx.Client(base_url=installation.serve().url, trust_env=False) as visitor:
        assert visitor.get("/vocab/local/Photograph").status_code == 404
        restored = installation.run("restore", KEPT / "format-1.zip")
        assert restored.returncode == 0, restored.stderr
        assert visitor.get("/vocab/local/Photograph").status_code == 200
        assert "Life in the woods" in visitor.get("/search?q=woods").text
        asked = {"query": "ASK { ?agent ?says 'Thoreau, Henry David' }", "format": "json"}
        eventually(lambda: "true" in visitor.get("/sparql", params=asked).text)
