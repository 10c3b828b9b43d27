import socket

import pytest
from django.db import connection, connections
from django.utils import timezone

from config.server import health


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


@pytest.mark.parametrize("is_frozen", [False, True])
def test_with_the_database_gone_or_frozen_it_answers_503(client, monkeypatch, is_frozen):
    monkeypatch.setattr(health, "CHECK_TIMEOUT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if is_frozen:
            silent.listen()
        address = {"host": "127.0.0.1", "port": silent.getsockname()[1]}
        monkeypatch.setattr(type(connections["default"]), "get_connection_params", lambda _: address)
        response = client.get("/health", headers={"Host": "node-1"})
    assert (response.status_code, response.json()["database"]) == (503, "down")
