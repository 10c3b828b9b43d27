"""What people are told while the database is away or the disk is full."""

import os
import resource
from contextlib import contextmanager

import pytest
from fasteners import InterProcessLock

from tests.faults.library import book, person, unique_word
from tests.faults.traced_saves import ApiSave, FormSave, assert_history_tells_the_truth
from tests.waits import eventually

MEGABYTE = 2**20


@contextmanager
def postgres_kept_down(library):
    with InterProcessLock(library.installation.home / "postgres-start.lock"):
        library.installation.postgres().kill()
        eventually(lambda: library.clients[0].get("/health").status_code == 503)
        yield


@contextmanager
def files_limited(processes, size):
    for process in processes:
        process.rlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
    try:
        yield
    finally:
        for process in processes:
            process.rlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))


def test_without_the_database_requests_are_told_so_and_can_be_sent_again(library):
    name, client = unique_word(), library.clients[0]
    paths = library.load(person(name) + book(f"{name}-w", [name]))
    saves = [
        FormSave(client, f"{paths[f'{name}-w']}/edit", "Work"),
        ApiSave(client, library.tokens[0], paths[name]),
    ]
    with postgres_kept_down(library):
        page = client.get(paths[name])
        assert (page.status_code, page.headers["Retry-After"]) == (503, "5")
        assert "The database is not answering" in page.text
        assert [save.send().status for save in saves] == [503, 503]
        # The pool's own refusal, which comes after half a minute, does not give the reason.
        assert "couldn't get a connection" not in library.log()

    library.wait_until_well()
    assert [save.send().status for save in saves] == [200, 200]
    assert_history_tells_the_truth(library, saves)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="Only Linux can limit another process.")
def test_an_upload_that_cannot_be_written_is_explained_and_leaves_nothing(library):
    with library.keeping_no_upload(), files_limited(library.web_workers(), 2 * MEGABYTE):
        response = library.upload(("small.mrc", b"x"), ("large.mrc", bytes(20 * MEGABYTE)))
    assert response.status_code == 507
    assert "The server could not write to its disk" in response.text


def test_an_upload_that_postgres_has_no_room_for_is_explained_and_leaves_nothing(library):
    """The error that a full disk raises, at the third chunk."""
    library.rows(
        """CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            IF count(*) = 2 FROM catalog_uploadchunk WHERE upload_id = NEW.upload_id THEN
                RAISE disk_full;
            END IF;
            RETURN NEW;
        END $$;
        CREATE TRIGGER no_room BEFORE INSERT ON catalog_uploadchunk FOR EACH ROW EXECUTE FUNCTION no_room()"""
    )
    try:
        with library.keeping_no_upload():
            response = library.upload(("large.mrc", os.urandom(4 * MEGABYTE)))
    finally:
        library.rows("DROP FUNCTION no_room CASCADE")
    assert response.status_code == 507
