import signal
import socket
from urllib.request import urlopen

import pytest
from django.db import connection


def test_nothing_is_left_running_after_a_killed_server(installation):
    server = installation.serve()
    server.kill_every_process()
    server.wait()
    orphan = installation.postgres()
    assert orphan.is_running()

    server = installation.serve(port=server.port)
    assert installation.postgres() == orphan

    # With only the supervisor killed, its worker notices and stops, and Postgres with it.
    server.process.kill()
    server.wait()
    assert installation.postgres() is None
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", server.port))


def test_demo_adds_the_samples_to_a_new_catalog(installation):
    installation.serve("--demo")
    count = installation.python("from catalog.models import Record; print(Record.objects.count())")
    assert int(count) > 0


@pytest.mark.django_db
def test_database_url_and_a_public_address_replace_the_defaults(installation):
    database = connection.settings_dict
    server = installation.serve(
        DATABASE_URL=f"postgres://postgres@/{database['NAME']}?host={database['HOST']}",
        PRESSMARK_BASE_URL="https://catalog.example.org/",
    )
    assert server.set_up_link().startswith("https://catalog.example.org/accounts/set-up/")
    with urlopen(f"{server.url}/accounts/sign-in") as response:
        assert "Secure" in response.headers["Set-Cookie"]
    assert not (installation.home / "postgres").exists()

    server.process.send_signal(signal.SIGHUP)
    assert server.wait().returncode == 0


def test_a_busy_port_is_refused_in_one_line_before_anything_starts(installation):
    # Granian's own sockets allow reuse, which would let a second server share the port unnoticed.
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as other_server:
        port = other_server.getsockname()[1]
        result = installation.run("serve", f"--port={port}")
    assert result.returncode == 2
    [line] = result.stderr.splitlines()
    assert f"Port {port} is in use" in line
    assert not installation.home.exists()


def test_an_unreachable_database_is_refused_in_one_line(installation):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        url = f"postgres://pressmark:hush@127.0.0.1:{not_listening.getsockname()[1]}/catalog"
        result = installation.run("serve", "--port=0", DATABASE_URL=url)
    assert result.returncode == 2
    [line] = result.stderr.splitlines()
    assert line.startswith("pressmark: Cannot use the database in DATABASE_URL")
    assert "hush" not in line
