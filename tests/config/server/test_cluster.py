import os
import stat
from contextlib import suppress
from pathlib import Path

import psutil
import psycopg
import pytest

from config.server.embedded import cluster
from config.server.embedded.cluster import Cluster
from tests.waits import eventually


@pytest.fixture
def folder(installation):
    installation.home.mkdir()
    return installation.home / "postgres"


def running_version(folder):
    """Start the cluster, ask it for its major version and stop it."""
    postgres = Cluster(folder)
    address = postgres.start()
    try:
        assert stat.S_IMODE(Path(address.socket_folder).stat().st_mode) == 0o700
        with psycopg.connect(host=address.socket_folder, port=address.port, user="postgres") as connection:
            return connection.info.server_version // 10_000
    finally:
        postgres.stop()


@pytest.mark.parametrize("name", ["Application Support", "too long for a socket, " * 5])
def test_postgres_runs_on_a_private_socket_in_an_awkward_folder(folder, name):
    assert running_version(folder.with_name(name)) == 16


def test_a_folder_keeps_the_postgres_version_that_made_it(folder, monkeypatch):
    assert running_version(folder) == 16
    monkeypatch.setattr(cluster, "VERSION_FOR_NEW_FOLDERS", 18)
    assert running_version(folder) == 16


def test_postgres_starts_after_a_crash_whose_process_id_has_been_reused(folder):
    running_version(folder)
    (folder / "postmaster.pid").write_text(f"{os.getpid()}\n{folder}\n")
    assert running_version(folder) == 16


def test_postgres_starts_where_it_was_after_a_crash_that_left_a_backend_running(folder):
    postgres = Cluster(folder.with_name("too long for a socket, " * 5))
    address = postgres.start()
    server = psutil.Process(int((postgres.folder / "postmaster.pid").read_text().split()[0]))
    connection = psycopg.connect(host=address.socket_folder, port=address.port, user="postgres")
    backend = psutil.Process(connection.info.backend_pid)
    # Stopped, it cannot notice the server's death, any more than one that is busy would.
    backend.suspend()
    server.kill()
    try:
        eventually(lambda: not postgres.address())
        assert postgres.start() == address
    finally:
        with suppress(psutil.NoSuchProcess):
            backend.kill()
        connection.close()
        postgres.stop()
