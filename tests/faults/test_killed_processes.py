"""Each process killed in the middle of saves and of an import."""

import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress

import httpx
import psutil
import pytest

from tests.faults.library import ROUNDS, book, person, unique_word
from tests.faults.traced_saves import FormSave, assert_history_tells_the_truth
from tests.installation import finish
from tests.waits import eventually

BOOKS, SAVERS, GATE = 110, 3, 1
COMMITTING_A_SAVE = "AFTER INSERT ON catalog_changeset INITIALLY DEFERRED FOR EACH ROW"
ENDING_A_LATER_BATCH = "AFTER UPDATE OF units_done ON catalog_import FOR EACH ROW WHEN (OLD.units_done > 0)"
ENDING_A_JOB = "AFTER DELETE ON procrastinate_jobs FOR EACH ROW"
_AT_THE_GATE = (
    f"SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND (classid, objid) = (0, {GATE}) AND NOT granted"
)


@pytest.fixture(scope="module", autouse=True)
def sound_afterwards(shared_library):
    """Once for all, because `reindex` takes as long as a test."""
    yield
    shared_library.assert_sound()


def hurry_the_takeover(library):
    """The short run does not sit out the 15 seconds until a silent worker is presumed dead."""
    if ROUNDS == 1:
        library.rows("UPDATE procrastinate_workers SET last_heartbeat = last_heartbeat - interval '15 s'")


def web_workers(library):
    # Granian gives up on a worker that dies within six seconds of replacing another.
    eventually(lambda: all(time.time() - one.create_time() > 7 for one in library.web_workers()))
    for process in library.web_workers():
        process.kill()


def job_worker(library):
    [worker] = library.children("--supervised")
    worker.kill()
    hurry_the_takeover(library)


def all_of_serve(library):
    library.server.kill_every_process()
    library.server.wait()
    hurry_the_takeover(library)
    library.server = library.installation.serve("--workers=2", port=library.server.port)


def postmaster(library):
    library.installation.postgres().kill()


def one_backend(library):
    [[pid], *_] = library.rows(_AT_THE_GATE)
    psutil.Process(pid).kill()


def each(name, short, long):
    """The short run has some of the cases once. The long one has them all, again and again."""
    return pytest.mark.parametrize(name, short if ROUNDS == 1 else (short + long) * ROUNDS)


def marc_file(name):
    """Every other record has no control number, and so can be known again only by its content."""
    records = (
        f"=LDR  00000nam a2200000 a 4500\n{f'=001  {name}-{n}' + chr(10) if n % 2 else ''}"
        f"=100  1\\$a{name} author {n}$0http://id.loc.gov/authorities/names/n{name[-4:]}{n:04}\n"
        f"=245  10$a{name} volume {n}\n\n"
        for n in range(BOOKS)
    )
    return "".join(records).encode()


def assert_imported_once(library, name):
    found = library.rows(
        "SELECT kind, count(*), count(DISTINCT label), max(revision) FROM catalog_record"
        " WHERE label LIKE %s GROUP BY kind ORDER BY kind",
        f"{name} %",
    )
    assert found == [(kind, BOOKS, BOOKS, 1) for kind in ("agent", "instance", "work")]


@contextmanager
def gate(library, trigger):
    """Transactions that reach this trigger wait there, so that a kill comes at a known moment."""
    with closing(library.connect(autocommit=True)) as keeper:
        keeper.execute(
            f"""SELECT pg_advisory_lock({GATE});
            CREATE OR REPLACE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql
                AS $$ BEGIN PERFORM pg_advisory_xact_lock({GATE}); RETURN NEW; END $$;
            CREATE CONSTRAINT TRIGGER gate {trigger} EXECUTE FUNCTION gate()"""
        )
        try:
            yield
        finally:
            keeper.close()
            eventually(lambda: not library.rows("DROP FUNCTION gate CASCADE"))


def wait_at_the_gate(library):
    eventually(lambda: library.rows(_AT_THE_GATE))


@contextmanager
def cataloguers_at_work(library):
    """Each saves a Work with its Instance again and again, and sends a form again until it is answered."""
    name, saves, stopping = unique_word(), [], threading.Event()
    paths = library.load(person(name) + "".join(book(f"{name}-{n}", [name]) for n in range(SAVERS)))

    def work(number):
        path = f"{paths[f'{name}-{number}-i0']}/edit"
        while not stopping.wait(0.1):
            with suppress(httpx.TransportError, AssertionError):
                saves.append(save := FormSave(library.clients[number], path, "Work", "Instance"))
                eventually(lambda: (save.send().status or 500) < 500)

    with ThreadPoolExecutor(SAVERS) as cataloguers:
        working = [cataloguers.submit(work, number) for number in range(SAVERS)]
        try:
            eventually(lambda: len(saves) > SAVERS)
            yield
            so_far = len(saves)
            eventually(lambda: len(saves) > so_far + SAVERS)
        finally:
            stopping.set()
    for future in working:
        future.result()
    print("Saves:", len(saves))  # noqa: T201
    assert Counter(save.status for save in saves) == {200: len(saves)}
    assert_history_tells_the_truth(library, saves)
    revisions = "SELECT sum(revision - 1) FROM catalog_record WHERE source_iri LIKE %s"
    assert library.rows(revisions, f"%/{name}-%") == [(2 * len(saves),)]


@each("kill", [web_workers, postmaster], [all_of_serve, one_backend])
def test_saves_that_are_being_committed_come_through_a_kill_whole_and_once(library, kill):
    with cataloguers_at_work(library), gate(library, COMMITTING_A_SAVE):
        wait_at_the_gate(library)
        kill(library)


@each("kill", [job_worker, all_of_serve, one_backend], [web_workers, postmaster])
def test_an_uploaded_import_goes_on_by_itself_after_a_kill(library, kill):
    name = unique_word()
    with gate(library, ENDING_A_LATER_BATCH):
        number = library.start_import(f"{name}.mrk", marc_file(name))
        wait_at_the_gate(library)
        kill(library)

    assert library.finished(number) == "done"
    assert_imported_once(library, name)
    report = library.rows(
        "SELECT result, count(*) FROM catalog_reportline WHERE job_id = %s GROUP BY 1", number
    )
    assert report == [("created", 3 * BOOKS)]
    assert library.server.process.poll() is None


def test_a_job_is_not_left_in_hand_when_the_connection_that_records_its_end_drops(library):
    with gate(library, ENDING_A_JOB):
        library.load(person(unique_word()))
        wait_at_the_gate(library)
        library.rows(f"SELECT pg_terminate_backend(pid) FROM ({_AT_THE_GATE}) AS waiting")
    eventually(lambda: not library.rows("SELECT id FROM procrastinate_jobs WHERE status = 'doing'"))


@each("victim", ["command"], ["postmaster"])
def test_a_command_that_was_cut_short_shows_as_failed_and_is_finished_by_running_it_again(library, victim):
    name = unique_word()
    (file := library.folder / f"{name}.mrk").write_bytes(marc_file(name))
    with gate(library, ENDING_A_LATER_BATCH):
        command = library.installation.start("import", file)
        wait_at_the_gate(library)
        [[number]] = library.rows("SELECT id FROM catalog_import WHERE name = %s", file.name)
        assert "Cancel the import" in library.clients[0].get(f"/imports/{number}").text
        (command if victim == "command" else library.installation.postgres()).kill()

    assert finish(command).returncode == (-9 if victim == "command" else 1)
    eventually(lambda: "<b>Failed.</b>" in library.clients[0].get(f"/imports/{number}").text)
    assert victim == "command" or "Run the command again to finish" in library.log()
    library.command("import", file)
    assert_imported_once(library, name)


@pytest.mark.parametrize("is_new", [False, True])
def test_a_save_whose_answer_was_lost_can_be_sent_again(library, is_new):
    name = unique_word()
    path = (
        "/new/book"
        if is_new
        else f"{library.load(person(name) + book(f'{name}-w', [name]))[f'{name}-w-i0']}/edit"
    )
    save = FormSave(library.clients[0], path, "Work", "Instance")
    assert save.send().status == 200
    written = library.rows("SELECT count(*) FROM catalog_revision")

    assert save.send().status == 200
    assert library.rows("SELECT count(*) FROM catalog_revision") == written
    assert_history_tells_the_truth(library, [save])
