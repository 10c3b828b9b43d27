import json
import logging
import socket

from django.db import connection
from django.utils import timezone

from pressmark.config.logs import JsonFormatter


def test_a_private_site_says_what_is_missing_without_a_sign_in(transactional_db, client, settings):
    settings.PRIVATE, settings.SPARQL_ENABLED = True, False
    parts = {"database": "ready", "triple_store": "off"}
    assert client.get("/health").json() == {"status": "degraded", "worker": "down", **parts}
    with connection.cursor() as cursor:
        cursor.execute("INSERT INTO procrastinate_workers (last_heartbeat) VALUES (%s)", [timezone.now()])
        with_a_worker = client.get("/health").json()
        settings.SPARQL_ENABLED = True
        without_a_store = client.get("/health").json()
        cursor.execute("DELETE FROM procrastinate_workers")
    assert with_a_worker == {"status": "ok", "worker": "ready", **parts}
    assert (without_a_store["status"], without_a_store["triple_store"]) == ("degraded", "down")


def test_without_the_database_it_answers_503(client, monkeypatch):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        nowhere = {"host": "127.0.0.1", "port": not_listening.getsockname()[1]}
        monkeypatch.setattr(connection, "get_connection_params", lambda: nowhere)
        response = client.get("/health")
    assert (response.status_code, response.json()["database"]) == (503, "down")


def test_a_failed_request_is_logged_as_one_line_of_json(rf, caplog):
    try:
        raise ValueError("two\nlines")
    except ValueError:
        logging.getLogger("test").exception(
            "It failed", extra={"request": rf.get("/a?key=hush"), "status_code": 500}
        )
    [line] = JsonFormatter().format(caplog.records[0]).splitlines()
    said = json.loads(line)
    assert [said[each] for each in ("level", "message", "path", "status")] == [
        "ERROR",
        "It failed",
        "/a",
        500,
    ]
    assert said["exception"].endswith("ValueError: two\nlines")
    assert "hush" not in line
