import errno
import json
import os
import zipfile
from pathlib import Path
from threading import Thread

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from pressmark.accounts.models import Team, User
from pressmark.catalog import store
from pressmark.catalog.models import Record, Revision, SavedDraft, StoredProfile, Template
from pressmark.catalog.models.imports import Import, State
from pressmark.config.backups import writing
from pressmark.config.backups.manifest import own_tables
from tests.catalog.records import BOOK, load
from tests.catalog.store.test_store import change
from tests.conftest import PASSWORD

KEPT = Path(__file__).with_name("backups")
pytestmark = pytest.mark.django_db(transaction=True)


def everything():
    with connection.cursor() as cursor:
        digest = "SELECT md5(string_agg(t::text, '' ORDER BY t::text)) FROM {} t"
        return {name: cursor.execute(digest.format(name)).fetchone() for name in own_tables()}


@pytest.fixture
def book(team):
    return load(BOOK, team)


@pytest.fixture
def backup(book, cataloguer, tmp_path):
    call_command("backup", path := tmp_path / "catalog.zip")
    return path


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


def test_a_backup_is_of_one_moment_and_holds_up_no_save(book, cataloguer, team, tmp_path, monkeypatch):
    Import.objects.create(name="Under way", team=team, state=State.RUNNING)
    write = writing._write

    def save():
        store.save([change(book["work"])], by=cataloguer)
        connection.close()

    def write_and_be_overtaken(name, archive):
        if name == "catalog_revision":
            (colleague := Thread(target=save)).start()
            colleague.join()
        return write(name, archive)

    monkeypatch.setattr(writing, "_write", write_and_be_overtaken)
    call_command("backup", tmp_path / "catalog.zip")
    assert Revision.objects.count() == 5
    call_command("restore", tmp_path / "catalog.zip", overwrite=True)
    assert (Revision.objects.count(), Import.objects.get().state) == (4, State.CANCELLED)


def test_a_failing_disk_leaves_the_last_backup_and_nothing_else(backup, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    last = backup.read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(CommandError, match=r"No space left on device\. No backup was made"):
        call_command("backup", backup)
    assert (list(backup.parent.iterdir()), backup.read_bytes()) == ([backup], last)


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
    backup.write_bytes(backup.read_bytes()[:-200])
    assert "cut short" in refusal(backup)
    assert everything() == before
    assert Team.objects.create(name="Numbered after the others").pk > 1


@pytest.mark.parametrize("path", sorted(KEPT.glob("*.zip")), ids=lambda path: path.stem)
def test_a_backup_from_an_earlier_release_opens_whole(path, client):
    call_command("restore", path)
    assert (Record.objects.count(), Revision.objects.count()) == (COUNTS)
    client.force_login(user := User.objects.get(username="test-administrator"))
    assert user.check_password(PASSWORD)
    for record in Record.objects.live():
        for page in ("", ".ttl", "/history", "/edit"):
            assert client.get(f"{record.get_absolute_url()}{page}").status_code == 200
    assert (
        "A prize" in client.get(f"{Record.objects.get(source_key__endswith='/work').get_absolute_url()}").text
    )
    assert "Life in the woods" in client.get("/search?q=woods").text
    assert (
        client.get(Record.objects.get(source_key__endswith="/thoreau2").get_absolute_url()).status_code == 301
    )
    assert "Unfinished" in client.get(f"/drafts/{SavedDraft.objects.get().pk}").text
    assert client.get(f"/templates/{Template.objects.get().pk}/start").status_code == 200
    assert client.get(f"{StoredProfile.objects.get().get_absolute_url()}preview").status_code == 200
    assert "Photograph" in client.get("/vocab/local/Photograph").text
